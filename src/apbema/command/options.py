"""The options of the `apbema` command, and its help."""

import re
from argparse import ArgumentParser, ArgumentTypeError, RawDescriptionHelpFormatter
from pathlib import Path
from typing import Any

from apbema import __version__
from apbema.search.models import COUNT_WORDS, MODELS

_EXAMPLES = """examples:
  apbema fit friends.csv --groups 2 --out friends/
  apbema fit blogs.gml --groups 2 --w 0 --labels parties.csv > groups.csv
  apbema fit friends.csv --groups coarse --out communities/
  apbema fit contacts.csv --weights strong --model degree-corrected --groups auto
  apbema fit wiring.csv --directed --groups 9 --out roles/
  apbema fit votes.csv --groups 3x2 --yes Yea --out votes/
  apbema scan karate.gml --groups 2 --out karate/
  apbema reproduce --cores 2
  apbema inspect fig3 --point 7 --realization worst --out worst/
  apbema inspect fig7 --where w=0.25 branch=2

Tables go to standard output, and messages to standard error.
The exit status is 2 if the input cannot be used."""

_REPRODUCE = """Rebuild the paper's figures and verdicts in the current folder, and leave a
config.yaml there to edit. Every argument goes to Snakemake, for example:

  apbema reproduce --cores 2
  apbema reproduce --cores 2 fig7 --config offline=true
  apbema reproduce --cores 2 --profile quick
  apbema reproduce --cores 2 verify"""


def build_parser() -> ArgumentParser:
    """Options that are not given stay None, so that the defaults live in `Analysis` alone."""
    plain: Any = {"formatter_class": RawDescriptionHelpFormatter, "allow_abbrev": False}
    parser = ArgumentParser(
        prog="apbema",
        description=(
            "Find groups of nodes that link to the same nodes, after Wang & Lai (2008). Their\n"
            "method is APBEMA, the a priori probability based expectation maximization algorithm."
        ),
        epilog=_EXAMPLES,
        **plain,
    )
    parser.add_argument("--version", action="version", version=f"apbema {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    about = "divide a network into groups, and print node,group"
    fit = commands.add_parser("fit", help=about, description=about, epilog=_EXAMPLES, **plain)
    _add_shared(fit)
    add = fit.add_argument
    add(
        "--w", type=float, help="how far groups may differ in mean degree, from 0 to 1 (default: 1)"
    )
    add(
        "--model",
        choices=MODELS,
        help="apbema (default) is the paper's; degree-corrected suits communities",
    )
    add(
        "--repeats",
        type=int,
        metavar="N",
        help="fit with N seeds, keep the best, and say which nodes and groups are firm",
    )

    about = "follow the best partitions from w = 0 to 1, and print w,branch,objective"
    scan = commands.add_parser("scan", help=about, description=about, epilog=_EXAMPLES, **plain)
    _add_shared(scan)
    add = scan.add_argument
    add("--step", type=float, help="the step in w (default: 0.01)")
    add(
        "--maxima",
        type=int,
        metavar="N",
        help="distinct maxima to follow from w = 0, and from 1 (default: 1)",
    )
    add(
        "--min-difference",
        type=float,
        metavar="X",
        help="the share of the nodes by which those maxima must differ (default: 0.05)",
    )

    commands.add_parser("reproduce", help="rebuild the paper here", description=_REPRODUCE, **plain)
    about = "repeat one fit of a sweep or a scan that is built, and show what it found"
    _add_inspect(commands.add_parser("inspect", help=about, description=about, **plain))
    return parser


def _add_inspect(parser: ArgumentParser) -> None:
    add = parser.add_argument
    several: Any = {"nargs": "+", "action": "extend", "default": []}
    add(
        "sweep",
        metavar="SWEEP",
        help="such as fig3, fig7, scenarios/NAME/fig3 or an experiment's name",
    )
    add("--point", metavar="X", help="the varied parameter's value, or those of two", **several)
    add(
        "--realization",
        metavar="I|worst",
        default="worst",
        help="the network's index; worst (default) has the highest error rate",
    )
    add("--where", metavar="KEY=VALUE", help="which fit of it, as in case=ii omega=0.1", **several)
    add(
        "--out",
        type=Path,
        metavar="DIR",
        help="write the links, q, ρ, π, the climb and a picture here",
    )
    add("--directory", "-d", default=".", metavar="DIR", help="where the pipeline ran")


def _add_shared(parser: ArgumentParser) -> None:
    def flag(group: Any, name: str, key: str, value: bool, text: str) -> None:
        group.add_argument(name, dest=key, action="store_const", const=value, help=text)

    add = parser.add_argument
    kinds = "a table of links, a matrix, SIF, GML, GraphML, GEXF, Pajek, Matrix Market or JSON"
    add("path", metavar="FILE", help=f"{kinds}; may be in gz or zip")
    add(
        "--groups",
        type=_groups,
        metavar="N|RxC|auto|coarse",
        help="the number of groups (default: 2, or 2x2 if bipartite); 3x2 gives 3 groups of rows "
        "and 2 of columns; auto finds all that the data support, and coarse "
        "communities, with more links inside than between",
    )
    add(
        "--direction",
        choices=["out", "in", "both"],
        help="which links of a directed network a group shares (default: both; the paper has out)",
    )
    add(
        "--labels",
        metavar="FILE",
        help="the nodes' known groups, with which the result is compared",
    )
    add(
        "--label-column",
        metavar="NAME",
        help="the column of the known groups; without --labels, a node attribute in FILE",
    )
    add("--seed", type=int, metavar="S", help="the same seed gives the same result (default: 0)")
    add("--out", type=Path, metavar="DIR", help="write tables, a summary and pictures here")
    add("--quiet", action="store_true", help="print no messages but warnings")

    reading = parser.add_argument_group("reading the file (by default, all is found from the file)")
    direction = reading.add_mutually_exclusive_group()
    flag(direction, "--directed", "directed", True, "links are arcs from source to target")
    flag(direction, "--undirected", "directed", False, "links go both ways")
    header = reading.add_mutually_exclusive_group()
    flag(header, "--header", "header", True, "a table's first row holds headings")
    flag(header, "--no-header", "header", False, "a table's first row holds data")
    zeros = reading.add_mutually_exclusive_group()
    flag(zeros, "--keep-zeros", "keep_zeros", True, "a row with the weight 0 is a link")
    flag(zeros, "--drop-zeros", "keep_zeros", False, "a row with the weight 0 is left out")
    modes = reading.add_mutually_exclusive_group()
    flag(modes, "--two-mode", "two_mode", True, "the network is bipartite: user 1 is not film 1")
    flag(modes, "--one-mode", "two_mode", False, "a name means the same node in either column")
    add = reading.add_argument
    add("--columns", nargs=2, metavar=("SOURCE", "TARGET"), help="by heading, or by number from 1")
    add(
        "--format",
        metavar="NAME",
        help="edges, matrix, incidence, adjlist, sif, gml, graphml, gexf, pajek, mtx or json",
    )
    add("--drop-columns", metavar="A,B", help="a table's columns that are no nodes, such as age")
    add("--na-values", metavar="X,Y", help="further values that count as NA, such as 9,99")
    add("--yes", metavar="X,Y", help="the values that mean a link, such as 2 or agree")
    add("--case", choices=["ignore", "match"], help="ignore makes Ann and ann one node")
    add("--encoding", metavar="NAME", help="such as cp1252 or shift-jis (default: UTF-8)")
    add("--sheet", metavar="NAME", help="the sheet of a workbook")

    add = parser.add_argument_group("weights (by default, every link counts alike)").add_argument
    add(
        "--weights",
        choices=["ignore", "strong", "low"],
        help="strong keeps each node's heavier links, and low its lighter ones, as for distances",
    )
    add("--min-weight", type=float, metavar="X", help="keep the links of at least this weight")
    add("--max-weight", type=float, metavar="X", help="keep the links of at most this weight")
    add("--weight-column", metavar="NAME", help="by heading or by number from 1, or an attribute")
    add("--decimal", choices=[".", ","], metavar="MARK", help="the weights' decimal mark: . or ,")

    trust = parser.add_argument_group(
        "confidence (how far each pair's link, or lack of one, is trusted)"
    )
    add = trust.add_argument
    add("--confidence", metavar="FILE", help="rows of source,target,confidence; 0 means unknown")
    add(
        "--missing",
        choices=["absent", "unknown"],
        help="every empty or NA cell is no link, or is unknown (default: NA is unknown, and so "
        "is an empty cell among zeros)",
    )
    add("--default-confidence", type=float, metavar="X", help="for all other pairs (default: 1)")
    flag(
        trust,
        "--printed-e-step",
        "weighted_e_step",
        False,
        "keep confidence out of EM's E-step, as the paper does",
    )

    search = parser.add_argument_group("search (by default, the effort suits the network's size)")
    add = search.add_argument
    add(
        "--starts",
        type=int,
        metavar="N",
        help="starting points of the search (default: 200, fewer if large)",
    )
    add(
        "--start",
        metavar="KIND",
        help="mixed (default), spectral, uniform-rho, random or near-flat",
    )
    add(
        "--start-from",
        metavar="FILE",
        help="a table of nodes and groups to climb from; the only start, unless --starts adds more",
    )
    flag(search, "--no-refine", "refine", False, "run plain EM from every start, as the paper does")
    add("--tol", type=float, help="stop when no membership changes by this much (default: 1e-6)")
    add(
        "--max-iter",
        type=int,
        metavar="N",
        help="the most iterations in a run of EM (default: 3000, fewer if large)",
    )
    add("--max-groups", type=int, metavar="N", help="the most groups for auto or coarse")
    add("--threads", type=int, metavar="N", help="no result depends on it (default: all cores)")


def _groups(text: str) -> int | str:
    word = text.lower().replace("×", "x")
    if word in COUNT_WORDS or re.fullmatch("[1-9][0-9]*x[1-9][0-9]*", word):
        return word
    if not text.isdecimal() or int(text) < 1:
        raise ArgumentTypeError(
            f"expected a whole number from 1, coarse or auto, or a pair as in 3x2, not {text!r}"
        )
    return int(text)
