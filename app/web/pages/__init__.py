"""The pages, one module for each part of the site. Their templates are in `templates/`."""
