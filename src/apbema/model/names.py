"""The models by name. The workflow and `--help` read this too, so it imports nothing."""

EM_MODELS = ("apbema", "newman-leicht")
"""Those of the paper, which are fitted by expectation–maximisation."""
BLOCK_MODELS = ("block", "degree-corrected")
"""Stochastic block models, which are sampled."""
MODELS = (*EM_MODELS, *BLOCK_MODELS)
COUNT_WORDS = ("auto", "coarse")
"""What may stand in the place of a number of groups."""
