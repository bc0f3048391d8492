"""What a user has set up for other work reaches none of our files."""

import subprocess
import sys

from tests.samples import SNAPSHOT

FORMATS = "pdf", "png", "svg", "eps", "tiff"
RC = "text.usetex: True\nfont.size: 20\naxes.grid: True\nsavefig.bbox: tight\n"
MISSING_BACKEND = "module://matplotlib_inline.backend_inline"


def test_every_format_has_the_same_bytes_beside_a_notebook_and_a_matplotlibrc(project):
    def drawn():
        paths = [f"figures/{name}.{kind}" for name in ("fig4", "fig10") for kind in FORMATS]
        project.run_command("--force", *paths)
        return {path: (project / path).read_bytes() for path in paths}

    project.configure(figures={"formats": list(FORMATS), "style": "ggplot"})
    plain = drawn()
    (project / "matplotlibrc").write_text(RC)
    project.environment |= {"MPLBACKEND": MISSING_BACKEND, "SOURCE_DATE_EPOCH": "86400"}
    assert [path for path, content in drawn().items() if content != plain[path]] == []
    eps = plain["figures/fig10.eps"]
    assert b"/FontType 42" in eps
    assert not any(text in eps for text in (b"/FontType 3 ", b"CreationDate", b".partial"))


def test_the_command_draws_under_a_missing_backend_and_draw_uses_the_notebooks(fresh):
    def python(*arguments, backend):
        environment = fresh.environment | {"MPLBACKEND": backend}
        where = {"cwd": fresh.folder, "env": environment, "text": True}
        return subprocess.check_output([sys.executable, *arguments], **where)

    links = SNAPSHOT / "karate-links.csv"
    python("-m", "apbema", "fit", links, "--out", "club", backend=MISSING_BACKEND)
    assert (fresh / "club/groups.pdf").exists()
    code = f"import apbema; club = apbema.read_network({str(links)!r}); "
    code += "print(type(apbema.draw(club, apbema.fit(club)).figure.canvas).__name__)"
    assert python("-c", code, backend="svg").strip() == "FigureCanvasSVG"


def test_a_users_rule_keeps_its_backend_and_a_home_need_not_be_writable(fresh):
    fresh.append("Snakefile", '\nrule mine:\n    output: "b"\n    shell: "echo $MPLBACKEND > b"\n')
    (fresh / "file").touch()
    fresh.environment.pop("XDG_CACHE_HOME", None)
    fresh.environment |= {"MPLBACKEND": "svg", "HOME": str(fresh / "file/home")}  # even for root
    assert "Traceback" not in fresh.run_command("mine", "data/networks/karate.csv")
    assert (fresh / "b").read_text() == "svg\n"
