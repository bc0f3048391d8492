"""The entries under `experiments:` in the config, as `Experiment`s."""

from apbema.configs import Config
from apbema.experiments.calls import names_in_braces
from apbema.experiments.experiment import Experiment, Method
from apbema.experiments.real import SHIPPED
from apbema.sharing import public
from apbema.sweeps.ensemble import Ensemble


def declared_experiments(config: Config, snapshot: str = "data/snapshot") -> dict[str, Experiment]:
    """By name. `snapshot` is the folder with the paper's real networks."""
    return {
        name: Experiment(
            _ensemble(entry, config, snapshot),
            [Method(curve, text, _defaults(text, config)) for curve, text in calls_in(entry)],
            entry.get("realizations", config["realizations"]),
            entry.get("timeout"),
            entry.get("depends", []),
        )
        for name, entry in config["experiments"].items()
    }


def _ensemble(entry: Config, config: Config, snapshot: str) -> Ensemble:
    varied = varied_in(entry, config)
    (axis, points), *others = varied.items()
    panel_axis, panels = others[0] if others else ("", [])
    sources = None
    if entry["benchmark"] == "real":
        labelled = labelled_networks(config, snapshot)
        sources = {name: labelled[name] for name in varied["network"]}
    return Ensemble(
        benchmark=entry["benchmark"],
        parameters=entry.get("parameters") or {},
        axis=axis,
        points=points,
        seed=config["seed"],
        panel_axis=panel_axis,
        panels=panels,
        weighted=entry.get("weighted"),
        sources=sources,
        for_methods=[name for name in varied if name in methods_names(entry)],
    )


def varied_in(entry: Config, config: Config) -> Config:
    """Each varied parameter's values. A method's become words if one is, as in [100, auto]."""
    varied = dict(entry.get("vary", {}))
    if entry["benchmark"] == "real" and "network" not in varied:
        varied = {"network": list(labelled_networks(config)), **varied}
    for name in methods_names(entry) & varied.keys():
        if any(isinstance(value, str) for value in varied[name]):
            varied[name] = list(map(str, varied[name]))
    return varied


def calls_in(entry: Config) -> list[tuple[str, str]]:
    """Each curve's name with its method."""
    listed = entry["methods"]
    return list(listed.items()) if isinstance(listed, dict) else [(public(k), k) for k in listed]


def methods_names(entry: Config) -> set[str]:
    """The names that stand in braces in any method."""
    return {name for _, text in calls_in(entry) for name in names_in_braces(text)}


def labelled_networks(config: Config, snapshot: str = "") -> Config:
    shipped = {
        name: {"path": f"{snapshot}/{name}-links.csv", "labels": f"{snapshot}/{name}-groups.csv"}
        for name in SHIPPED
    }
    own = {
        name: options
        for name, options in config["networks"].items()
        if "labels" in options or "label_column" in options
    }
    return shipped | own


def _defaults(text: str, config: Config) -> Config:
    """The method `paper` follows the config, as the paper's sweeps do."""
    if text.partition("(")[0].strip() == "paper":
        return {"starts": config["starts"], **config["sweeps"]}
    return {}
