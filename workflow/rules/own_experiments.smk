# The experiments listed under `experiments:` in the config. The rules in sweeps.smk run them.


rule experiments:
    """TARGET: all that the config lists under `experiments:`."""
    input:
        plan.files(*(f"experiments/{name}" for name in plan.experiments)),


# Each is a target under its own name.
for name in plan.experiments:

    rule:
        """TARGET: one of your experiments, and its picture."""
        name:
            name
        input:
            paths.FIGURE_SETTINGS,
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
