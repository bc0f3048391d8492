"""Never stale, and seldom wasteful."""

import os
import re
import shutil

import pytest

from apbema import InputError
from apbema.files import read_records, write_text
from apbema.paper.sweeps import repeat_fit
from apbema.pipeline import staleness
from tests.samples import ROOT

REPORT = {"results/report.html", "results/outcome.txt"}
SUMMARY = {"results/claims.csv", "results/findings.csv", "results/comparison.csv", *REPORT}
SHARDS = {f"results/shards/{sweep}/0-11.csv" for sweep in ("fig2", "fig3", "fig10")}


def pictures(*numbers):
    return {f"figures/fig{number}.{kind}" for number in numbers for kind in ("pdf", "png")}


def test_a_second_run_does_nothing(project):
    output = project.run()
    assert "Nothing to be done" in output
    assert output.splitlines()[-1].startswith("Compared with the reference run: ")
    assert "reference run" not in project.run("fig7")


@pytest.mark.parametrize("module", ["model/equations.py", "kernels/lanes.py", "search/starts.py"])
def test_the_fits_depend_on_the_model_and_the_networks_do_not(module):
    def depends(script):
        return ROOT / "src/apbema" / module in staleness.imported_files(ROOT / script)

    assert depends("src/apbema/replication/paper_sweep.py")
    assert depends("workflow/scripts/karate.py")
    assert not depends("src/apbema/replication/benchmarks.py")
    assert not depends("workflow/scripts/generate.py")


def test_a_change_to_the_model_reruns_the_fits_but_keeps_the_networks(checkout):
    checkout.append("src/apbema/model/equations.py")
    outputs = checkout.would_write()
    assert SHARDS | {"results/fig7.csv"} <= outputs
    assert not any(path.startswith("data/") for path in outputs)


@pytest.mark.parametrize(
    ("path", "expected"),
    [
        ("src/apbema/plots/style.py", pictures(*range(1, 11)) | REPORT),
        ("src/apbema/plots/scans.py", pictures(7, 8) | REPORT),
        ("src/apbema/report/claims/criteria.py", SUMMARY),
    ],
)
def test_other_changes_rerun_only_what_they_touch(checkout, path, expected):
    checkout.append(path)
    assert checkout.would_write() == expected


def test_comments_docstrings_dates_and_the_tools_code_rerun_nothing(checkout):
    for path in checkout.folder.glob("src/**/*.py"):
        path.write_text("# A comment.\n" + path.read_text().replace('"""The ', '"""Our '))
    for tool in (
        *("command/main", "formats/pajek", "inputs/convert", "datasets/fetch", "experiments/lfr"),
        *("fitting/communities/hubs", "kernels/gibbs", "model/planted_partition"),
    ):
        checkout.append(f"src/apbema/{tool}.py")
    assert checkout.would_write() == set()


def test_how_a_network_is_fetched_reruns_no_fit_or_plot(project):
    project.configure(offline=False, sources={"timeout": 1, "retries": 3})
    addresses = "sources={karate: {urls: []}}"
    assert project.would_write("--config", addresses) == REPORT


def test_deleted_tables_are_rebuilt(project):
    for name in "claims", "fig8_crossings", "realizations/fig2", "fig5_maxima", "properties":
        (project / f"results/{name}.csv").unlink()
    again = {
        f"results/{name}.csv"
        for name in ("claims", "fig8_crossings", "realizations/fig2", "fig5_maxima", "properties")
    }
    assert again <= project.would_write()


def test_a_deleted_figure_is_only_redrawn(project):
    (project / "figures/fig3.pdf").unlink()
    assert project.would_write() == pictures(3) | REPORT


def test_fig2s_parameters_leave_the_other_figures_alone(project):
    project.configure(fig2={"k_intra": 12})
    outputs = project.would_write() - SUMMARY
    assert "results/shards/fig2/0-11.csv" in outputs
    assert all("fig2" in path for path in outputs)


def test_a_trials_networks_are_not_taken_for_the_tables(project):
    def repeats():
        rows = read_records(project / "results/realizations/fig3.csv")
        [row] = [row for row in rows if (row["k_bg"], row["realization"]) == ("3", "2")]
        return repeat_fit("fig3", 3, 2, project.folder)[0]["objective"] == float(row["objective"])

    project.run("results/fig3.csv", "--config", "realizations=3", "seed=1")
    assert repeats()
    project.run("results/fig3.csv")
    assert repeats()
    project.run("data/ensembles/fig3/0-11.npz", "--config", "seed=1")
    with pytest.raises(InputError, match="from another run than its table"):
        repeats()


@pytest.mark.parametrize(
    ("script", "module"),
    [
        ("from apbema import fit", "apbema/model/equations.py"),
        ("import apbema", "apbema/search/starts.py"),
        ("import apbema.errors", "apbema/search/starts.py"),
        ("def f():\n    from apbema import near", "apbema/far/end.py"),
        ("import helper", "../scripts/helper.py"),
    ],
)
def test_the_code_digest_follows_every_kind_of_import(tmp_path, monkeypatch, script, module):
    sources = tmp_path / "src"
    shutil.copytree(ROOT / "src/apbema", sources / "apbema")
    for path, text in {
        "src/apbema/near.py": "from .far import middle",
        "src/apbema/far/middle.py": "from ..far.end import x",
        "src/apbema/far/end.py": "x = 1",
        "scripts/helper.py": "x = 1",
        "scripts/mine.py": script,
    }.items():
        write_text(tmp_path / path, text)
    monkeypatch.setattr(staleness, "_SOURCES", sources)

    def after_editing(path):
        write_text(sources / path, (sources / path).read_text() + "\nEDITED = True")
        staleness.parsed.cache_clear()
        return staleness.code_digest(tmp_path / "scripts/mine.py")

    unused = "apbema/report/claims/criteria.py"
    assert after_editing(unused) == after_editing(unused) != after_editing(module)


def test_a_trial_is_not_taken_for_a_larger_run(built, project):
    project.run("results/fig3.csv", "--config", "starts=2")
    assert project.tables("fig3") != built.tables("fig3")
    project.run("results/fig3.csv", "--config", "realizations=3")
    assert {row["realizations"] for row in read_records(project / "results/fig3.csv")} == {"3"}
    project.run("results/fig3.csv")
    assert project.tables("fig3") == built.tables("fig3")


def test_another_library_reruns_everything_but_a_look_under_it_changes_nothing(project, tmp_path):
    write_text(tmp_path / "other/networkx-9.dist-info/METADATA", "Name: networkx\nVersion: 9")
    ours = project.environment["PYTHONPATH"]
    project.environment["PYTHONPATH"] = f"{ours}{os.pathsep}{tmp_path / 'other'}"
    before = set(project.folder.glob(".snakemake/apbema*"))
    project.run_command("--list")
    plan = project.run_command("--dry-run")
    assert all(path in plan for path in [*SHARDS, "results/fig7.csv"])
    assert set(project.folder.glob(".snakemake/apbema*")) == before
    project.environment["PYTHONPATH"] = ours
    assert project.would_write() == set()


def test_without_snakemakes_records_nothing_is_trusted(project):
    shutil.rmtree(project / ".snakemake")
    assert project.would_write() >= SHARDS


def test_tables_depend_on_neither_cores_nor_job_size(built, fresh):
    """For Fig. 3, the tests of interruptions and of the cluster show the same."""
    arguments = "results/fig10.csv", "--config", "realizations_per_job=5"
    plan = fresh.run("--dry-run", *arguments, cores=8)
    assert sweep_threads(plan) == [2] * 3
    fresh.run(*arguments, cores=8)
    assert fresh.tables("fig10") == built.tables("fig10")
    assert fresh.would_write(*arguments) == set()


def test_one_figure_has_all_the_cores(fresh):
    shutil.copy(ROOT / "config.yaml", fresh / "config.yaml")
    assert sweep_threads(fresh.run("--dry-run", "fig3", cores=16)) == [8, 8]


def sweep_threads(plan):
    jobs = re.findall(r"rule sweep:\n(?: .+\n)+", plan)
    return [int(found[1]) if (found := re.search(r"threads: (\d+)", job)) else 1 for job in jobs]


def test_forcing_a_figure_redraws_it(project):
    names = [f"fig{number}" for number in range(1, 11)]
    assert project.would_write("--force", *names) == pictures(*range(1, 11))
    assert project.would_write("--forcerun", "fig3", "--", "fig2", "fig3") == pictures(3)
    before = (project / "figures/fig7.pdf").stat().st_mtime
    assert "Built figures/fig7.pdf, figures/fig7.png." in project.run("--force", "fig7")
    assert (project / "figures/fig7.pdf").stat().st_mtime > before
    assert project.would_write() == set()


def test_computing_a_figure_anew_leaves_the_others_current(project):
    output = project.run("--forceall", "fig7", "fig3")
    assert all(f"1 {rule}" in output for rule in ("karate", "sweep", "fig7"))
    assert project.would_write() <= SUMMARY
    opening = (project / "logs/sweep/fig3/0-11.log").read_text().splitlines()[0]
    assert opening == "The rule sweep makes results/shards/fig3/0-11.csv, with 2 threads."


def test_every_rule_says_in_a_line_what_it_makes(fresh):
    trial = {"benchmark": "clique", "vary": {"k_bg": [3]}, "methods": ["paper"]}
    fresh.configure(experiments={"trial": trial}, scenarios={"other": {"seed": 1}})
    listed = fresh.run("--list").partition("\nall ")[2].splitlines()
    targets = {line.split()[0] for line in listed if "(TARGET" in line}
    assert {"fig7", "verify", "supplement", "latex", "trial", "other"} < targets
    assert not {"karate", "sweep", "report_page"} & targets
    assert not [line for line in listed[1:] if not re.fullmatch(r"\w+ \(.{15,}\)", line)]


def test_other_sizes_work_and_claims_say_that_they_do_not_apply(project):
    project.configure(
        fig2={"n": 20, "k_intra": 4.5, "k_inter": [0.5, 9]}, fig3={"n": 33, "clique_size": 9}
    )
    project.run()
    claims = {row["id"]: row for row in read_records(project / "results/claims.csv")}
    for name, cause in ("blocks-fail", "fig2.n is 20"), ("links-enough", "fig3.n is 33"):
        assert claims[name]["verdict"] == "not run"
        assert f"It does not apply: {cause}" in claims[name]["reason"]
    assert claims["karate-crossing"]["verdict"] == "agrees"


def test_quick_profile_covers_every_figure_from_fewer_realizations(fresh):
    shutil.copy(ROOT / "config.yaml", fresh / "config.yaml")
    (fresh / "mine.yaml").write_text("realizations_per_job: 030\n")
    quick = "--profile", "workflow/profiles/quick"
    both = "--configfile", "mine.yaml", "--config", "seed=1"
    assert "results/shards/fig2/30-49.csv" in fresh.would_write(*quick, *both)
    outputs = fresh.would_write(*quick, "--snakefile=Snakefile", "--config", "offline=true")
    assert pictures(*range(1, 11)) | {"results/shards/fig2/0-49.csv"} <= outputs
