"""Speed, memory and accuracy beside the peers. Run `make benchmarks`."""
