"""What an experiment measures of each fit."""

MEASURES = (
    *("error_rate", "nmi", "groups_found", "ami", "ari", "seconds"),
    *("misplaced_nodes", "objective"),
)
DRAWN_MEASURES = ("ami", "error_rate")
"""Unless the experiment lists its own."""
