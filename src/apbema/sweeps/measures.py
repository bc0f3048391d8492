"""What an experiment measures of each fit."""

MEASURES = (
    *("error_rate", "nmi", "groups_found", "ami", "ari", "seconds"),
    *("misplaced_nodes", "objective"),
)
DRAWN_MEASURES = ("ami", "error_rate")
"""Unless the experiment lists its own."""
QUARTILES = {"error_rate_median": 0.5, "error_rate_q1": 0.25, "error_rate_q3": 0.75}
