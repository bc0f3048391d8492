"""The commands, examples and links of the docs."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path
from pkgutil import resolve_name

import pytest
import yaml

import apbema
from benchmarks.__main__ import parse_options
from docs import api
from tests.samples import ROOT

PAGES = [
    "README.md",
    "CHANGELOG.md",
    "results/README.md",
    "figures/README.md",
    "data/snapshot/README.md",
]
PAGES += [f"docs/{page.name}" for page in sorted(ROOT.glob("docs/*.md"))]
EXAMPLE = re.compile(r"(<!-- not run: .* -->\n)?```(sh|python|yaml|console)\n((?s:.*?))```")


def examples(page):
    found = EXAMPLE.findall((ROOT / page).read_text("utf-8"))
    return [(language, text) for excused, language, text in found if not excused]


def shortened(command):
    command = command.partition(" #")[0].rstrip()
    if command.startswith("make"):  # see `test_make_hands_on_what_can_be_run`
        return ""
    if "mixing.yaml" in command:
        return (
            f"{command} --config 'experiments={{mixing: {{realizations: 1, vary: {{mu: 0.1}}}}}}'"
        )
    if "scenarios.yaml" in command:
        smaller = "{big-clique: {realizations: 2}, few-starts: {realizations: 2}}"
        return f"{command} --config 'scenarios={smaller}'"
    is_pipeline = command.startswith(("snakemake", "apbema reproduce"))
    if is_pipeline and re.search("--profile|--config|supplement|robustness|extension", command):
        return f"{command} --dry-run"
    return command


@pytest.mark.parametrize("page", list(filter(examples, PAGES)))
def test_examples_run(project, page):
    run_examples(project, page)


def in_todays_docs():
    """The examples in Python, and our commands. They leave no file that a later example needs."""
    lines = (line for page in PAGES for line in commands_of(page))
    python = {text for page in PAGES for language, text in examples(page) if language == "python"}
    return python | {line for line in lines if line.startswith(("snakemake", "apbema"))}


def commands_of(page):
    shell = [text for language, text in examples(page) if language == "sh"]
    return {shortened(line).strip() for text in shell for line in text.splitlines()}


def run_examples(project, page, skipped=()):
    if any(line.startswith("apbema reproduce") for line in commands_of(page) - set(skipped)):
        project.with_own_sources()  # since that runs the workflow beside the library
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    where = {"cwd": project.folder, "env": project.environment | {"PATH": path}}
    printed = []
    for language, text in examples(page):
        if language == "console":  # what the example before it prints
            assert set(text.splitlines()) <= set(printed), printed
            continue
        if text in skipped:
            continue
        if language == "yaml":
            config = yaml.safe_load(text)
            for experiment in config.get("experiments", {}).values():
                experiment["realizations"] = 2
            project.configure(**config)
            assert project.would_write("all", "scenarios")
            continue
        lines = map(shortened, text.splitlines())
        script = "\n".join(line for line in lines if line.strip() not in skipped)
        if language == "sh" and re.fullmatch(r"(\s*snakemake .*)+\s*", script):
            for line in filter(None, script.splitlines()):
                printed = project.run(*shlex.split(line)[1:]).splitlines()
            continue
        command = ["bash", "-ec", script] if language == "sh" else [sys.executable, "-c", text]
        done = subprocess.run(command, capture_output=True, text=True, **where)
        assert done.returncode == 0, text + done.stderr
        printed = (done.stdout + done.stderr).splitlines()


def test_make_hands_on_what_can_be_run(fresh, monkeypatch):
    """Make's own dry run gives the commands. Of those, Snakemake and the benchmarks are asked."""
    for name in "MAKEFLAGS", "ARGS":  # of a make that runs these tests
        monkeypatch.delenv(name, raising=False)
    shell = (text for page in PAGES for language, text in examples(page) if language == "sh")
    typed = {line.partition(" #")[0] for text in shell for line in text.splitlines()}
    commands = set()
    for line in sorted(line for line in typed if line.startswith("make")):
        printed = subprocess.check_output(f"{line} --dry-run", shell=True, cwd=ROOT, text=True)
        commands |= {tuple(shlex.split(k)) for k in re.findall(r"python -m (.*)", printed)}
    assert {"snakemake", "benchmarks"} <= {module for module, *_ in commands}
    for module, *arguments in commands:
        if module == "snakemake":
            assert fresh.would_write(*arguments)
        elif module == "benchmarks":
            assert parse_options(arguments).parts


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(
        r"\]\((?!http)([^)#]+)#?([^)]*)\)", (ROOT / page).read_text("utf-8")
    ):
        target = (ROOT / page).parent / path
        assert target.exists()
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text("utf-8"))
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]


def test_each_equations_function_exists():
    names = re.findall(r"\| `(\w+\.\w+)` \|\n", (ROOT / "docs/method.md").read_text("utf-8"))
    assert len(names) > 10
    assert all(callable(resolve_name(f"apbema.model.{name}")) for name in names)


def test_the_api_page_is_current_and_complete():
    assert api.api() in (ROOT / "docs/api.md").read_text("utf-8")
    assert {f"apbema.{name}" for name in apbema.__all__} <= set(api.NAMES)


def test_the_check_of_generated_numbers_notices_other_results(project):
    shutil.copytree(ROOT / "docs", project / "docs", ignore=shutil.ignore_patterns("*.md"))
    shutil.copy(ROOT / "README.md", project / "README.md")

    def refresh(*arguments):
        command = [sys.executable, "docs/refresh.py", *arguments]
        where = {"cwd": project.folder, "env": project.environment}
        return subprocess.run(command, capture_output=True, text=True, **where)

    stale = refresh("--check")
    assert stale.returncode == 1
    assert "-**We reproduce " in stale.stderr
    assert "rule graph" not in stale.stderr
    assert refresh().returncode == refresh("--check").returncode == 0
