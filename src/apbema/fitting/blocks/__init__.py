"""The stochastic block models, which are sampled, and which choose the number of groups."""
