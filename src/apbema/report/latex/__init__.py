"""Tables and numbers for a paper in LaTeX. Nothing here needs TeX."""
