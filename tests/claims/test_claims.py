import inspect

import pytest

from apbema.files import read_records, read_yaml
from apbema.pipeline.config import load_config
from apbema.report.claims import network_measures, sweep_measures
from apbema.report.claims.criteria import CRITERIA, Measured
from apbema.report.claims.evidence import Tables
from apbema.report.claims.findings import FINDINGS, find_all
from apbema.report.claims.robustness import steadiness
from apbema.report.claims.statements import read_claims, stated_values
from apbema.report.claims.verdicts import judge, measure_named
from apbema.report.summary import by_kind, differences, verdicts_in_brief, what_replicates
from tests.samples import ROOT

CLAIMS = {claim.id: claim for claim in read_claims(ROOT / "workflow/claims.yaml")}
UNBUILT = [
    "realizations/fig3",
    "fig5_maxima",
    "realizations/fig2_complement",
    "realizations/fig3_hsa",
]
# For each criterion: the paper's value, ours just within it, and ours just beyond.
EDGES = {
    # 3 × √2 × 0.04 + 0.005 = 0.1747
    "monte_carlo": ("0.88", Measured(0.706, 0.04, 1000), Measured(0.705, 0.04, 1000)),
    "rounds_to": ("0.37", Measured(0.3749), Measured(0.3751)),
    "roughly": ("0.7", Measured(0.6), Measured(0.5)),
    "within_factor": (2, Measured(0.5), Measured(2.1)),
    "equals": (616, Measured(616), Measured(613)),
    "at_most": (0.1, Measured(0.142, 0.01, 1000), Measured(0.143, 0.01, 1000)),
    "at_least": (0.5, Measured(0.5), Measured(0.499)),
    "clearly_above": (0, Measured(0.031, 0.01, 1000), Measured(-0.031, 0.01, 1000)),
    "negligible": (0.01, Measured(-0.039, 0.01, 1000), Measured(-0.041, 0.01, 1000)),
}


@pytest.mark.parametrize("name", CRITERIA)
def test_every_criterion_can_pass_and_fail(name):
    paper, within, beyond = EDGES[name]
    assert CRITERIA[name](within, paper).verdict == "agrees"
    assert CRITERIA[name](beyond, paper).verdict == "differs"


@pytest.mark.parametrize(
    ("name", "paper", "ours", "verdict"),
    [
        ("monte_carlo", "0.11", Measured(0, 0, 12, span=10), "undecided"),
        ("monte_carlo", "0.11", Measured(23, 1, 12, span=10), "differs"),
        ("at_most", 0.1, Measured(0, 0, 4), "undecided"),
        ("at_most", 0.1, Measured(0, 0, 50), "agrees"),
        ("at_most", 0.1, Measured(0.3, 0, 12), "undecided"),
        ("at_most", 0.1, Measured(0.95, 0, 12), "differs"),
        ("clearly_above", 0, Measured(0.029, 0.01, 1000), "undecided"),
        ("clearly_above", 0, Measured(0, 0, 1000), "differs"),
        ("clearly_above", 0, Measured(0, 0, 12), "undecided"),
    ],
)
def test_a_sample_decides_only_what_it_can(name, paper, ours, verdict):
    assert CRITERIA[name](ours, paper).verdict == verdict


def test_claims_are_well_formed_and_apply_to_the_shipped_config():
    assert len(CLAIMS) == len(read_claims(ROOT / "workflow/claims.yaml")) >= 25
    config = load_config(ROOT, {}, ROOT)
    for claim in CLAIMS.values():
        assert claim.kind in ("number", "words", "data", "identity")
        if claim.undecided:
            assert not (claim.measure or claim.criterion)
            continue
        [(measure, arguments)] = claim.measure.items()
        inspect.signature(measure_named(measure)).bind(None, **arguments)
        assert claim.criterion in CRITERIA
        assert claim.measured
        assert claim.finding in ("", *FINDINGS)
        assert claim.obstacle(config) is None


def saved(tmp_path, tables):
    for name, text in tables.items():
        (tmp_path / name).write_text(text)
    paths = {name.replace("each_", "realizations/"): tmp_path / name for name in tables}
    return Tables(paths, known=[*(each.table for each in FINDINGS.values()), *UNBUILT])


def verdict_on(tmp_path, claim, **tables):
    return judge(CLAIMS[claim], saved(tmp_path, tables))


def test_verdict_follows_the_table(tmp_path):
    header = "k_bg,realizations,misplaced_nodes,misplaced_nodes_se\n"
    near = verdict_on(tmp_path, "misplaced-k3", fig3=header + "3,1000,0.8,0.05\n")
    assert (near["verdict"], near["ours"], near["reason"]) == ("agrees", "0.800", "")
    far = verdict_on(tmp_path, "misplaced-k3", fig3=header + "3,1000,4.2,0.1\n")
    assert (far["verdict"], far["evidence"]) == ("differs", "untested")
    assert far["reason"].startswith(CLAIMS["misplaced-k3"].reason)
    for rows, verdict in ("4,1000,0.8,0.05\n", "not run"), ("3,1,1,\n", "undecided"):
        assert verdict_on(tmp_path, "misplaced-k3", fig3=header + rows)["verdict"] == verdict


def test_largest_takes_the_worst_of_the_chosen_rows(tmp_path):
    rows = "1,9,0.1,0.01\n2,9,0.3,0.02\n3,9,0.2,0.03\n4,9,0.9,0.04\n"
    tables = saved(tmp_path, {"fig3": "k_bg,realizations,error_rate,error_rate_se\n" + rows})
    assert sweep_measures.largest(tables, "fig3", "k_bg < 4") == (0.3, 0.02, 9, 3, 1)


def test_the_faintest_rise_goes_by_standard_errors_and_the_clearest_gap_by_size(tmp_path):
    rises = {1: [0.10, 0.11, 0.12], 2: [0.0, 0.3, 0.6], 3: [0.50, 0.51, 0.52]}
    rows = "".join(
        f"{k_bg},{index},0,{rise}\n{k_bg},{index},1,0\n"
        for k_bg in rises
        for index, rise in enumerate(rises[k_bg])
    )
    tables = saved(tmp_path, {"each_fig3_w": "k_bg,realization,w,error_rate\n" + rows})
    pair = tables, "fig3_w", "w == 0", "w == 1"
    assert sweep_measures.faintest_rise(*pair).value == pytest.approx(0.3)
    assert sweep_measures.clearest_gap(*pair).value == pytest.approx(0.51)


def test_the_crossing_that_counts_is_the_leading_one(tmp_path):
    branches, crossings = "w,branch,objective\n0,1,-1\n0,2,-2\n", "w,leading\n0.1,False\n0.4,True\n"
    tables = saved(tmp_path, {"fig7": branches, "fig7_crossings": crossings})
    assert network_measures.leading_crossing(tables, "fig7").value == 0.4


def test_a_scan_without_a_crossing_differs(tmp_path):
    tables = {"fig7": "w,branch,objective\n0,1,-1\n0,2,-2\n", "fig7_crossings": "w,leading\n"}
    row = verdict_on(tmp_path, "karate-crossing", **tables)
    assert (row["verdict"], row["ours"]) == ("differs", "none")


def fig10(case, errors):
    """Two hundred networks, which differ from each other far more than the values of ω do."""
    rows = (
        f"3,{k},{case},{omega},{error + k / 500 + (k + step) % 2 / 1000}\n"
        for k in range(200)
        for step, (omega, error) in enumerate(errors.items())
    )
    return "k_bg,realization,case,omega,error_rate\n" + "".join(rows)


@pytest.mark.parametrize(
    ("claim", "case", "errors", "verdict"),
    [
        ("weights-monotone", "i", {0: 0.5, 0.5: 0.01, 1: 0.01}, "agrees"),
        ("weights-monotone", "i", {0: 0.5, 0.5: 0.01, 1: 0.015}, "differs"),
        ("weights-monotone", "i", {0: 0.5, 0.5: 0.3, 1: 0.01}, "agrees"),
        ("weights-monotone", "i", {0: 0.5, 0.5: 0.01, 1: 0.025}, "differs"),
        ("weights-monotone", "i", {0: 0.1, 0.3: 0.108, 0.6: 0.116, 1: 0.124}, "differs"),
        ("links-enough", "i", {0.4: 0.05, 0.6: 0.03, 0.7: 0.01, 1: 0.01}, "agrees"),
        ("links-enough", "i", {0.3: 0.2, 0.7: 0.03, 0.9: 0.01, 1: 0.01}, "differs"),
        ("nulls-abrupt", "ii", {0: 0.6, 0.1: 0.1, 1: 0}, "agrees"),
        ("nulls-abrupt", "ii", {0: 0.6, 0.1: 0.54, 1: 0}, "differs"),
    ],
)
def test_curves_are_compared_network_by_network(tmp_path, claim, case, errors, verdict):
    assert verdict_on(tmp_path, claim, each_fig10=fig10(case, errors))["verdict"] == verdict


def test_the_most_extreme_of_many_gets_more_room():
    gap = Measured(0.035, 0.01, 1000)
    assert CRITERIA["negligible"](gap, 0).verdict == "differs"
    assert CRITERIA["negligible"](gap._replace(comparisons=12), 0).verdict == "agrees"


def test_leaders_who_only_tie_do_not_dominate(tmp_path):
    ring = "source,target\n1,2\n2,3\n3,4\n4,1\n"
    groups = "model,node,group\n" + "".join(f"apbema,{k},{int(k == 1)}\n" for k in range(1, 5))
    assert verdict_on(tmp_path, "karate-leaders", karate=ring, fig6=groups)["verdict"] == "differs"


@pytest.mark.parametrize(("lost_below", "verdict"), [(0.05, "agrees"), (0.3, "differs")])
def test_leaders_need_be_traced_only_close_to_zero(tmp_path, lost_below, verdict):
    grid = 0, 0.05, 0.3, 1
    tables = {
        "fig7": "w,branch,objective\n" + "".join(f"{w},1,-1\n" for w in grid),
        "fig7_partitions": "w,branch,node,group\n"
        + "".join(f"{w},1,a,{int(w < lost_below)}\n" for w in grid),
    }
    assert verdict_on(tmp_path, "karate-traced", **tables)["verdict"] == verdict


@pytest.mark.parametrize(("mean", "words"), [(0.9, "= 3 with 30 starts"), (2, "with no number")])
def test_a_finding_says_what_its_table_shows(tmp_path, mean, words):
    header = "start,starts,k_bg,realizations,misplaced_nodes,misplaced_nodes_se\n"
    table = f"{header}uniform-rho,30,3,1000,{mean},0.05\nuniform-rho,100,3,1000,0.5,0.05\n"
    found = find_all(saved(tmp_path, {"fig3_starts": table}), list(CLAIMS.values()))
    assert list(found) == ["starts"]
    assert words in found["starts"]["finding"]


def test_the_searches_are_compared_fit_by_fit(tmp_path):
    rows = ["k_bg,realization,search,starts,objective,error_rate"]
    for k_bg, index in [(k_bg, index) for k_bg in (3, 7) for index in (0, 1)]:
        is_missed = (k_bg, index) == (7, 1)
        rows.append(f"{k_bg},{index},auto,128,-10,0.1")
        rows.append(
            f"{k_bg},{index},plain,100,{-12 if is_missed else -10.01},{0.1 + 0.4 * is_missed}"
        )
    tables = saved(tmp_path, {"each_fig3_search": "\n".join(rows) + "\n"})
    text = find_all(tables, list(CLAIMS.values()))["search_fig3"]["finding"]
    assert "below `auto` in 25% of the fits, and above it in 0%" in text
    assert text.endswith("at k_BG = 7: 0.200 ± 0.200.")


def test_flips_are_counted_and_the_summary_follows_the_verdicts():
    ours = [{"id": "a", "verdict": "differs"}]
    again = [
        {"id": "a", "variation": f"seed={k}", "verdict": verdict}
        for k, verdict in enumerate(["agrees", "differs", "not run"])
    ]
    assert steadiness(ours, again)["a"] == (2, ["seed=0"], False, False)
    topics = read_yaml(ROOT / "workflow/report/summary.yaml")["results"]
    agreeing = [{"id": name, "verdict": "agrees"} for name in CLAIMS]
    assert len(what_replicates(topics, agreeing)) == len(topics)
    assert len(what_replicates(topics, agreeing[1:])) == len(topics) - 1


def test_claims_that_do_not_apply_are_neither_judged_nor_drawn():
    config = load_config(ROOT, {"fig3": {"k_bg": [1, 2]}, "fig2": {"k_intra": 10}}, ROOT)
    assert CLAIMS["blocks-fail"].obstacle(config) == "fig2.k_intra is 10, where the paper has 13"
    assert CLAIMS["misplaced-k3"].obstacle(config) == "fig3.k_bg lacks 3"
    drawn = stated_values(list(CLAIMS.values()), "fig3", config)
    assert drawn["misplaced-k2"] == ["0.39", 2]
    assert "misplaced-k3" not in drawn


def test_a_verdict_that_turns_on_the_reading_shows_both_and_is_marked(tmp_path):
    table = saved(tmp_path, {"fig5_maxima": "exact,near,near_by_sum\n6,4,3\n"})
    ten = judge(CLAIMS["football-ten"], table)
    assert [ten[key] for key in ("ours", "verdict", "other_ours", "other_verdict")] == [
        *("10", "agrees", "9", "differs")
    ]
    claims = [ten, judge(CLAIMS["football-exact"], table), judge(CLAIMS["clique-needs-w"], table)]
    row = {"paper": "Ten.", "ours": "{football-ten}, or {football-ten:other}", "matters": "No."}
    first, unforeseen = differences([row], claims, steadiness(claims, []))
    assert (first["ours"], unforeseen["id"]) == ("10, or 9 †", "football-exact")
    claims.append(judge(CLAIMS["cost-growth"], table))
    assert verdicts_in_brief(claims, 5) == [
        "4 claims: 0 agree, 1 differ, 1 depend on the reading, 1 undecided, 1 not run, at 5 "
        "realizations a point.",
        "Differing: football-exact.",
        "Depending on the reading: football-ten.",
        "Undecided: cost-growth.",
        "Not run at these settings: clique-needs-w.",
    ]


def test_a_fact_counts_once_and_a_matter_of_reading_apart():
    numbers, *_ = by_kind(read_records(ROOT / "workflow/reference/claims.csv"))
    assert numbers.startswith("We reproduce 8 of the 10 numbers")
    assert numbers.endswith("(1 differs, 1 depends on the reading).")


@pytest.mark.parametrize(
    ("shares", "verdicts"),
    [((0, 0, 1), ["differs", "agrees"]), ((0, 0.4), ["differs"] * 2), ((0.4, 1), ["agrees"] * 2)],
)
def test_isolated_nodes_are_judged_over_all_settings_and_at_the_best(tmp_path, shares, verdicts):
    table = "realizations,alone,alone_se\n" + "".join(f"200,{share},0.01\n" for share in shares)
    row = verdict_on(tmp_path, "isolated-random", isolated=table)
    assert [row["verdict"], row["other_verdict"]] == verdicts


@pytest.mark.parametrize(("mean", "is_near"), [(0.92, "False"), (0.49, "True"), (0.1, "False")])
def test_a_verdict_says_whether_sampling_error_could_flip_it(tmp_path, mean, is_near):
    table = f"k_inter,realizations,error_rate,error_rate_se\n13,1000,{mean},0.01\n"
    row = verdict_on(tmp_path, "blocks-fail", fig2=table)
    assert (row["near_threshold"], row["tables"]) == (is_near, str(tmp_path / "fig2"))
    assert steadiness([row], [])["blocks-fail"].is_borderline == (is_near == "True")
    assert ("agrees only within its sampling error" in row["reason"]) == (mean == 0.49)


@pytest.mark.parametrize(("se", "is_near"), [(0.001, "False"), (0.2, "True")])
def test_a_value_without_an_error_is_near_only_if_its_means_could_flip_it(tmp_path, se, is_near):
    rows = "".join(f"{k},1000,{k / 10},{se},{1 - k / 10},{se}\n" for k in range(8))
    table = "k_inter,realizations,error_rate,error_rate_se,nmi,nmi_se\n" + rows
    row = verdict_on(tmp_path, "nmi-blocks", fig2=table)
    assert (float(row["ours"]), row["verdict"], row["near_threshold"]) == (1, "agrees", is_near)


@pytest.mark.parametrize(
    ("errors", "ours", "verdicts"),
    [
        ({5: 0, 9: 0.4, 13: 0.8, 17: 0.4, 18: 0, 21: 0}, "0.000", ["agrees", "agrees"]),
        ({5: 0, 9: 0.4, 13: 0.8, 17: 0.44, 21: 0.04}, "0.400", ["agrees", "differs"]),
        ({5: 0, 9: 0.4, 13: 0.8, 17: 0.8, 21: 0}, "2.0000", ["differs", "differs"]),
        ({5: 0, 13: 0.8, 20: 0}, "", ["not run", "not run"]),
        ({12: 0.8, 13: 0.8, 14: 0.8}, "", ["not run", "agrees"]),
    ],
)
def test_the_symmetry_of_the_curve_is_judged_on_two_readings(tmp_path, errors, ours, verdicts):
    rows = "".join(f"{k},1000,{error},0.001\n" for k, error in errors.items())
    table = "k_inter,realizations,error_rate,error_rate_se\n" + rows
    row = verdict_on(tmp_path, "curve-symmetric", fig2=table)
    assert float(row["ours"] or -1) == float(ours or -1)
    assert [row["verdict"], row["other_verdict"]] == verdicts
