"""Every number of the paper's ten figures."""
