"""From the config to the settings of each sweep. A job is given no setting that it does not use."""

from itertools import product
from typing import Any

Settings = dict[str, Any]

MAIN_SWEEPS = ("fig2", "fig3", "fig10")
SUPPLEMENT_SWEEPS = ("fig2_w", "fig3_w", "fig3_starts", "fig10_e_step")
CASES = ("i", "ii", "iii")


def sweep_settings(config: dict[str, Any]) -> dict[str, Settings]:
    """Each sweep by name, with three entries.

    ensemble: what `ensembles.generate` needs.
    fits: what `sweeps.run_shard` needs. Each of its `variants` is one fit of every network.
    realizations: networks for each point.
    """
    blocks, clique, weights, extra = (config[k] for k in ("fig2", "fig3", "fig10", "supplement"))

    def two_blocks(points: list[float]) -> Settings:
        # The supplement's grid is cut to what another n allows.
        possible = sorted({min(k, blocks["n"] // 2) for k in points})
        return {
            "axis": "k_inter",
            "points": possible,
            "n": blocks["n"],
            "k_intra": blocks["k_intra"],
        }

    def cliques(points: list[float]) -> Settings:
        possible = sorted({min(k, clique["n"] - 1) for k in points})
        size = clique["clique_size"]
        return {"axis": "k_bg", "points": possible, "n": clique["n"], "clique_size": size}

    def sweep(ensemble: Settings, most: int, fixed: Settings, **grids: Any) -> Settings:
        variants = [dict(zip(grids, values, strict=True)) for values in product(*grids.values())]
        fits = {"starts": config["starts"], **config["sweeps"], **fixed}
        return {
            "ensemble": {"seed": config["seed"], **ensemble},
            "fits": {**{k: v for k, v in fits.items() if k not in grids}, "variants": variants},
            "realizations": min(config["realizations"], most),
        }

    full, for_w, w = config["realizations"], extra["w_realizations"], sorted(extra["w"])
    weighted, omega = cliques([weights["k_bg"]]), sorted(weights["omega"])
    e_steps = ["weighted", "printed"] if weights["weighted_e_step"] else ["printed", "weighted"]
    return {
        "fig2": sweep(two_blocks(blocks["k_inter"]), full, {}),
        "fig3": sweep(cliques(clique["k_bg"]), full, {}),
        "fig10": sweep(weighted, full, {"e_step": e_steps[0]}, case=CASES, omega=omega),
        "fig2_w": sweep(two_blocks(extra["w_k_inter"]), for_w, {}, w=w),
        "fig3_w": sweep(cliques(extra["w_k_bg"]), for_w, {}, w=w),
        "fig3_starts": sweep(
            cliques(extra["starts_k_bg"]),
            extra["realizations"],
            {},
            start=["uniform-rho", "random", "near-flat"],
            starts=sorted(extra["starts"]),
        ),
        "fig10_e_step": sweep(
            weighted, extra["realizations"], {}, e_step=sorted(e_steps), case=CASES, omega=omega
        ),
    }


def job_spans(realizations: int, per_job: int) -> list[str]:
    """The realizations of each job, as they appear in file names.

    >>> job_spans(250, 100)
    ['0-99', '100-199', '200-249']
    """
    firsts = range(0, realizations, per_job)
    return [f"{first}-{min(first + per_job, realizations) - 1}" for first in firsts]


def span_indices(span: str) -> range:
    first, last = map(int, span.split("-"))
    return range(first, last + 1)
