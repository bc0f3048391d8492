"""The target `latex`."""

import re
import shutil
import subprocess
import warnings

import pytest

from apbema import load_labels
from apbema.files import read_yaml
from apbema.report.latex.tabulars import write_sweep
from apbema.report.latex.text import mean, verbatim
from apbema.rounding import with_error
from tests.pipeline.test_inspect import inspect
from tests.pipeline.test_miniature import table, verdicts
from tests.samples import ROOT

needs_tex = pytest.mark.skipif(
    not shutil.which("pdflatex"), reason="needs TeX, which the pipeline does not"
)
NOTE = ROOT / "workflow/examples/note"
ODD_NAME = "50% of a_b, {é}"
EFFORT = {
    "benchmark": "clique",
    "vary": {"k_bg": [3, 5], "w": [0, 0.5, 1]},
    "methods": {"HWA": "paper(w={w}, starts=3)", ODD_NAME: "paper(starts=1)"},
    "baseline": "HWA",
    "layout": "curves",
    "measures": ["misplaced_nodes", "objective"],
    "axis_labels": {"k_bg": "background $k_0$ & more"},
    "realizations": 3,
}


@pytest.fixture(scope="module")
def done(built, tmp_path_factory):
    """The shipped note in miniature, and one more experiment."""
    project = built.copy(tmp_path_factory.mktemp("latex") / "project")
    note = read_yaml(NOTE / "config.yaml")
    note["experiments"]["trade-off"]["realizations"] = 2
    note["experiments"]["effort"] = EFFORT
    project.configure(**{key: note[key] for key in ("figures", "scenarios", "experiments")})
    project.output = project.run("latex", "figures/scenarios/fig3.pdf", "experiments")
    return project


def compiled(project, body):
    """In two columns of 3.4 inches. Gives TeX's log, or raises with it."""
    preamble = (NOTE / "note.tex").read_text("utf-8").partition(r"\title")[0]
    (project / "paper.tex").write_text(rf"{preamble}\begin{{document}}{body}\end{{document}}")
    return pdflatex(project, "paper.tex")


def pdflatex(project, name):
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", name]
    where = {"cwd": project.folder, "env": project.environment | {"max_print_line": "1000"}}
    done = subprocess.run(command, capture_output=True, text=True, errors="replace", **where)
    if done.returncode:
        raise RuntimeError(done.stdout)
    return done.stdout


def test_the_files_hold_the_runs_values_in_letters_that_pdflatex_knows(done):
    texts = {path.stem: path.read_text("utf-8") for path in done.folder.glob("results/latex/*.tex")}
    assert set(texts) == {"claims", "numbers", "fig2", "fig3", "fig10"}
    assert "XeLaTeX" not in done.output
    claim = verdicts(done)["misplaced-k3"]
    value = rf"{claim['ours']}\pm{claim['ours_se']}"
    assert rf"both:misplaced-k3\endcsname{{\ensuremath{{{value}}}}}" in texts["numbers"]
    assert value in texts["fig3"]
    assert texts["claims"].count("Paper: ") == len(verdicts(done))


def test_two_parameters_make_a_grid_under_the_users_labels(done):
    def body(name):
        return (done / f"results/latex/{name}.tex").read_text("utf-8").partition("\n")[2]

    text = body("experiments/trade-off")
    [header, *lines] = [line.split(" & ") for line in text.splitlines() if " & " in line]
    assert [len(header), len(lines)] == [4, 5]
    assert r"clique size $n_c$" in text
    assert "APBEMA" not in text
    assert "Clique of 10" in body("scenarios/fig3")
    assert "each minus the base" in body("scenarios/fig3")
    assert "misplaced" in body("scenarios/big-clique/fig3")
    assert body("experiments/effort").count("any") == 2  # the method without w, for each measure


def test_a_grid_is_turned_if_it_then_fits_in_one_piece(tmp_path):
    rows = "".join(f"{k},{s},x,5,0.512,0.013\n" for k in (2, 4) for s in range(8))
    (tmp_path / "t.csv").write_text(f"k,s,method,realizations,ami,ami_se\n{rows}")
    write_sweep(tmp_path / "t.csv", {"measures": ["ami"]}, 3.4, tmp_path / "t.tex")
    assert (tmp_path / "t.tex").read_text().count("toprule") == 1


def test_a_point_that_only_a_method_sees_can_be_loaded_and_inspected(done, capsys):
    labels = [load_labels("effort", (5, w), 1, done.folder) for w in (0, 1)]
    assert labels[0].drop(columns="HWA").equals(labels[1].drop(columns="HWA"))
    [row] = (
        table(done, "realizations/experiments/effort")
        .query("k_bg == 5 and w == 0.5 and realization == 1 and method == 'HWA'")
        .itertuples()
    )
    where = "--point", 5, 0.5, "--where", "method=HWA", "--realization", 1
    assert f"Misplaced nodes: {row.misplaced_nodes}," in inspect(done, capsys, "effort", *where)


@needs_tex
def test_the_note_and_every_table_fit_a_column(done):
    shutil.copy(NOTE / "note.tex", done / "note.tex")
    assert "Overfull" not in pdflatex(done, "note.tex")
    files = [path for path in done.folder.glob("results/latex/**/*.tex") if path.stem != "numbers"]
    assert len(files) > 10
    assert "Overfull" not in compiled(done, "\n\n".join(rf"\input{{{path}}}" for path in files))


@needs_tex
@pytest.mark.parametrize(
    ("arguments", "name", "rows"),
    [
        ("{fig10}{omega=.10,case = ii}{nmi}", "fig10", "omega == 0.1 and case == 'ii'"),
        (
            "{scenarios/one-start/fig3}{k_bg=3}{error_rate_difference}",
            "scenarios/fig3",
            "scenario == 'one-start' and k_bg == 3",
        ),
        (
            r"{experiments/effort}{method={50\% of a\_b, {é}}, w=1, k_bg=3}{objective_difference}",
            "experiments/effort",
            "method != 'HWA' and w == 1 and k_bg == 3",
        ),
    ],
)
def test_the_macro_gives_the_mean_of_the_row_that_it_names(done, arguments, name, rows):
    column, [row] = (
        arguments.rpartition("{")[2][:-1],
        table(done, name).query(rows).to_dict("records"),
    )
    shown = r"\showboxdepth9 \showboxbreadth99 \tracingonline1 \hbadness0 \hfuzz0pt"
    log = compiled(done, rf"{shown} \hbox to 0pt{{\apbemamean{arguments}}}")
    digits = "".join(re.findall(r"(?m)^\.+\\OT1/cmr/m/n/10 (\d)$", log))
    assert digits == re.sub(r"\D", "", "".join(with_error(row[column], row[f"{column}_se"])))


@needs_tex
@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (r"\apbema{misplaced-k9}", "misplaced-k9"),
        (r"\apbemamean{fig3}{k_bg=30}{nmi}", "No row `k_bg=30' in fig3"),
        (r"\apbemamean{fig10}{omega=1}{nmi}", "Several rows have `omega=1'"),
        (r"\apbemamean{fig3}{k_bg=3}{ami}", "No `ami' in the row `k_bg=3'"),
        (r"\apbemamean{fig33}{k_bg=3}{nmi}", "No table `fig33'"),
    ],
)
def test_what_is_not_there_stops_latex_and_is_named(done, call, cause):
    with pytest.raises(RuntimeError, match=f"apbema Error: .*{cause}"):
        compiled(done, call)


def test_names_stay_text_and_means_are_rounded_by_their_errors():
    assert verbatim("[a]--$x^2$") == r"{[}a]-{}-\$x\textasciicircum{}2\$"
    assert mean("12.3456", "0.789") == r"\ensuremath{12.35\pm0.79}"
    assert mean("-0.00001", "0.02") == r"\ensuremath{0.000\pm0.020}"
    assert verbatim("ð") == r"\UseTextSymbol{T1}{\dh}"
    for letter in "網ħ":
        with pytest.warns(UserWarning, match="XeLaTeX"):
            assert verbatim(letter) == letter


@needs_tex
def test_every_latin_letter_compiles_or_is_warned_of(tmp_path):
    silent = {}
    for letter in map(chr, range(0x21, 0x250)):
        with warnings.catch_warnings(record=True, action="always") as warned:
            text = verbatim(letter)
        if not warned:
            silent[letter] = text
    assert set("ąðđșéß") <= set(silent)
    body = " ".join(silent.values())
    (tmp_path / "a.tex").write_text(
        rf"\documentclass{{article}}\begin{{document}}{body}\end{{document}}"
    )
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "a.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True)
    assert done.returncode == 0, done.stdout
