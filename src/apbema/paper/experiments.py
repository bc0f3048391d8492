"""Every sweep of the replication, declared once. The rules in workflow/rules/sweeps.smk build them.

A sweep is a benchmark with a grid, the fits of each network, and a plot. The sizes are in
config.yaml.
"""

from itertools import product
from typing import Any

from apbema.experiments.records import Config, Ensemble
from apbema.paper.protocol import Fits, Protocol
from apbema.paper.sweeps import PaperSweep

CASES = ["i", "ii", "iii"]
START_KINDS = ["uniform-rho", "random", "near-flat"]
METHODS = ["newman-leicht", "apbema", "block", "limit"]


def paper(config: Config) -> dict[str, PaperSweep]:
    """Figs. 2, 3 and 10."""
    count, weights = config["realizations"], config["fig10"]
    return {
        "fig2": PaperSweep(
            _blocks(config, config["fig2"]["k_inter"]), _fits(config), count, "blocks"
        ),
        "fig3": PaperSweep(
            _cliques(config, config["fig3"]["k_bg"]),
            _fits(config, describe_misplaced=True),
            count,
            "clique",
        ),
        "fig10": PaperSweep(
            _cliques(config, [weights["k_bg"]]),
            _fits(config, e_step=_e_step(config), case=CASES, omega=sorted(weights["omega"])),
            count,
            "weights",
        ),
    }


def supplement(config: Config) -> dict[str, PaperSweep]:
    """What those figures depend on."""
    own, weights = config["supplement"], config["fig10"]
    many, few = (min(own[k], config["realizations"]) for k in ("realizations", "w_realizations"))
    blocks, weighted = _blocks(config, own["w_k_inter"]), _cliques(config, [weights["k_bg"]])
    by_w, floors = _fits(config, w=sorted(own["w"])), sorted(own["log_floors"])
    return {
        "fig2_w": PaperSweep(blocks, by_w, few, "by_variant"),
        "fig2_complement": PaperSweep(
            _blocks(config, own["complement_k_inter"]),
            _fits(config, network=["as drawn", "complement", "complement with loops"]),
            many,
            "by_variant",
        ),
        "fig2_diagonal": PaperSweep(
            blocks, _fits(config, diagonal=["counted", "left out"]), few, "by_variant"
        ),
        "fig3_w": PaperSweep(_cliques(config, own["w_k_bg"]), by_w, few, "by_variant"),
        "fig3_starts": PaperSweep(
            _cliques(config, own["starts_k_bg"]),
            _fits(config, start=START_KINDS, starts=sorted(own["starts"])),
            many,
            "by_starts",
        ),
        "fig3_start_kinds": PaperSweep(
            _cliques(config, own["start_kinds_k_bg"]),
            _fits(config, start=START_KINDS),
            many,
            "by_start_kind",
        ),
        "fig10_e_step": PaperSweep(
            weighted,
            _fits(
                config, e_step=["printed", "weighted"], case=CASES, omega=sorted(weights["omega"])
            ),
            many,
            "by_e_step",
        ),
        "fig10_floor": PaperSweep(
            weighted,
            _fits(config, e_step=_e_step(config), case=["iii"], omega=[0], log_floor=floors),
            many,
            "by_floor",
        ),
    }


def extension(config: Config) -> dict[str, PaperSweep]:
    """Figs. 2 and 3 under other methods."""
    own, fits = config["extension"], _fits(config, method=METHODS)
    count = min(own["realizations"], config["realizations"])
    return {
        "fig2_beyond": PaperSweep(_blocks(config, own["k_inter"]), fits, count, "by_method"),
        "fig3_beyond": PaperSweep(_cliques(config, own["k_bg"]), fits, count, "by_method"),
    }


def all_sweeps(config: Config) -> dict[str, PaperSweep]:
    return paper(config) | supplement(config) | extension(config)


def variations(config: Config) -> dict[str, Config]:
    """The configs under which `robustness` judges the claims again, by a name such as seed=1."""
    own, blocks = config["robustness"], config["fig2"]
    thinned = [k for k in blocks["k_inter"] if k in own["k_inter"]] or blocks["k_inter"]
    base = config | {"fig2": blocks | {"k_inter": thinned}}
    changes: dict[str, Config] = {f"seed={seed}": {"seed": seed} for seed in own["seeds"]}
    changes |= {f"starts={starts}": {"starts": starts} for starts in own["starts"]}
    for floor in own["log_floors"]:
        changes[f"log_floor={floor:g}"] = {"sweeps": config["sweeps"] | {"log_floor": floor}}
    return {name: base | change for name, change in changes.items() if base | change != base}


def _blocks(config: Config, k_inter: list[float]) -> Ensemble:
    sizes = {key: config["fig2"][key] for key in ("n", "k_intra")}
    possible = sorted({min(k, sizes["n"] // 2) for k in k_inter})  # should n be smaller
    return Ensemble("two-blocks", sizes, "k_inter", possible, config["seed"])


def _cliques(config: Config, k_bg: list[float]) -> Ensemble:
    sizes = {key: config["fig3"][key] for key in ("n", "clique_size")}
    possible = sorted({min(k, sizes["n"] - 1) for k in k_bg})
    return Ensemble("clique", sizes, "k_bg", possible, config["seed"])


def _fits(config: Config, **changes: Any) -> Fits:
    """The config's protocol with these changes. Each combination of the lists is a variant."""
    grids = {key: values for key, values in changes.items() if isinstance(values, list)}
    first = changes | {key: values[0] for key, values in grids.items()}
    variants = [dict(zip(grids, values, strict=True)) for values in product(*grids.values())]
    return Fits(Protocol(config["starts"], **config["sweeps"])._replace(**first), variants)


def _e_step(config: Config) -> str:
    return "weighted" if config["fig10"]["weighted_e_step"] else "printed"
