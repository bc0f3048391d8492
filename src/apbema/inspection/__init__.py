"""Looking inside one fit of a sweep that the pipeline has built."""
