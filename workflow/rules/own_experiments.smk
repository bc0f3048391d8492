# The experiments listed under `experiments:` in the config. The rules in sweeps.smk run them.


rule experiments:
    """All that the config lists under `experiments:`."""
    input:
        [experiment_files(name) for name in plan.experiments],


# Each is a target under its own name.
for name in plan.experiments:

    rule:
        name:
            name
        input:
            experiment_files(name),
            redrawn_if_forced(name),

    describe(rules, name, f"Your experiment on {config['experiments'][name]['benchmark']}.")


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


rule plot_experiment:
    """The picture of one of your experiments."""
    input:
        paths.FIGURE_SETTINGS,
        table="results/experiments/{name}.csv",
        sweep="results/realizations/experiments/{name}.json",
    output:
        reported("experiments/{name}"),
    log:
        "logs/plot/experiments/{name}.log",
    localrule: True
    params:
        style=lambda w: {
            key: value
            for key, value in config["experiments"][w.name].items()
            if key in ("measures", "layout", "log_axes", "axis_labels", "baseline")
        },
        caption=lambda w: {"title": w.name, "text": ""},
        appearance=plan.appearance,
        code=lambda w: code("plot_experiment"),
    script:
        "../scripts/plot_experiment.py"
