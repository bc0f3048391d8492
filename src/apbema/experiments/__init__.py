"""What any experiment is made of: its records, the benchmarks and the methods."""
