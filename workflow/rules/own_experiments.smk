# The experiments listed under `experiments:` in the config. The rules in sweeps.smk run them.


rule experiments:
    """TARGET: all that the config lists under `experiments:`."""
    input:
        [experiment_files(name) for name in plan.experiments],


# Each is a target under its own name.
for name in plan.experiments:

    rule:
        """TARGET: one of your experiments, and its picture."""
        name:
            name
        input:
            paths.FIGURE_SETTINGS,
            f"results/labels/experiments/{name}.npz",
            table=f"results/experiments/{name}.csv",
            sweep=f"results/realizations/experiments/{name}.json",
        output:
            reported(f"experiments/{name}"),
        log:
            f"logs/plot/experiments/{name}.log",
        localrule: True
        params:
            style=experiment_style(
                f"experiments/{name}", "measures", "layout", "log_axes", "axis_labels", "baseline"
            ),
            caption={"title": name, "text": ""},
            appearance=plan.appearance,
            code=lambda w: code("plot_experiment"),
        script:
            "../scripts/plot_experiment.py"


rule gather_labels:
    """The groups that each method found, for `load_labels`."""
    input:
        table="results/realizations/experiments/{name}.csv",
        shards=lambda w: list(plan.shards(f"experiments/{w.name}")),
    output:
        "results/labels/experiments/{name}.npz",
    log:
        "logs/gather_labels/{name}.log",
    localrule: True
    params:
        experiment=lambda w: plan.experiments[w.name],
        code=lambda w: code("gather_labels"),
    script:
        "../scripts/gather_labels.py"
