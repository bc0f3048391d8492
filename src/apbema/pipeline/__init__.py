"""What only Snakemake needs: the config, the targets, what is out of date, and logs."""
