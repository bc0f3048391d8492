"""The steps for a new figure, as docs/contributing.md gives them."""

import re
import textwrap

from tests.pipeline.test_miniature import table
from tests.samples import ROOT


def test_one_entry_gives_a_target_a_picture_a_place_in_the_report_and_scenarios(checkout):
    page = (ROOT / "docs/contributing.md").read_text("utf-8")
    entry = re.search(r'```text\n("fig11": Result.*?)```', page, re.DOTALL)[1]
    declarations = checkout / "src/apbema/replication/catalogue.py"
    text = declarations.read_text("utf-8")
    start = "RESULTS = {\n"
    declarations.write_text(text.replace(start, start + textwrap.indent(entry, "    ")), "utf-8")
    checkout.configure(scenarios={"small": {"fig2": {"n": 56, "k_inter": [4]}}})

    checkout.run("fig11", "all", "scenarios")
    assert table(checkout, "fig11").w.nunique() == 2
    assert 'id="fig11">Figure 11.' in (checkout / "results/report.html").read_text("utf-8")
    for picture in "fig11", "scenarios/small/fig11", "scenarios/fig11":
        assert (checkout / f"figures/{picture}.pdf").exists()
