"""The paper: its data sets, benchmarks, sweeps and claims. Workflow scripts call these."""
