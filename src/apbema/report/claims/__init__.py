"""From the tables to a verdict on each of the paper's claims, and the report."""
