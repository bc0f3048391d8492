"""The tables that the reference run keeps, as the catalogue declares them."""

from apbema.replication.catalogue import RESULTS
from apbema.replication.result import Kept

PROVENANCE = "run.json"
"""Beside the tables: the commit, versions, processor and config that made them."""

KEPT = {kept.table or name: kept for name, result in RESULTS.items() for kept in result.kept}
TABLES = (*KEPT, "claims")
CLAIMS = Kept(("id",))
NOT_COMPARED_IN_CLAIMS = dict.fromkeys(
    ("reason", "evidence", "finding"), "Its words depend on whether `supplement` is built."
)
RESULT_OF = {table: name for name in RESULTS for table in (name, *RESULTS[name].further_tables)}
"""By table."""
