"""One point of Fig. 7 or 8, followed to again."""

from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

import numpy as np

from apbema import metrics
from apbema.configs import Config
from apbema.errors import InputError
from apbema.files import PathLike, read_records
from apbema.inspection.inside import Inside
from apbema.inspection.repeat import Repeated
from apbema.inspection.stored import SCANS, Row, chosen_cell
from apbema.model.settings import Starts
from apbema.records import Record
from apbema.replication import small_networks
from apbema.search.maxima import runs_of
from apbema.search.plain_em import starts_of
from apbema.search.prepared_network import PreparedNetwork
from apbema.search.scan import continued


class StoredScan(NamedTuple):
    name: str
    """Such as fig7 or scenarios/NAME/fig7."""
    folder: Path
    settings: Config

    @classmethod
    def named(cls, name: str, folder: PathLike) -> "StoredScan":
        """The word scenarios/ may be left out."""
        for full in name, f"scenarios/{name}":
            variation, _, figure = full.rpartition("/")
            record = Record.read(Path(folder, "results", variation, f"configs/{figure}.json"))
            if record and Path(folder, f"results/{full}.csv").exists():
                return cls(full, Path(folder), record.settings)
        raise InputError(f"{name} is not built in {Path(folder).resolve()}; build it there first")

    def row(self, point: list[str], where: Mapping[str, str]) -> Row:
        """Without a branch, the best one at that w."""
        rows = read_records(self.folder / f"results/{self.name}.csv")
        if "branch" not in where:
            highest = {k["w"]: k for k in sorted(rows, key=lambda k: float(k["objective"]))}
            rows = sorted(highest.values(), key=lambda row: float(row["w"]))
        keys = ["w", "branch"] if "branch" in where else ["w"]
        cells = [{key: row[key] for key in keys} for row in rows]
        return rows[cells.index(chosen_cell(self.name, cells, ["w"], point, where))]

    def repeat(self, row: Row, snapshot: Path) -> Repeated:
        """The climb is that of this step. Where the branch begins, it is the winning start's."""
        name = SCANS[self.name.rpartition("/")[2]]
        network = small_networks.load(self.folder / f"data/networks/{name}.csv")
        scan = small_networks.scan_in_w(network, self.settings, small_networks.MAXIMA[name])
        branch, prepared = scan.branches[int(row["branch"]) - 1], PreparedNetwork(network)
        own, step = self.settings["small_networks"], int(abs(scan.w - float(row["w"])).argmin())

        settings = small_networks.em_settings(self.settings, w=branch.found_at)
        starts = starts_of(prepared, 2, own["start"], own["starts"], self.settings["seed"])
        runs = runs_of(prepared.run_em(starts, settings))
        reaching = [
            k for k, run in enumerate(runs) if (run.labels == branch.labels[branch.origin]).all()
        ]
        best = max(reaching, key=lambda k: runs[k].objective)
        start, run = starts._replace(values=starts.values[[best]]), runs[best]
        way = 1 if step > branch.origin else -1
        for k in range(branch.origin + way, step + way, way):
            assert run.memberships is not None
            start, settings = Starts(run.memberships[None], False), settings._replace(w=scan.w[k])
            run = continued(prepared, run, settings)

        known = small_networks.known_groups(snapshot / f"{name}-groups.csv")
        planted = np.unique([known[str(node)] for node in network.nodes], return_inverse=True)[1]
        found = metrics.matched(planted, run.labels)
        climb = [prepared.run_em(start, settings._replace(max_iter=0)).memberships]
        for _ in range(run.iterations):
            last = Starts(climb[-1], are_rho=False)
            climb.append(prepared.run_em(last, settings._replace(max_iter=1)).memberships)
        A = network.adjacency.toarray().astype(float)
        inside = Inside.of_climb(A, [q[0] for q in climb], found, settings)
        error_rate = float(metrics.error_rate(metrics.confusion(planted, found)))
        outcome = {"error_rate": error_rate, "objective": run.objective}
        reached = (len(reaching), len(runs)) if step == branch.origin else None
        return Repeated(network, planted, found, outcome, reached, False, None, inside)
