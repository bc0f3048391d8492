"""The target `latex`."""

import shutil
import subprocess
import warnings

import pytest

from apbema.report.latex.text import mean, verbatim
from tests.pipeline.test_miniature import table, verdicts

DOCUMENT = r"""\documentclass{article}\usepackage{array,booktabs,longtable}
\input{numbers}
\begin{document}
\apbema{misplaced-k3}, $w_c = \apbema[value]{karate-crossing}$, \apbema{dolphin-best}
\input{claims}\input{fig2}\input{fig3}\input{fig10}
\end{document}
"""


@pytest.fixture(scope="module")
def done(built, tmp_path_factory):
    project = built.copy(tmp_path_factory.mktemp("latex") / "project")
    project.output = project.run("latex")
    return project


def test_the_files_hold_the_runs_values_in_letters_that_pdflatex_knows(done):
    texts = {path.stem: path.read_text("utf-8") for path in done.folder.glob("results/latex/*")}
    assert set(texts) == {"claims", "numbers", "fig2", "fig3", "fig10"}
    assert "XeLaTeX" not in done.output
    claim = verdicts(done)["misplaced-k3"]
    value = rf"{claim['ours']}\pm{claim['ours_se']}"
    assert rf"both:misplaced-k3\endcsname{{\ensuremath{{{value}}}}}" in texts["numbers"]
    assert value in texts["fig3"]
    assert texts["claims"].count(r"\\") == len(verdicts(done)) + 1
    assert texts["fig10"].count(r"\\") == table(done, "fig10").omega.nunique() + 1


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs TeX, which the pipeline does not")
def test_they_compile_and_an_unknown_claim_does_not(done, tmp_path):
    folder = shutil.copytree(done / "results/latex", tmp_path / "latex")

    def compiles(text):
        (folder / "paper.tex").write_text(text)
        command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "paper.tex"]
        return not subprocess.run(command, cwd=folder, capture_output=True).returncode

    assert compiles(DOCUMENT)
    assert not compiles(DOCUMENT.replace("misplaced-k3", "misplaced-k9"))


def test_names_stay_text_and_means_are_rounded_by_their_errors():
    assert verbatim("[a]--$x^2$") == r"{[}a]-{}-\$x\textasciicircum{}2\$"
    assert mean("12.3456", "0.789") == r"\ensuremath{12.35\pm0.79}"
    assert mean("-0.00001", "0.02") == r"\ensuremath{0.000\pm0.020}"
    assert verbatim("ð") == r"\UseTextSymbol{T1}{\dh}"
    for letter in "網ħ":
        with pytest.warns(UserWarning, match="XeLaTeX"):
            assert verbatim(letter) == letter


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs TeX, which the pipeline does not")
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
