"""Classes: many parallel lines of one scenario, the students dealt onto them, and their marks."""
