"""A sweep's entry under `experiments:` in the config."""

from apbema.configs import Config


def entry_of(config: Config, sweep: str) -> Config:
    """For a sweep such as experiments/NAME. One of the paper's has an empty entry."""
    kind, _, name = sweep.partition("/")
    return config["experiments"][name] if kind == "experiments" else {}


def failure_policy(config: Config, sweep: str) -> str:
    """Either "stop" or "record"."""
    return str(entry_of(config, sweep).get("failures", "stop"))
