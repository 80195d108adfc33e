"""What is read from a log afterwards: replay, marks, the score and the inquiry. Nothing here changes a run."""
