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
    realizations, omegas = config["realizations"], sorted(config["fig10"]["omega"])
    return {
        "fig2": PaperSweep(
            _blocks(config, config["fig2"]["k_inter"]),
            _fits(config),
            realizations,
            plot="blocks",
        ),
        "fig3": PaperSweep(
            _cliques(config, config["fig3"]["k_bg"]),
            _fits(config, describe_misplaced=True),
            realizations,
            plot="clique",
        ),
        "fig10": PaperSweep(
            _cliques(config, [config["fig10"]["k_bg"]]),
            _fits(config, e_step=_e_step(config), case=CASES, omega=omegas),
            realizations,
            plot="weights",
        ),
    }


def supplement(config: Config) -> dict[str, PaperSweep]:
    """What those figures depend on."""
    own = config["supplement"]
    realizations = min(own["realizations"], config["realizations"])
    # The fits with w < 1 or without the diagonal run on the slower kernel.
    fewer = min(own["w_realizations"], config["realizations"])
    omegas, floors = sorted(config["fig10"]["omega"]), sorted(own["log_floors"])
    return {
        "fig2_w": PaperSweep(
            _blocks(config, own["w_k_inter"]),
            _fits(config, w=sorted(own["w"])),
            fewer,
            plot="by_variant",
        ),
        "fig2_complement": PaperSweep(
            _blocks(config, own["complement_k_inter"]),
            _fits(config, network=["as drawn", "complement", "complement with loops"]),
            realizations,
            plot="by_variant",
        ),
        "fig2_diagonal": PaperSweep(
            _blocks(config, own["w_k_inter"]),
            _fits(config, diagonal=["counted", "left out"]),
            fewer,
            plot="by_variant",
        ),
        "fig3_w": PaperSweep(
            _cliques(config, own["w_k_bg"]),
            _fits(config, w=sorted(own["w"])),
            fewer,
            plot="by_variant",
        ),
        "fig3_starts": PaperSweep(
            _cliques(config, own["starts_k_bg"]),
            _fits(config, start=START_KINDS, starts=sorted(own["starts"])),
            realizations,
            plot="by_starts",
        ),
        "fig3_start_kinds": PaperSweep(
            _cliques(config, own["start_kinds_k_bg"]),
            _fits(config, start=START_KINDS),
            realizations,
            plot="by_start_kind",
        ),
        "fig10_e_step": PaperSweep(
            _cliques(config, [config["fig10"]["k_bg"]]),
            _fits(config, e_step=["printed", "weighted"], case=CASES, omega=omegas),
            realizations,
            plot="by_e_step",
        ),
        "fig10_floor": PaperSweep(
            _cliques(config, [config["fig10"]["k_bg"]]),
            _fits(config, e_step=_e_step(config), case=["iii"], omega=[0], log_floor=floors),
            realizations,
            plot="by_floor",
        ),
    }


def extension(config: Config) -> dict[str, PaperSweep]:
    """Figs. 2 and 3 under other methods."""
    own, fits = config["extension"], _fits(config, method=METHODS)
    realizations = min(own["realizations"], config["realizations"])
    blocks, cliques = _blocks(config, own["k_inter"]), _cliques(config, own["k_bg"])
    return {
        "fig2_beyond": PaperSweep(blocks, fits, realizations, plot="by_method"),
        "fig3_beyond": PaperSweep(cliques, fits, realizations, plot="by_method"),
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
