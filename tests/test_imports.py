"""Who may import what. A job reruns when anything that it imports changes, however lazily."""

import re
from graphlib import TopologicalSorter

import pytest

from apbema.pipeline import staleness
from apbema.pipeline.warm_up import WARM_UPS
from tests.samples import ROOT
from tests.test_project import imports_of

PACKAGE = ROOT / "src/apbema"
SHARED = {"configs", "errors", "files", "loaded_code", "metrics", "plurals", "rounding", "sharing"}
SHARED |= {"records"}
SEARCH = {"search", "kernels", "model", "network"}
FITTING = SEARCH | {"fitting", "inputs"}
FOR_PLOTS = FITTING | {"sweeps", "replication", "formats"}
PAPER = FOR_PLOTS | {"experiments", "report", "plots", "datasets", "extension", "paper"}
ALL = PAPER | {"inspection", "pipeline", "command"}
MAY_IMPORT = {
    **{name: set() for name in [*SHARED, "model", "network", "sweeps"]},
    "kernels": {"model", "network"},
    "search": SEARCH,
    "replication": SEARCH | {"sweeps"},
    "inputs": {"network"},
    "formats": {"network", "inputs"},
    "fitting": FITTING,
    "experiments": FITTING | {"formats", "sweeps", "replication.benchmarks"},
    "report": {"sweeps", "replication", "search.models"},
    "plots": FOR_PLOTS,
    "datasets": {"formats", "network"},
    "extension": FOR_PLOTS | {"experiments"},
    "paper": PAPER,
    "inspection": PAPER,
    "pipeline": PAPER,
    **dict.fromkeys(["command", "__main__", "__init__"], ALL),
}
TOOLS = (
    *("inputs", "formats", "fitting", "experiments", "command", "extension.sweep"),
    *("model.block_models", "model.planted_partition"),
    *("kernels.gibbs", "kernels.louvain", "kernels.planted_sampler", "kernels.rewiring"),
)


def name_of(path):
    return ".".join(path.relative_to(PACKAGE).with_suffix("").parts)


def imported_by(path):
    statements = staleness.parsed(path).imports
    return {
        name_of(file) for each in statements for file in staleness._files(each, path, frozenset())
    }


def is_in(module, places):
    return any(f"{module}.".startswith(f"{place}.") for place in places)


IMPORTS = {name_of(path): imported_by(path) for path in PACKAGE.rglob("*.py")}


def test_every_room_is_in_the_table():
    assert {module.partition(".")[0] for module in IMPORTS} == set(MAY_IMPORT)


@pytest.mark.parametrize("room", sorted(MAY_IMPORT))
def test_a_room_imports_only_what_it_may(room):
    allowed = {room, *SHARED, *MAY_IMPORT[room]}
    inside = {module: others for module, others in IMPORTS.items() if is_in(module, [room])}
    assert not [(k, other) for k in inside for other in inside[k] if not is_in(other, allowed)]


def test_there_is_no_circle():
    assert "replication.fits" in IMPORTS["replication.paper_sweep"]  # which is a lazy import
    TopologicalSorter(IMPORTS).prepare()


def test_the_library_never_imports_snakemake():
    assert "snakemake" not in {name.partition(".")[0] for name in imports_of(PACKAGE.rglob("*.py"))}


def test_no_job_of_the_default_target_depends_on_the_tools():
    """`fetch` reads archives, but a fingerprint pins what it writes."""
    scripts = [
        *(
            "generate",
            "sweep",
            "aggregate",
            "toys",
            "karate",
            "karate_groups",
            "dolphins",
            "football",
            "properties",
        ),
        *("plot_sweep", "plot_scan", "plot_network"),
        *("verdicts", "compare_with_reference", "report_page"),
    ]
    kernels = [*WARM_UPS["two_groups"].modules, *WARM_UPS["any_groups"].modules]
    files = staleness.imported_files(
        *(ROOT / f"workflow/scripts/{script}.py" for script in scripts),
        *(PACKAGE / f"kernels/{module}.py" for module in kernels),
        *(PACKAGE / path for path in ("replication/paper_sweep.py", "pipeline/origin.py")),
    )
    modules = {name_of(path) for path in files if path.is_relative_to(PACKAGE)}
    assert "model.equations" in modules
    assert not [module for module in modules if is_in(module, TOOLS)]


def test_the_verdicts_rest_on_little_code():
    files = staleness.imported_files(ROOT / "workflow/scripts/verdicts.py")
    assert sum(path.read_text("utf-8").count("\n") for path in files) < 3000


def test_we_ask_snakemake_only_for_its_settings_and_paths():
    files = [*ROOT.glob("workflow/rules/*.smk"), *PACKAGE.glob("pipeline/*.py")]
    text = "".join(path.read_text("utf-8") for path in files)
    asked = set(re.findall(r"(?<![\w/])workflow\.(\w+)", text))
    assert asked == {"snakefile", "basedir", "cores", "configfiles"}
    assert not re.search(r"rules\.\w+\.rule\b|addaudithook", text)
