"""Settings that are laid over the config: a user's `scenarios`, and our `robustness`."""

from typing import Any

from apbema.configs import Config, merged
from apbema.files import write_json

NOT_SCIENTIFIC = (
    *("offline", "sources", "realizations_per_job", "figures"),
    *("scenarios", "networks", "experiments", "custom"),
)
"""The keys on which no table of the paper depends."""


def scientific(config: Config) -> Config:
    return {key: value for key, value in config.items() if key not in NOT_SCIENTIFIC}


def robustness_base(config: Config) -> Config:
    """It keeps only some points of Fig. 2, to save time."""
    grid = config["fig2"]["k_inter"]
    kept = [k for k in grid if k in config["robustness"]["k_inter"]]
    return merged(config, {"fig2": {"k_inter": kept or grid}})


def robustness_settings(config: Config) -> dict[str, Config]:
    """By a name such as seed=1."""
    own = config["robustness"]
    listed: dict[str, Config] = {f"seed={seed}": {"seed": seed} for seed in own["seeds"]}
    listed |= {f"starts={starts}": {"starts": starts} for starts in own["starts"]}
    for starts in own["deep_starts"]:
        sample = min(own["deep_realizations"], config["realizations"])
        listed[f"deep_starts={starts}"] = {"starts": starts, "realizations": sample}
    for floor in own["log_floors"]:
        listed[f"log_floor={floor:g}"] = {"sweeps": {"log_floor": floor}}
    return listed


def scenario_settings(config: Config, name: str) -> Config:
    return {key: value for key, value in config["scenarios"][name].items() if key != "label"}


def scenario_labels(config: Config) -> dict[str, str]:
    """What legends and tables call each."""
    return {name: str(own.get("label") or name) for name, own in config["scenarios"].items()}


def config_in(folder: str, config: Config) -> Config:
    """`folder` is empty, or such as scenarios/NAME/ or robustness/seed=1/."""
    if not folder:
        return config
    kind, name, _ = folder.split("/")
    if kind == "scenarios":
        return merged(config, scenario_settings(config, name))
    return merged(robustness_base(config), robustness_settings(config)[name])


def record_config(snakemake: Any) -> None:
    """Beside a job's tables, since Snakemake's own records can be overruled, as by --touch."""
    config = config_in(snakemake.wildcards.variation, snakemake.config)
    for path in snakemake.output.configs:
        write_json(path, scientific(config))
