"""A fit or a scan, to files."""
