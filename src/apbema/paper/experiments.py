"""Every figure of the replication, declared once.

An entry of `FIGURES` gives a figure its target, its picture, its place in the report and its
scenarios. A sweep is a benchmark with a grid, the fits of each network, and a plot. The sizes are
in config.yaml.
"""

from collections.abc import Sequence
from itertools import product
from typing import Any

from apbema.configs import Config, lookup
from apbema.paper.figure import IN_DEFAULT_TARGET, Figure
from apbema.replication.paper_sweep import PaperSweep
from apbema.replication.protocol import Fits, Protocol, search_of
from apbema.sweeps.ensemble import Ensemble

CASES = ["i", "ii", "iii"]
START_KINDS = ["uniform-rho", "random", "near-flat"]
METHODS = ["newman-leicht", "apbema", "block", "limit"]
_SEARCH = "seed", *(f"small_networks.{key}" for key in ("start", "starts", "tol", "max_iter"))
_SCAN = *_SEARCH, "small_networks.w_step"

FIGURES = {
    "fig1": Figure(
        "other",
        "Figure 1. Two networks where Newman–Leicht does not apply",
        "A directed bipartite network (a) and a directed star (b), each with a group that "
        "has no outgoing links. Colour and shape show the groups that each algorithm "
        "finds with c = 2.",
        settings=(*_SEARCH, "small_networks.star_leaves"),
        further_tables=("fig1_links",),
        links="results/{variation}fig1_links.csv",
    ),
    "fig2": Figure(
        "main",
        "Figure 2. Two equal blocks",
        "Error rate (Eq. 3.13) against the mean degree between the blocks. The dashed "
        "line marks k_intra. Found groups are matched to blocks in the better of the two "
        "ways, so chance gives somewhat less than 1.",
        sweep=lambda config: PaperSweep(
            _blocks(config, config["fig2"]["k_inter"]),
            _fits(config),
            config["realizations"],
            plot="blocks",
        ),
    ),
    "fig3": Figure(
        "main",
        "Figure 3. A clique in a random background",
        "(a) Error rate (dots), and the part of it from clique nodes put into the "
        "background (open squares). (b) Mean number of misplaced nodes, beside the values "
        "in the paper's text.",
        sweep=lambda config: PaperSweep(
            _cliques(config, config["fig3"]["k_bg"]),
            _fits(config, describe_misplaced=True),
            config["realizations"],
            plot="clique",
        ),
    ),
    "fig4": Figure(
        "other",
        "Figure 4. The dolphins, best maximum",
        "Squares and dots are the two subdivisions that formed after SN100 (open dot) "
        "left. The dashed line is the partition with the largest 𝓛.",
        settings=_SCAN,
        links="data/networks/dolphins.csv",
    ),
    "fig5": Figure(
        "other",
        "Figure 5. College football",
        "Teams are clustered by the group found (grey bands) and marked by conference, "
        "with the independents as stars. A group that is exactly a conference has a gold "
        "band. Games within a group are dark, and games between groups light. As shipped, "
        "the search goes beyond the paper's plain EM: it also moves single nodes, and so "
        "reaches a higher maximum.",
        settings=("seed", "fig5"),
        further_tables=("fig5_maxima", "fig5_plain_maxima"),
        links="data/networks/football.csv",
    ),
    "fig6": Figure(
        "other",
        "Figure 6. The karate club",
        "The best partition when the groups must have the same mean degree (a), and when "
        "they are free (b). Members are numbered from 1; the instructor is 1 and the "
        "president 34.",
        settings=_SEARCH,
        links="data/networks/karate.csv",
    ),
    "fig7": Figure(
        "main",
        "Figure 7. The karate club as w changes",
        "𝓛 (Eq. 3.5) of the best maximum at w = 1 (the leaders of Fig. 6b) and of the "
        "best at w = 0 (the factions of Fig. 6a), each followed to the other end. w_c is "
        "interpolated between steps.",
        settings=_SCAN,
        further_tables=("fig7_partitions", "fig7_crossings"),
    ),
    "fig8": Figure(
        "main",
        "Figure 8. The dolphins as w changes",
        "The three largest maxima of 𝓛, each followed over the whole range of w.",
        settings=_SCAN,
        further_tables=("fig8_partitions", "fig8_crossings"),
    ),
    "fig9": Figure(
        "other",
        "Figure 9. The dolphins, second maximum",
        "As Fig. 4, but the dashed line is the partition with the second largest 𝓛.",
        settings=_SCAN,
        links="data/networks/dolphins.csv",
    ),
    "fig10": Figure(
        "main",
        "Figure 10. Confidence weights",
        "Error rate on the clique networks of Fig. 3, when a weight ω is put on (i) the "
        "links, (ii) the null links, or (iii) all pairs within the clique. Every other "
        "entry has weight 1. The E-step, as printed, does not see the weights and climbs no "
        "objective, so these curves move with the search (supplement).",
        sweep=lambda config: PaperSweep(
            _cliques(config, [config["fig10"]["k_bg"]]),
            _fits(config, e_step=_e_step(config), case=CASES, omega=_omegas(config)),
            config["realizations"],
            plot="weights",
        ),
    ),
    "fig2_hsa": Figure(
        "counterpart",
        "Figure 2 at w = 0",
        "On networks and starts of Fig. 2, whose own fits are the other half of each pair.",
        sweep=lambda config: PaperSweep(
            _blocks(config, _shared(config, "fig2.k_inter", "supplement.w_k_inter")),
            _fits(config, w=[0]),
            _sample(config, "supplement", "w_realizations"),
            plot="by_variant",
        ),
    ),
    "fig2_looped": Figure(
        "counterpart",
        "Figure 2 on the complements 1 − A",
        "On networks and starts of Fig. 2, whose own fits are the other half of each pair.",
        sweep=lambda config: PaperSweep(
            _blocks(config, _shared(config, "fig2.k_inter", "supplement.complement_k_inter")),
            _fits(config, network=["complement with loops"]),
            _sample(config, "supplement"),
            plot="by_variant",
        ),
    ),
    "fig3_hsa": Figure(
        "counterpart",
        "Figure 3 at w = 0",
        "On networks and starts of Fig. 3, whose own fits are the other half of each pair.",
        sweep=lambda config: PaperSweep(
            _cliques(config, _shared(config, "fig3.k_bg", "supplement.w_k_bg")),
            _fits(config, w=[0]),
            _sample(config, "supplement", "w_realizations"),
            plot="by_variant",
        ),
    ),
    "fig_search": Figure(
        "supplement",
        "Supplement. Figures 2, 3 and 10 under three searches",
        "Our search with restarts, `auto`, beside the best of so many starts of plain EM, all on "
        "the same networks. The weight ω is on (i) the links, (ii) the null links, or (iii) all "
        "pairs within the clique.",
        panels=("fig2_search", "fig3_search", "fig10_search"),
    ),
    "fig2_search": Figure(
        "panel",
        "Figure 2 under three searches",
        "On the first networks of Fig. 2.",
        sweep=lambda config: PaperSweep(
            _blocks(config, config["fig2"]["k_inter"]),
            _fits(config, _searches(config)),
            _sample(config, "supplement", "search_realizations"),
            plot="by_search",
        ),
    ),
    "fig3_search": Figure(
        "panel",
        "Figure 3 under three searches",
        "On the first networks of Fig. 3.",
        sweep=lambda config: PaperSweep(
            _cliques(config, config["fig3"]["k_bg"]),
            _fits(config, _searches(config)),
            _sample(config, "supplement", "search_realizations"),
            plot="by_search",
        ),
    ),
    "fig10_search": Figure(
        "panel",
        "Figure 10 under three searches",
        "On the first networks of Fig. 10.",
        sweep=lambda config: PaperSweep(
            _cliques(config, [config["fig10"]["k_bg"]]),
            _fits(
                config, _searches(config), e_step=_e_step(config), case=CASES, omega=_omegas(config)
            ),
            _sample(config, "supplement", "search_realizations"),
            plot="by_search",
        ),
    ),
    "fig2_w": Figure(
        "supplement",
        "Supplement. Figure 2 at other w",
        "The paper says, without showing it, that w has no effect here. All w share "
        "networks and starts.",
        sweep=lambda config: PaperSweep(
            _blocks(config, config["supplement"]["w_k_inter"]),
            _fits(config, w=sorted(config["supplement"]["w"])),
            _sample(config, "supplement", "w_realizations"),
            plot="by_variant",
        ),
    ),
    "fig2_complement": Figure(
        "supplement",
        "Supplement. Figure 2's networks beside their complements",
        "The complement of an assortative network is disassortative. With a self-loop on "
        "every node it is the paper's 1 − A, whose curve should cover that of the "
        "networks as drawn. Without them it is a network like those of Fig. 2.",
        sweep=lambda config: PaperSweep(
            _blocks(config, config["supplement"]["complement_k_inter"]),
            _fits(config, network=["as drawn", "complement", "complement with loops"]),
            _sample(config, "supplement"),
            plot="by_variant",
        ),
    ),
    "fig2_diagonal": Figure(
        "supplement",
        "Supplement. Figure 2 depends on the diagonal",
        "The printed sums include j = i, where there is never a link. That hinders "
        "assortative blocks, and helps disassortative ones. Both curves share networks "
        "and starts.",
        sweep=lambda config: PaperSweep(
            _blocks(config, config["supplement"]["w_k_inter"]),
            _fits(config, diagonal=["counted", "left out"]),
            _sample(config, "supplement", "w_realizations"),
            plot="by_variant",
        ),
    ),
    "fig3_w": Figure(
        "supplement",
        "Supplement. Figure 3 at other w",
        "The paper says, without showing it, that a smaller w does harm here. All w share "
        "networks and starts.",
        sweep=lambda config: PaperSweep(
            _cliques(config, config["supplement"]["w_k_bg"]),
            _fits(config, w=sorted(config["supplement"]["w"])),
            _sample(config, "supplement", "w_realizations"),
            plot="by_variant",
        ),
    ),
    "fig3_starts": Figure(
        "supplement",
        "Supplement. Figure 3 from plain EM, by the number of starts",
        "Misplaced nodes against the number of starts, of which the one with the largest "
        "𝓛 is kept, for three kinds of start and without restarts. The paper states neither "
        "number nor kind; its values are the dashed lines.",
        sweep=lambda config: PaperSweep(
            _cliques(config, config["supplement"]["starts_k_bg"]),
            _fits(config, _numbers_of_starts(config), search="plain"),
            _sample(config, "supplement"),
            plot="by_starts",
        ),
    ),
    "fig3_start_kinds": Figure(
        "supplement",
        "Supplement. Figure 3 from each kind of start",
        "The error rate on the networks of Fig. 3 under the config's search, for three kinds of "
        "first start: link probabilities ρ drawn uniformly, random memberships, and nearly equal "
        "ones. The paper states none.",
        sweep=lambda config: PaperSweep(
            _cliques(config, config["supplement"]["start_kinds_k_bg"]),
            _fits(config, start=START_KINDS),
            _sample(config, "supplement"),
            plot="by_start_kind",
        ),
    ),
    "fig10_e_step": Figure(
        "supplement",
        "Supplement. Figure 10 depends on the E-step",
        "The paper keeps the weights out of the E-step (a), which is not the EM of its "
        "Eq. 5.2. With them in it (b), the likelihood never falls, and the curves differ.",
        sweep=lambda config: PaperSweep(
            _cliques(config, [config["fig10"]["k_bg"]]),
            _fits(config, e_step=["printed", "weighted"], case=CASES, omega=_omegas(config)),
            _sample(config, "supplement"),
            plot="by_e_step",
        ),
    ),
    "fig10_floor": Figure(
        "supplement",
        "Supplement. Figure 10 depends on the floor under the logarithms",
        "Case (iii) at ω = 0, on the same networks and starts. The paper does not say how "
        "it takes ln 0.",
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
    "fig2_beyond": Figure(
        "extension",
        "Beyond the paper. Two equal blocks",
        "The Bayes-optimal estimate is told both link probabilities, and that the blocks "
        "are equal. In the grey band, n (p_in − p_out)² < 4 p (1 − p): the blocks' "
        "eigenvalue lies within the noise.",
        sweep=lambda config: PaperSweep(
            _blocks(config, config["extension"]["k_inter"]),
            _fits(config, method=METHODS),
            _sample(config, "extension"),
            plot="by_method",
        ),
    ),
    "fig3_beyond": Figure(
        "extension",
        "Beyond the paper. A clique in a random background",
        "The Bayes-optimal estimate is told the clique's size, and weighs every clique of "
        "that size.",
        sweep=lambda config: PaperSweep(
            _cliques(config, config["extension"]["k_bg"]),
            _fits(config, method=METHODS),
            _sample(config, "extension"),
            plot="by_method",
        ),
    ),
}


def figures_in(*sections: str) -> list[str]:
    return [name for name, figure in FIGURES.items() if figure.section in sections]


def all_sweeps(config: Config) -> dict[str, PaperSweep]:
    return {name: figure.sweep(config) for name, figure in FIGURES.items() if figure.sweep}


def sweeps_in(*sections: str) -> list[str]:
    return [name for name in figures_in(*sections) if FIGURES[name].sweep]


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
    protocol = Protocol(**search_of(config["starts"]), **config["sweeps"])
    return Fits(protocol._replace(**changes | variants[0]), variants)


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


def _e_step(config: Config) -> str:
    return "weighted" if config["fig10"]["weighted_e_step"] else "printed"


def _omegas(config: Config) -> list[float]:
    return sorted(config["fig10"]["omega"])


def _sample(config: Config, part: str, key: str = "realizations") -> int:
    """An optional part never has more realizations than the paper's figures."""
    return int(min(config[part][key], config["realizations"]))
