"""The project's files agree with each other."""

import ast
import sys
import tomllib
from importlib.metadata import packages_distributions

import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import apbema
from tests.samples import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]


def imports_of(paths):
    """Each imported name in full, such as apbema.files.read_yaml."""
    for node in (node for path in paths for node in ast.walk(ast.parse(path.read_bytes()))):
        if isinstance(node, ast.Import | ast.ImportFrom):
            prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            yield from (prefix + alias.name for alias in node.names)


def test_conda_environment_has_the_packages_dependencies():
    listed = yaml.safe_load((ROOT / "environment.yml").read_text("utf-8"))["dependencies"]
    expected = [f"python{PROJECT['requires-python']}", *PROJECT["dependencies"], "pip"]
    expected = [name.replace("matplotlib", "matplotlib-base") for name in expected]
    expected = [name for name in expected if not name.startswith("snakemake")]
    assert listed == [*expected, {"pip": ["--editable ."]}]


def test_lock_file_pins_every_dependency():
    lines = (ROOT / "requirements.lock").read_text("utf-8").splitlines()
    pins = {pin.name: next(iter(pin.specifier)).version for pin in map(Requirement, lines)}
    extras = [name for extra in PROJECT["optional-dependencies"].values() for name in extra]
    for wanted in map(Requirement, PROJECT["dependencies"] + extras):
        assert pins[wanted.name] in wanted.specifier


def test_every_package_that_we_import_is_declared():
    declared = {Requirement(text).name for text in PROJECT["dependencies"]}
    imported = {name.partition(".")[0] for name in imports_of(ROOT.glob("src/**/*.py"))}
    owners = packages_distributions()
    for name in imported - sys.stdlib_module_names - {"apbema"}:
        assert declared & set(map(canonicalize_name, owners[name])), name


def test_one_version():
    cited = yaml.safe_load((ROOT / "CITATION.cff").read_text("utf-8"))["version"]
    assert apbema.__version__ == PROJECT["version"] == cited
