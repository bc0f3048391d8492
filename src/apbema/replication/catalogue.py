"""Every result of the replication, declared once.

An entry of `RESULTS` gives it its target, its record, its picture, its place in the report, its
scenarios and its comparison with the reference run. A sweep is a benchmark with a grid, the fits of
each network, and a plot. The sizes are in config.yaml.
"""

from collections.abc import Sequence
from itertools import product
from typing import Any

from apbema.configs import Config, lookup
from apbema.replication.fit_settings import Fits, FitSettings, search_of
from apbema.replication.paper_sweep import PaperSweep
from apbema.replication.result import IN_DEFAULT_TARGET, Kept, Result
from apbema.sweeps.ensemble import Ensemble

CASES = ["i", "ii", "iii"]
START_KINDS = ["uniform-rho", "random", "near-flat"]
METHODS = ["newman-leicht", "apbema", "block", "limit"]

# What the results read of the config
_SEARCH = "seed", *(f"small_networks.{key}" for key in ("start", "starts", "tol", "max_iter"))
_SCAN = *_SEARCH, "small_networks.w_step"
_BLOCKS = "seed", "realizations", "sweeps", "fig2.n", "fig2.k_intra"
_CLIQUES = "seed", "realizations", "sweeps", "fig3.n", "fig3.clique_size"

# What must agree with the reference run. Restarts have no bound, and rounding can change them.
_SCORES = {"error_rate": 1, "misplaced_nodes": 70, "nmi": 1, "groups_found": 1, "restarts": 5000}
_COUNTS = "unconverged", "search_failures"
_FIG2 = Kept(
    ("k_inter",),
    means=_SCORES | {"first_block_error_rate": 1},
    counts=_COUNTS,
    grid=("fig2.k_inter",),
)
_FIG3 = Kept(
    ("k_bg",), means=_SCORES | {"clique_error_rate": 1}, counts=_COUNTS, grid=("fig3.k_bg",)
)
_NODES, _BRANCHES = Kept(("node",)), Kept(("w", "branch"))
_CROSSINGS = Kept(("before", "after"), may_be_empty=True)
_BEST_OF_THREE_GROUPS = "linked_nodes_among_isolated", "objective_lost_when_apart"

RESULTS = {
    "fig1": Result(
        "other",
        "Figure 1. Two networks where Newman–Leicht does not apply",
        "A directed bipartite network (a) and a directed star (b), each with a group that "
        "has no outgoing links. Colour and shape show the groups that each algorithm "
        "finds with c = 2.",
        reads=(*_SEARCH, "small_networks.star_leaves"),
        rule="toys",
        kept=(
            # Newman–Leicht cannot tell the toys' partitions apart.
            Kept(("network", "model", "node"), turns_on_seed=lambda row: row["model"] != "apbema"),
        ),
        picture="network",
        further_tables=("fig1_links",),
        links="results/{variation}fig1_links.csv",
    ),
    "fig2": Result(
        "main",
        "Figure 2. Two equal blocks",
        "Error rate (Eq. 3.13) against the mean degree between the blocks. The dashed "
        "line marks k_intra. Found groups are matched to blocks in the better of the two "
        "ways, so chance gives somewhat less than 1.",
        reads=(*_BLOCKS, "starts", "fig2.k_inter"),
        kept=(_FIG2,),
        sweep=lambda config: PaperSweep(
            _blocks(config, config["fig2"]["k_inter"]),
            _fits(config),
            config["realizations"],
            plot="blocks",
        ),
    ),
    "fig3": Result(
        "main",
        "Figure 3. A clique in a random background",
        "(a) Error rate (dots), and the part of it from clique nodes put into the "
        "background (open squares). (b) Mean number of misplaced nodes, beside the values "
        "in the paper's text.",
        reads=(*_CLIQUES, "starts", "fig3.k_bg"),
        kept=(_FIG3,),
        sweep=lambda config: PaperSweep(
            _cliques(config, config["fig3"]["k_bg"]),
            _fits(config, describe_misplaced=True),
            config["realizations"],
            plot="clique",
        ),
    ),
    "fig4": Result(
        "other",
        "Figure 4. The dolphins, best maximum",
        "Squares and dots are the two subdivisions that formed after SN100 (open dot) "
        "left. The dashed line is the partition with the largest 𝓛.",
        reads=_SCAN,
        rule="dolphins",
        kept=(_NODES,),
        picture="network",
        links="data/networks/dolphins.csv",
    ),
    "fig5": Result(
        "other",
        "Figure 5. College football",
        "Teams are clustered by the group found (grey bands) and marked by conference, "
        "with the independents as stars. A group that is exactly a conference has a gold "
        "band. Games within a group are dark, and games between groups light. As shipped, "
        "the search goes beyond the paper's plain EM: it also moves single nodes, and so "
        "reaches a higher maximum.",
        reads=("seed", "fig5"),
        rule="football",
        kept=(_NODES,),
        picture="network",
        further_tables=("fig5_maxima", "fig5_plain_maxima"),
        links="data/networks/football.csv",
    ),
    "fig6": Result(
        "other",
        "Figure 6. The karate club",
        "The best partition when the groups must have the same mean degree (a), and when "
        "they are free (b). Members are numbered from 1; the instructor is 1 and the "
        "president 34.",
        reads=_SEARCH,
        rule="karate_groups",
        kept=(Kept(("model", "node")),),
        picture="network",
        links="data/networks/karate.csv",
    ),
    "fig7": Result(
        "main",
        "Figure 7. The karate club as w changes",
        "𝓛 (Eq. 3.5) of the best maximum at w = 1 (the leaders of Fig. 6b) and of the "
        "best at w = 0 (the factions of Fig. 6a), each followed to the other end. w_c is "
        "interpolated between steps.",
        reads=_SCAN,
        rule="karate",
        kept=(_BRANCHES, _CROSSINGS._replace(table="fig7_crossings")),
        picture="scan",
        further_tables=("fig7_partitions", "fig7_crossings"),
    ),
    "fig8": Result(
        "main",
        "Figure 8. The dolphins as w changes",
        "The three largest maxima of 𝓛, each followed over the whole range of w.",
        reads=_SCAN,
        rule="dolphins",
        kept=(_BRANCHES, _CROSSINGS._replace(table="fig8_crossings")),
        picture="scan",
        further_tables=("fig8_partitions", "fig8_crossings"),
    ),
    "fig9": Result(
        "other",
        "Figure 9. The dolphins, second maximum",
        "As Fig. 4, but the dashed line is the partition with the second largest 𝓛.",
        reads=_SCAN,
        rule="dolphins",
        kept=(_NODES,),
        picture="network",
        links="data/networks/dolphins.csv",
    ),
    "fig10": Result(
        "main",
        "Figure 10. Confidence weights",
        "Error rate on the clique networks of Fig. 3, when a weight ω is put on (i) the "
        "links, (ii) the null links, or (iii) all pairs within the clique. Every other "
        "entry has weight 1. The E-step, as printed, does not see the weights and climbs no "
        "objective, so these curves move with the search (supplement).",
        reads=(*_CLIQUES, "starts", "fig10"),
        kept=(_FIG3._replace(keys=("case", "omega"), grid=("fig10.omega",)),),
        sweep=lambda config: PaperSweep(
            _cliques(config, [config["fig10"]["k_bg"]]),
            _fits(config, e_step=_e_step(config), case=CASES, omega=_omegas(config)),
            config["realizations"],
            plot="weights",
        ),
    ),
    "properties": Result(
        "counterpart",
        "The claims that have no figure",
        reads=(*_SEARCH, "properties"),
        rule="properties",
        further_tables=("isolated", "iterations"),
        kept=(
            Kept(
                ("network", "measure"),
                turns_on_seed=lambda row: row["measure"] in _BEST_OF_THREE_GROUPS,
            ),
            Kept(
                ("mean_degree", "isolated"),
                "isolated",
                means={"joined": 60, "alone": 1},
                sample_size=("properties.isolated.realizations",),
            ),
            Kept(
                ("model",),
                "iterations",
                means={"iterations": 300},
                sample_size=("properties.iterations.realizations",),
            ),
        ),
        picture="",
    ),
    "fig2_hsa": Result(
        "counterpart",
        "Figure 2 at w = 0",
        "On networks of Fig. 2, whose own fits are the other half of each pair.",
        reads=(
            *_BLOCKS,
            "starts",
            "fig2.k_inter",
            "supplement.w_k_inter",
            "supplement.w_realizations",
        ),
        kept=(_FIG2.narrowed_by("supplement.w_k_inter", "supplement.w_realizations"),),
        sweep=lambda config: PaperSweep(
            _blocks(config, _shared(config, "fig2.k_inter", "supplement.w_k_inter")),
            _fits(config, w=[0]),
            _sample(config, "supplement", "w_realizations"),
            plot="by_variant",
        ),
    ),
    "fig2_looped": Result(
        "counterpart",
        "Figure 2 on the complements 1 − A",
        "On networks of Fig. 2, whose own fits are the other half of each pair.",
        reads=(
            *_BLOCKS,
            "starts",
            "fig2.k_inter",
            "supplement.complement_k_inter",
            "supplement.realizations",
        ),
        kept=(_FIG2.narrowed_by("supplement.complement_k_inter", "supplement.realizations"),),
        sweep=lambda config: PaperSweep(
            _blocks(config, _shared(config, "fig2.k_inter", "supplement.complement_k_inter")),
            _fits(config, network=["complement with loops"]),
            _sample(config, "supplement"),
            plot="by_variant",
        ),
    ),
    "fig3_hsa": Result(
        "counterpart",
        "Figure 3 at w = 0",
        "On networks of Fig. 3, whose own fits are the other half of each pair.",
        reads=(*_CLIQUES, "starts", "fig3.k_bg", "supplement.w_k_bg", "supplement.w_realizations"),
        kept=(_FIG3.narrowed_by("supplement.w_k_bg", "supplement.w_realizations"),),
        sweep=lambda config: PaperSweep(
            _cliques(config, _shared(config, "fig3.k_bg", "supplement.w_k_bg")),
            _fits(config, w=[0]),
            _sample(config, "supplement", "w_realizations"),
            plot="by_variant",
        ),
    ),
    **{
        f"fig{number}_spread": Result(
            "spread",
            f"Figure {number}, network by network",
            "How the error rate is spread over the networks at each point.",
            picture="spread",
            panels=(f"fig{number}",),
        )
        for number in (2, 3)
    },
    "fig_search": Result(
        "supplement",
        "Supplement. Figures 2, 3 and 10 under three searches",
        "Our search, `auto`, beside the best of so many starts of plain EM, all on "
        "the same networks. The weight ω is on (i) the links, (ii) the null links, or (iii) all "
        "pairs within the clique.",
        picture="searches",
        panels=("fig2_search", "fig3_search", "fig10_search"),
    ),
    "fig2_search": Result(
        "panel",
        "Figure 2 under three searches",
        "On the first networks of Fig. 2.",
        reads=(
            *_BLOCKS,
            "fig2.k_inter",
            "supplement.search_starts",
            "supplement.search_realizations",
        ),
        sweep=lambda config: PaperSweep(
            _blocks(config, config["fig2"]["k_inter"]),
            _fits(config, _searches(config)),
            _sample(config, "supplement", "search_realizations"),
            plot="by_search",
        ),
    ),
    "fig3_search": Result(
        "panel",
        "Figure 3 under three searches",
        "On the first networks of Fig. 3.",
        reads=(
            *_CLIQUES,
            "fig3.k_bg",
            "supplement.search_starts",
            "supplement.search_realizations",
        ),
        sweep=lambda config: PaperSweep(
            _cliques(config, config["fig3"]["k_bg"]),
            _fits(config, _searches(config)),
            _sample(config, "supplement", "search_realizations"),
            plot="by_search",
        ),
    ),
    "fig10_search": Result(
        "panel",
        "Figure 10 under three searches",
        "On the first networks of Fig. 10.",
        reads=(*_CLIQUES, "fig10", "supplement.search_starts", "supplement.search_realizations"),
        sweep=lambda config: PaperSweep(
            _cliques(config, [config["fig10"]["k_bg"]]),
            _fits(
                config, _searches(config), e_step=_e_step(config), case=CASES, omega=_omegas(config)
            ),
            _sample(config, "supplement", "search_realizations"),
            plot="by_search",
        ),
    ),
    "fig2_w": Result(
        "supplement",
        "Supplement. Figure 2 at other w",
        "The paper says, without showing it, that w has no effect here. All w share "
        "their networks.",
        reads=(
            *_BLOCKS,
            "starts",
            "supplement.w",
            "supplement.w_k_inter",
            "supplement.w_realizations",
        ),
        sweep=lambda config: PaperSweep(
            _blocks(config, config["supplement"]["w_k_inter"]),
            _fits(config, w=sorted(config["supplement"]["w"])),
            _sample(config, "supplement", "w_realizations"),
            plot="by_variant",
        ),
    ),
    "fig2_complement": Result(
        "supplement",
        "Supplement. Figure 2's networks beside their complements",
        "The complement of an assortative network is disassortative. With a self-loop on "
        "every node it is the paper's 1 − A, whose curve should cover that of the "
        "networks as drawn. Without them it is a network like those of Fig. 2.",
        reads=(*_BLOCKS, "starts", "supplement.complement_k_inter", "supplement.realizations"),
        sweep=lambda config: PaperSweep(
            _blocks(config, config["supplement"]["complement_k_inter"]),
            _fits(config, network=["as drawn", "complement", "complement with loops"]),
            _sample(config, "supplement"),
            plot="by_variant",
        ),
    ),
    "fig2_diagonal": Result(
        "supplement",
        "Supplement. Figure 2 depends on the diagonal",
        "The printed sums include j = i, where there is never a link. That hinders "
        "assortative blocks, and helps disassortative ones. Both curves share their "
        "networks.",
        reads=(*_BLOCKS, "starts", "supplement.w_k_inter", "supplement.w_realizations"),
        sweep=lambda config: PaperSweep(
            _blocks(config, config["supplement"]["w_k_inter"]),
            _fits(config, diagonal=["counted", "left out"]),
            _sample(config, "supplement", "w_realizations"),
            plot="by_variant",
        ),
    ),
    "fig3_w": Result(
        "supplement",
        "Supplement. Figure 3 at other w",
        "The paper says, without showing it, that a smaller w does harm here. All w share "
        "their networks.",
        reads=(
            *_CLIQUES,
            "starts",
            "supplement.w",
            "supplement.w_k_bg",
            "supplement.w_realizations",
        ),
        sweep=lambda config: PaperSweep(
            _cliques(config, config["supplement"]["w_k_bg"]),
            _fits(config, w=sorted(config["supplement"]["w"])),
            _sample(config, "supplement", "w_realizations"),
            plot="by_variant",
        ),
    ),
    "fig3_starts": Result(
        "supplement",
        "Supplement. Figure 3 from plain EM, by the number of starts",
        "Misplaced nodes against the number of starts, of which the one with the largest "
        "𝓛 is kept, for three kinds of start and without restarts. The paper states neither "
        "number nor kind; its values are the dashed lines.",
        reads=(
            *_CLIQUES,
            "supplement.starts",
            "supplement.uniform_starts",
            "supplement.starts_k_bg",
            "supplement.realizations",
        ),
        sweep=lambda config: PaperSweep(
            _cliques(config, config["supplement"]["starts_k_bg"]),
            _fits(config, _numbers_of_starts(config), search="plain"),
            _sample(config, "supplement"),
            plot="by_starts",
        ),
    ),
    "fig3_start_kinds": Result(
        "supplement",
        "Supplement. Figure 3 from each kind of start",
        "The error rate of plain EM on the networks of Fig. 3, for three kinds of "
        "start: link probabilities ρ drawn uniformly, random memberships, and nearly equal "
        "ones. The paper states none.",
        reads=(
            *_CLIQUES,
            "starts",
            "supplement.search_starts",
            "supplement.start_kinds_k_bg",
            "supplement.realizations",
        ),
        sweep=lambda config: PaperSweep(
            _cliques(config, config["supplement"]["start_kinds_k_bg"]),
            _fits(config, start=START_KINDS, **_plain_search(config)),
            _sample(config, "supplement"),
            plot="by_start_kind",
        ),
    ),
    "fig10_e_step": Result(
        "supplement",
        "Supplement. Figure 10 depends on the E-step",
        "The paper keeps the weights out of the E-step (a), which is not the EM of its "
        "Eq. 5.2. With them in it (b), the likelihood never falls, and the curves differ.",
        reads=(*_CLIQUES, "starts", "fig10.k_bg", "fig10.omega", "supplement.realizations"),
        sweep=lambda config: PaperSweep(
            _cliques(config, [config["fig10"]["k_bg"]]),
            _fits(config, e_step=["printed", "weighted"], case=CASES, omega=_omegas(config)),
            _sample(config, "supplement"),
            plot="by_e_step",
        ),
    ),
    "fig10_floor": Result(
        "supplement",
        "Supplement. Figure 10 depends on the floor under the logarithms",
        "Case (iii) at ω = 0, on the same networks and starts. The paper does not say how "
        "it takes ln 0.",
        reads=(
            *_CLIQUES,
            "starts",
            "fig10.k_bg",
            "fig10.weighted_e_step",
            "supplement.log_floors",
            "supplement.realizations",
        ),
        sweep=lambda config: PaperSweep(
            _cliques(config, [config["fig10"]["k_bg"]]),
            _fits(
                config,
                e_step=_e_step(config),
                case=["iii"],
                omega=[0],
                log_floor=sorted(config["supplement"]["log_floors"]),
            ),
            _sample(config, "supplement"),
            plot="by_floor",
        ),
    ),
    "fig5_starts": Result(
        "supplement",
        "Plain EM on football, by kind of start and by seed",
        reads=(
            *("seed", "supplement.football_seeds"),
            *(f"fig5.{key}" for key in ("groups", "plain_starts", "tol", "max_iter")),
        ),
        rule="football_starts",
        picture="",
    ),
    "fig7_without_links": Result(
        "supplement",
        "Figure 7's crossing without each link in turn",
        reads=_SCAN,
        rule="karate_without_links",
        picture="",
    ),
    "fig2_beyond": Result(
        "extension",
        "Beyond the paper. Two equal blocks",
        "The Bayes-optimal estimate is told both link probabilities, and that the blocks "
        "are equal. In the grey band, n (p_in − p_out)² < 4 p (1 − p): the blocks' "
        "eigenvalue lies within the noise.",
        reads=(*_BLOCKS, "starts", "extension.k_inter", "extension.realizations"),
        sweep=lambda config: PaperSweep(
            _blocks(config, config["extension"]["k_inter"]),
            _fits(config, method=METHODS),
            _sample(config, "extension"),
            plot="by_method",
        ),
    ),
    "fig3_beyond": Result(
        "extension",
        "Beyond the paper. A clique in a random background",
        "The Bayes-optimal estimate is told the clique's size, and weighs every clique of "
        "that size.",
        reads=(*_CLIQUES, "starts", "extension.k_bg", "extension.realizations"),
        sweep=lambda config: PaperSweep(
            _cliques(config, config["extension"]["k_bg"]),
            _fits(config, method=METHODS),
            _sample(config, "extension"),
            plot="by_method",
        ),
    ),
}


def results_in(*sections: str) -> list[str]:
    return [name for name, result in RESULTS.items() if result.section in sections]


def figures_in(*sections: str) -> list[str]:
    return [name for name in results_in(*sections) if RESULTS[name].picture]


def sweeps_in(*sections: str) -> list[str]:
    return [name for name in results_in(*sections) if RESULTS[name].sweep]


def all_sweeps(config: Config) -> dict[str, PaperSweep]:
    return {k: each.sweep(each.settings(config)) for k, each in RESULTS.items() if each.sweep}


def paper(config: Config, sections: tuple[str, ...] = IN_DEFAULT_TARGET) -> dict[str, PaperSweep]:
    """The sweeps that the default target draws, or those of other sections."""
    sweeps = all_sweeps(config)
    return {name: sweeps[name] for name in sweeps_in(*sections)}


def _blocks(config: Config, k_inter: list[float]) -> Ensemble:
    sizes = {key: config["fig2"][key] for key in ("n", "k_intra")}
    possible = sorted({min(k, sizes["n"] // 2) for k in k_inter})  # should n be smaller
    return Ensemble("two-blocks", sizes, "k_inter", possible, config["seed"])


def _cliques(config: Config, k_bg: list[float]) -> Ensemble:
    sizes = {key: config["fig3"][key] for key in ("n", "clique_size")}
    possible = sorted({min(k, sizes["n"] - 1) for k in k_bg})
    return Ensemble("clique", sizes, "k_bg", possible, config["seed"])


def _shared(config: Config, of_figure: str, wanted: str) -> list[float]:
    """The wanted points that the figure has too. A sweep needs one, even if none has a pair."""
    points = lookup(config, wanted)
    return [k for k in points if k in lookup(config, of_figure)] or points[:1]


def _fits(config: Config, each: Sequence[Config] = ({},), **changes: Any) -> Fits:
    """The config's protocol with these changes.

    Each combination of the lists is a variant, once with each of the further changes in `each`.
    """
    grids = {key: values for key, values in changes.items() if isinstance(values, list)}
    combinations = [dict(zip(grids, values, strict=True)) for values in product(*grids.values())]
    variants = [further | combination for further in each for combination in combinations]
    search = {} if "starts" in variants[0] else search_of(config["starts"])
    return Fits(FitSettings(**search | config["sweeps"] | changes | variants[0]), variants)


def _numbers_of_starts(config: Config) -> list[Config]:
    """Of plain EM. The dearest numbers are for uniform ρ alone."""
    few = sorted(config["supplement"]["starts"])
    many = sorted({*few, *config["supplement"]["uniform_starts"]})
    return [
        {"start": kind, "starts": starts}
        for kind in START_KINDS
        for starts in (many if kind == "uniform-rho" else few)
    ]


def _searches(config: Config) -> list[Config]:
    return [
        search_of(starts) for starts in ["auto", *sorted(config["supplement"]["search_starts"])]
    ]


def _plain_search(config: Config) -> Config:
    """The tabu search of `auto` has no kind of start."""
    starts = config["starts"]
    return search_of(min(config["supplement"]["search_starts"]) if starts == "auto" else starts)


def _e_step(config: Config) -> str:
    return "weighted" if config["fig10"]["weighted_e_step"] else "printed"


def _omegas(config: Config) -> list[float]:
    return sorted(config["fig10"]["omega"])


def _sample(config: Config, part: str, key: str = "realizations") -> int:
    """An optional part never has more realizations than the paper's figures."""
    return int(min(config[part][key], config["realizations"]))
