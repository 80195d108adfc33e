"""The file formats that people bring and take away."""
