"""Rewrite the docs' generated numbers and pictures from results/, or --check that they match."""

import argparse
import difflib
import html
import re
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import pandas as pd
from api import api
from PIL import Image

import apbema
from apbema.files import read_records, read_yaml
from apbema.pipeline.config import load_config
from apbema.replication.catalogue import METHODS, figures_in, paper
from apbema.report.claims.robustness import Steadiness, steadiness
from apbema.report.page import convergence
from apbema.report.summary import by_kind, differences, verdict, what_replicates

CONFIG = load_config(Path(), {})
MAIN_SWEEPS, EXTENSION_SWEEPS = tuple(paper(CONFIG)), tuple(figures_in("extension"))
PAGES = [Path("README.md"), *sorted(Path("docs").glob("*.md"))]
BLOCK = re.compile(r"(<!-- generated: (\w+) -->\n).*?(<!-- end -->)", re.DOTALL)
RULE_GRAPH = Path("docs/rules.svg")
ROBUSTNESS = Path("results/robustness.csv")
SHEETS = {
    "docs/figures.png": [("fig2", "fig3"), ("fig7", "fig8", "fig10")],
    "docs/tutorial-spread.png": [("fig3_spread",)],
    "docs/beyond.png": [EXTENSION_SWEEPS],
    "docs/mixing.png": [("experiments/mixing",)],
}


def table(header: list[str], rows: list[list[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def claims() -> dict[str, dict[str, str]]:
    return {row["id"]: row for row in read_records("results/claims.csv")}


def value(claim: dict[str, str], reading: str = "") -> str:
    text, error = claim[f"{reading}ours"], claim[f"{reading}ours_se"]
    if error:
        text += f" ± {error}"
    return re.sub(r"^-", "−", text)


def flips() -> dict[str, Steadiness]:
    again = read_records(ROBUSTNESS) if ROBUSTNESS.exists() else []
    return steadiness(list(claims().values()), again)


def headline() -> str:
    found, summary = list(claims().values()), read_yaml("workflow/report/summary.yaml")
    rows = differences(summary["differences"], found, flips())
    rows = [[row["paper"], row["ours"], row["matters"]] for row in rows if row.get("in_readme")]
    numbers, *other_kinds = by_kind(found)
    return "\n\n".join(
        [
            f"**{numbers}** {' '.join(other_kinds)}",
            f"{verdict(summary['results'], found)} {summary['search']}",
            table(["The paper says", "We find", "Does it matter?"], rows),
        ]
    )


def replicates() -> str:
    results = read_yaml("workflow/report/summary.yaml")["results"]
    return "\n".join(f"- {text}" for text in what_replicates(results, claims().values()))


def reasons() -> str:
    steady = flips()
    return "\n\n".join(
        explained(claim, steady[key])
        for key, claim in claims().items()
        if claim["verdict"] in ("differs", "undecided") or steady[key].turns_on_reading
    )


def explained(claim: dict[str, str], steady: Steadiness) -> str:
    is_undecided = claim["verdict"] == "undecided"
    lines = [
        f"**`{claim['id']}`** (§{claim['section']}; {'undecided' if is_undecided else steady})\n",
        f"- The paper: {claim['claim']}",
    ]
    if is_undecided:
        return "\n".join([*lines, f"- Why: {claim['reason']}"])
    lines.append(
        f"- Measured: {claim['measured']}. It is {value(claim)}, which {claim['verdict']}."
    )
    if claim["other_ours"]:
        other = f"It is {value(claim, 'other_')}, which {claim['other_verdict']}."
        lines.append(f"- On another reading: {claim['other_measured']}. {other}")
    if claim["reason"]:
        is_untested = claim["evidence"] == "untested"
        test = "This reason is untested." if is_untested else f"See `{claim['evidence']}`."
        why = " ".join(filter(None, [claim["reason"], claim["finding"], test]))
        lines.append(f"- Why: {why}")
    return "\n".join(lines)


def borderline() -> str:
    found = claims()
    rows = [
        [f"`{key}`", found[key]["verdict"], ", ".join(each.flips)]
        for key, each in flips().items()
        if each.flips
    ]
    return table(["Claim", "As shipped", "Flips with"], rows)


def near() -> str:
    ids = [f"`{key}`" for key, each in flips().items() if each.is_near_threshold]
    return f"That is so for {', '.join(ids)}."


def finding(key: str) -> str:
    found = {row["id"]: row["finding"] for row in read_records("results/findings.csv")}
    return found.get(key, "Build `supplement` to see this.")


def findings(*keys: str) -> str:
    return "\n".join(f"- {finding(key)}" for key in keys)


def beyond() -> str:
    columns = {}
    for name, axis, points in zip(
        EXTENSION_SWEEPS, ("k_inter", "k_bg"), ((5, 7, 8, 19, 21), (7, 10, 14)), strict=True
    ):
        means = pd.read_csv(f"results/{name}.csv").set_index([axis, "method"])
        columns |= {f"{axis} = {k}": means.loc[k] for k in points}
    rows = [[m, *(f"{at.error_rate[m]:.3f}" for at in columns.values())] for m in METHODS]
    most = max(at.error_rate_se.max() for at in columns.values())
    return f"{table(['ε', *columns], rows)}\n\nNo standard error is above {most:.3f}."


def starts() -> str:
    means = pd.read_csv("results/fig3_starts.csv").query("k_bg == 3")
    numbers, rows = [k for k in means.starts.unique() if k in (1, 10, 30, 100, 300, 1000, 3000)], []
    for kind, part in means.groupby("start", sort=False):
        cells = {
            row.starts: f"{row.misplaced_nodes:.2f} ± {row.misplaced_nodes_se:.2f}"
            for row in part.itertuples()
        }
        rows.append([f"`{kind}`", *(cells.get(number, "") for number in numbers)])
    return table(["Starts", *map(str, numbers)], rows)


def e_step() -> str:
    means = pd.read_csv("results/fig10_e_step.csv").query("omega in (0, 0.1, 0.3, 0.7)")
    rows = [
        [
            f"({case}), {step}",
            *(f"{r.error_rate:.3f} ± {r.error_rate_se:.3f}" for r in part.itertuples()),
        ]
        for (case, step), part in means.groupby(["case", "e_step"])
    ]
    return table(["Error rate", *(f"ω = {omega:g}" for omega in means.omega.unique())], rows)


def unconverged() -> str:
    counts = {name: convergence(f"results/{name}.csv") for name in MAIN_SWEEPS}
    parts = [f"{some} of {every:,} in Fig. {name[3:]}" for name, (some, every) in counts.items()]
    return f"Best starts that had not converged: {', '.join(parts)}."


def auto() -> str:
    rows = []
    for name in "karate", "dolphins", "football":
        network = apbema.read_network(f"data/networks/{name}.csv")
        fits = [
            apbema.fit(network, count, model=model, diagnose=False)
            for count, model in [
                ("auto", "apbema"),
                ("auto", "degree-corrected"),
                ("coarse", "apbema"),
            ]
        ]
        rows.append([name, *(str(fit.n_groups) for fit in fits)])
    return table(["Groups", "`auto`, APBEMA", "`auto`, `degree-corrected`", "`coarse`"], rows)


BLOCKS = {
    **{f.__name__: f for f in (headline, replicates, reasons, borderline, starts, e_step)},
    **{f.__name__: f for f in (near, unconverged, auto, beyond, api)},
    "stricter": partial(findings, "isolated", "complement", "loops"),
    "search_failures": partial(finding, "search_failures"),
    "searches": partial(findings, "search_fig2", "search_fig3", "search_fig10"),
    "start_kinds": partial(finding, "start_kinds"),
    "crossing": partial(finding, "crossing"),
    "football": partial(finding, "football_starts"),
    "diagonal": partial(findings, "diagonal", "floor"),
}


def rule_graph() -> str:
    command = [sys.executable, "-m", "snakemake", "--rulegraph", "--config", "offline=true"]
    with tempfile.TemporaryDirectory() as folder:  # where no optional part has been built
        command += ["--directory", folder]
        lines = subprocess.check_output(command, text=True, stderr=subprocess.DEVNULL)
    names = dict(re.findall(r'(\d+)\[label = "(\w+)"', lines))
    arrows = {(names[a], names[b]) for a, b in re.findall(r"(\d+) -> (\d+)", lines)}
    return "\n".join(sorted(f"{a}->{b}" for a, b in arrows if b != "all"))


def drawn_rule_graph() -> str:
    picture = html.unescape(RULE_GRAPH.read_text()) if RULE_GRAPH.exists() else ""
    return "\n".join(sorted(re.findall(r"<title>(\w+->\w+)</title>", picture)))


def draw_rule_graph(arrows: str) -> None:
    look = 'node [shape=box style=rounded fontname="sans-serif" fontsize=11] edge [color=gray55]'
    source = f"digraph rules {{ {look}\n{arrows} }}"
    subprocess.run(["dot", "-Tsvg", "-o", RULE_GRAPH], input=source, text=True, check=True)


def draw_sheet(path: str, rows: list[tuple[str, ...]], width: int = 1600) -> None:
    strips = []
    for names in rows:
        pictures = [Image.open(f"figures/{name}.png") for name in names]
        height = int(width / sum(picture.width / picture.height for picture in pictures))
        strips.append([p.resize((p.width * height // p.height, height)) for p in pictures])
    height = sum(strip[0].height + 10 for strip in strips)
    sheet, top = Image.new("RGB", (width, height), "white"), 5
    for strip in strips:
        for k, picture in enumerate(strip):
            sheet.paste(picture, (sum(earlier.width for earlier in strip[:k]), top))
        top += strip[0].height + 10
    sheet.save(path, optimize=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true", help="change nothing; fail on a difference")
    check, stale = parser.parse_args().check, []
    for page in PAGES:
        old = page.read_text("utf-8")
        new = BLOCK.sub(lambda block: f"{block[1]}{BLOCKS[block[2]]()}\n{block[3]}", old)
        if check:
            stale += difflib.unified_diff(old.splitlines(), new.splitlines(), str(page), "now", n=0)
        else:
            page.write_text(new, "utf-8")
    if (arrows := rule_graph()) != drawn_rule_graph():
        if check:
            stale.append(f"{RULE_GRAPH} is not the workflow's rule graph")
        else:
            draw_rule_graph(arrows)
    for path, rows in SHEETS.items():
        if not check and Path(f"figures/{rows[0][0]}.png").exists():
            draw_sheet(path, rows)
    if stale:
        sys.exit("\n".join(stale))


if __name__ == "__main__":
    main()
