"""The models by name. The workflow and `--help` read this too, so it imports nothing."""

EM_MODELS = ("apbema", "newman-leicht")
"""Those of the paper, which are fitted by expectation–maximization."""
BLOCK_MODELS = ("block", "degree-corrected")
"""Stochastic block models, which are sampled."""
MODELS = (*EM_MODELS, *BLOCK_MODELS)
COUNT_WORDS = ("auto", "coarse")
"""What may stand in the place of a number of groups."""


def groups_by_degree(model: str, w: float) -> bool:
    """Whether the model may put nodes in different groups only because their degrees differ."""
    return model == "block" or (model == "apbema" and w > 0)
