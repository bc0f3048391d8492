# The inputs and resources of the sweeps.

from apbema.paper.experiments import job_spans


def shards_of(wildcards):
    spans = job_spans(SWEEPS[wildcards.sweep]["realizations"], config["realizations_per_job"])
    return [f"results/shards/{wildcards.sweep}/{span}.csv" for span in spans]


def kernels_of(wildcards):
    needs_w = "w" in SWEEPS[wildcards.sweep]["fits"]["variants"][0]
    return [compiled("two_groups")] + [compiled("any_groups")] * needs_w


def sweep_minutes(wildcards):
    """About ten times what one core needs, so that a slow node does not run out."""
    sweep = SWEEPS[wildcards.sweep]
    variants = [sweep["fits"] | variant for variant in sweep["fits"]["variants"]]
    starts = sum(v["starts"] * (20 if v.get("w", 1) < 1 else 1) for v in variants)
    networks = config["realizations_per_job"] * len(sweep["ensemble"]["points"])
    return 5 + round(networks * starts * (sweep["ensemble"]["n"] / 70) ** 2 / 600_000)


def ensemble_megabytes(wildcards):
    ensemble = SWEEPS[wildcards.sweep]["ensemble"]
    networks = config["realizations_per_job"] * len(ensemble["points"])
    return 1000 + round(networks * ensemble["n"] ** 2 / 4e6)


def supplement_settings():
    return {name: SWEEPS[name] for name in SUPPLEMENT_SWEEPS}


def supplement_files():
    """Its tables, and the code behind them."""
    scripts = "generate.py", "compile.py", "sweep.py", "aggregate.py", "stamp_supplement.py"
    sources = sorted({file for script in scripts for file in code(script)})
    return sources + [f"results/{name}.csv" for name in SUPPLEMENT_SWEEPS]


def supplement_sweeps():
    """The supplement counts if it is asked for, or already built with this config and code.

    A stale one is left out, since rebuilding it would make the default target slow.
    """
    asked_for = "supplement" in workflow.dag_settings.targets
    current = staleness.is_current(
        "results/supplement.txt", supplement_settings(), supplement_files()
    )
    return list(SUPPLEMENT_SWEEPS) if asked_for or current else []
