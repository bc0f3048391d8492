"""What someone who knows Snakemake expects, on adding a rule or importing the workflow."""

import re
import subprocess
import sys
import sysconfig
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from apbema.files import write_text
from tests.pipeline.project import Project

COUNT = """
rule count:
    input: "results/fig2.csv"
    output: "count.txt"
    params: word=config["custom"]["word"], code=code("toys")
    shell: "wc -l {input} > {output}; echo {params.word} >> {output}"
"""
FAILING = """
rule logged:
    output: "a.txt"
    log: "logs/a.log"
    shell: "(seq 1001 1020; python3 -c 'import nowhere') > {log} 2>&1"

rule unlogged:
    output: "b.txt"
    shell: "exit 7"
"""


def test_a_rule_of_ones_own_reads_the_config_and_reruns_when_its_command_changes(project):
    project.configure(custom={"word": "done"})
    project.append("Snakefile", COUNT)
    project.run("count")
    assert (project / "count.txt").read_text().split() == ["8", "results/fig2.csv", "done"]
    rules = project / "Snakefile"
    rules.write_text(rules.read_text().replace("wc -l", "wc -c"))
    assert project.would_write("count") == {"count.txt"}  # our profile leaves this trigger on


def test_a_rule_of_ones_own_draws_in_the_style_of_the_run(fresh):
    fresh.append("Snakefile", '\nrule mine:\n    output: "mine.svg"\n    script: "mine.py"\n')
    (fresh / "mine.py").write_text(
        "import apbema, matplotlib.pyplot as plt\n"
        "with apbema.figure_style():\n    plt.figure().savefig(snakemake.output[0])\n"
    )
    fresh.run("mine", "--config", "figures={width: 3.4}")
    assert 'width="244.8pt"' in (fresh / "mine.svg").read_text()


def test_a_failing_rule_shows_snakemakes_error_and_its_log(fresh):
    fresh.append("Snakefile", FAILING)
    for flags in [], ["--quiet"], ["--show-failed-logs"]:
        output = fresh.run("logged", "unlogged", *flags, succeeds=False)
        assert "Error in rule logged" in output
        assert "ModuleNotFoundError: No module named 'nowhere'" in output
        assert "    shell:\n        exit 7" in output
        assert ("\n1001\n" in output) == (flags == ["--show-failed-logs"])
        assert "memory" not in output


def test_a_snakemake_of_another_environment_says_to_activate_ours(fresh, tmp_path):
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", tmp_path / "other"], check=True)
    [packages] = tmp_path.glob("other/lib/*/site-packages")
    for entry in Path(sysconfig.get_path("purelib")).iterdir():
        if "apbema" not in entry.name:
            (packages / entry.name).symlink_to(entry)
    fresh.python = tmp_path / "other/bin/python"
    del fresh.environment["PYTHONPATH"]
    output = fresh.run_command(succeeds=False)
    assert ". .venv/bin/activate" in output
    assert len(output.splitlines()) < 10


def test_as_a_module_it_keeps_to_its_own_files(fresh, tmp_path):
    importer = Project(tmp_path / "importer")
    importer.environment = fresh.environment
    importer.folder.mkdir()
    (importer / "config.yaml").write_text("theirs: 1\npaper: {fig3: {k_bg: [2]}, realizations: 3}")
    (importer / "Snakefile").write_text(
        'configfile: "config.yaml"\n'
        f'module paper:\n    snakefile: "{fresh / "Snakefile"}"\n'
        '    config: config["paper"]\n    prefix: "paper"\n'
        "use rule * from paper as paper_*\n"
    )
    importer.run("paper_fig3")
    assert (importer / "paper/results/fig3.csv").read_text().split()[1].startswith("2,128,3,")
    assert "paper/results/report.html" in importer.would_write("paper_all")


def test_a_module_with_a_prefix_works_from_inside_the_checkout(fresh):
    (fresh / "Mine.smk").write_text(
        'module paper:\n    snakefile: "Snakefile"\n    config: {"offline": True}\n'
        '    prefix: "paper"\nuse rule * from paper as paper_*\n'
    )
    plan = fresh.run("--dry-run", "paper_extension", "--snakefile", "Mine.smk")
    assert re.search(r"rule paper_report_page:\n +input: .*paper/figures/fig2_beyond.png", plan)


def test_as_a_module_from_an_address_it_asks_for_a_local_copy(fresh, tmp_path):
    importer = Project(tmp_path / "importer")
    importer.environment["no_proxy"] = "127.0.0.1"
    handler = partial(SimpleHTTPRequestHandler, directory=fresh.folder)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        write_text(
            importer / "Snakefile",
            f'module paper:\n    snakefile: "http://127.0.0.1:{server.server_port}/Snakefile"\n'
            '    config: {"offline": True}\nuse rule * from paper\n',
        )
        try:
            output = importer.run("--dry-run", succeeds=False)
        finally:
            server.shutdown()
    assert "needs a local copy" in output
    assert "Traceback" not in output
