"""𝓛 against w: Figs. 7 and 8, and the scan of a user's network."""

from collections.abc import Sequence
from typing import Any

import pandas as pd
from matplotlib.axes import Axes

from apbema.files import PathLike
from apbema.plots.appearance import Appearance
from apbema.plots.page import AS_SHIPPED, drawing
from apbema.plots.style import (
    GREY,
    OBJECTIVE,
    PAPER,
    Stated,
    as_typed,
    look,
    mark_original_points,
    points,
    read_table,
)

LINES = ("-", "--", "-.", ":")
W_LABEL = "weight of the heterogeneity, $w$"
_MOST_LABELS = 3
TITLES = {"fig7": "The karate club, c = 2", "fig8": "The dolphins, c = 2"}
_SEE = {"fig7": {1: "Fig. 6b", 2: "Fig. 6a"}, "fig8": {1: "Fig. 4", 2: "Fig. 9"}}


def draw(
    name: str,
    tables: Sequence[PathLike],
    stated: Stated,
    paths: Sequence[PathLike],
    title: str | None = None,
    appearance: Appearance = AS_SHIPPED,
) -> None:
    """`tables` are the branches, partitions and crossings, and perhaps the best at each w."""
    objectives, partitions, crossings, *best = map(read_table, tables)
    has_ami = bool(best) and "ami" in best[0]
    sizes = _group_sizes(partitions)
    with drawing(paths, 5.0, 5.0 if has_ami else 3.7, [title or ""], appearance) as figure:
        if has_ami:
            axes, below = figure.subplots(2, sharex=True, height_ratios=[5, 2])
            below.step(best[0].w, best[0].ami, where="mid", color="black")
            below.set(ylabel="AMI of the best")
            below.set_ylim(min(best[0].ami.min(), 0) - 0.03, 1.03)
        else:
            axes = below = figure.subplots()
        for k, (number, branch) in enumerate(objectives.groupby("branch")):
            label = f"branch {number}: {sizes[k]}"
            if figure.has_annotations and (see := _SEE.get(name, {}).get(k + 1)):
                label += f" ({see})"
            line = LINES[k % len(LINES)]
            axes.plot(
                branch.w, branch.objective, line, color=look(k)[0], linewidth=1.6, label=label
            )
        leading = crossings[crossings.leading.astype(bool)]
        crowded = len(leading) > _MOST_LABELS
        if not crowded:
            for w in leading.w:
                _label_crossing(axes, w, is_alone=len(leading) == 1)
        ring: Any = {"markersize": 3, "label": "the best changes"} if crowded else {"markersize": 6}
        axes.plot(leading.w, leading.objective, "o", color="black", mfc="white", **ring)
        if "karate-crossing" in stated:
            paper = stated["karate-crossing"][0]
            on_axis: Any = {"transform": axes.get_xaxis_transform(), "clip_on": False}
            label = rf"paper: $w_c \approx$ {paper}"
            axes.plot(float(paper), 0.02, "v", color=PAPER, markersize=6, label=label, **on_axis)
        mark_original_points(axes, stated, {str(k + 1): look(k)[0] for k in range(len(sizes))})
        axes.set_ylabel(OBJECTIVE)
        below.set(xlabel=W_LABEL, xlim=(0, 1))
        axes.ticklabel_format(axis="y", useOffset=False)
        title = title or TITLES.get(name)
        if title and figure.has_annotations:
            axes.set_title(as_typed(title), color=GREY, fontsize=points(8), wrap=True)
        figure.legend_below(columns=2, columnspacing=1.2)


def _label_crossing(axes: Axes, w: float, is_alone: bool) -> None:
    axes.axvline(w, color=GREY, linewidth=0.7, linestyle=":")
    if not is_alone:  # along its line, where it cannot meet another
        along: Any = {"transform": axes.get_xaxis_transform(), "rotation": 90, "size": points(7)}
        axes.text(w, 0.02, f"{w:.3f}", ha="right", va="bottom", **along)
        return
    # At the top, where branches that rise with w leave room, unless the crossing is at the right.
    at_foot = w > 0.7
    where: Any = {"xycoords": axes.get_xaxis_transform(), "textcoords": "offset points"}
    place, side, level = (0.06, "right", "bottom") if at_foot else (1, "left", "top")
    offset = -4 if at_foot else 4, 0
    axes.annotate(f"$w_c$ = {w:.3f}", (w, place), offset, ha=side, va=level, **where)


def _group_sizes(partitions: pd.DataFrame) -> list[str]:
    """Each branch's groups at w = 1, in words."""
    last = partitions.drop_duplicates(["branch", "node"], keep="last")
    sizes = [branch.group.value_counts().tolist() for _, branch in last.groupby("branch")]
    return [
        f"{' + '.join(map(str, s))} nodes" if len(s) <= 4 else f"{len(s)} groups" for s in sizes
    ]
