"""Reading users' files, and writing their results."""
