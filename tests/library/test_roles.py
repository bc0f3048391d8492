"""The densities between groups, and their pictures."""

from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from matplotlib.collections import QuadMesh
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.patches import Circle, Wedge

from apbema import InputError, draw, draw_roles, fit
from apbema.files import read_records
from apbema.fitting.roles import blocks_of, notable
from apbema.inputs.convert import as_network
from apbema.plots.rectangle import UNKNOWN
from tests.samples import SNAPSHOT


def chain(c):
    """Each group links to the next, and the groups shrink along the chain."""
    rates = np.full((c, c), 0.01) + 0.6 * np.eye(c, k=1)
    sizes = [30 - r for r in range(c)]
    graph = nx.stochastic_block_model(sizes, rates, directed=True, seed=1)
    graph = nx.relabel_nodes(graph, {i: f"a long name of node {i}" for i in graph})
    planted = dict(graph.nodes(data="block"))
    return graph, fit(graph, start=planted, direction="both", diagnose=False)


def axes():
    return Figure((6, 6), layout="constrained").subplots()


def test_densities_are_on_the_result_and_in_a_table(apbema):
    club = nx.karate_club_graph()
    result = fit(club)
    rest, leaders = result.communities()
    between = nx.cut_size(club, rest, leaders) / (len(rest) * len(leaders))
    inside = [nx.density(club.subgraph(group)) for group in (rest, leaders)]
    assert result.densities == pytest.approx(np.array([[inside[0], between], [between, inside[1]]]))
    apbema("fit", SNAPSHOT / "karate-links.csv", "--out", "club")
    rows = read_records("club/densities.csv")
    assert [float(row["density"]) for row in rows] == pytest.approx(result.densities.ravel(), 1e-5)
    assert [row["exceeds_chance"] for row in rows] == ["False", "True", "True", "True"]
    assert (rows[3]["links"], rows[3]["pairs"]) == ("8", "15")
    assert float(rows[0]["chance_density"]) == pytest.approx(nx.density(club), 1e-5)


def test_chance_in_a_bipartite_network_is_the_density_between_the_sides():
    everything = as_network(np.ones((4, 6)), two_mode=True)
    blocks = blocks_of(everything, np.array([0, 0, 1, 1, 2, 2, 2, 3, 3, 3]))
    assert {block.chance_density for block in blocks} == {0, 1}
    assert not any(block.exceeds_chance for block in blocks)


@pytest.mark.parametrize("c", [2, 7, 15])
def test_discs_and_captions_stay_apart_and_inside(c):
    graph, result = chain(c)
    ax = draw_roles(graph, result, axes(), known={node: len(node) % 2 for node in graph})
    ax.figure.draw_without_rendering()
    discs = [each for each in ax.patches if isinstance(each, Circle) and each.get_fill()]
    areas = np.array([disc.radius**2 for disc in discs])
    assert sorted(areas / areas.max()) == pytest.approx(sorted(result.pi / result.pi.max()), 0.01)
    assert any(isinstance(each, Wedge) for each in ax.patches)
    assert len(ax.lines) == c - 1
    boxes = [text.get_window_extent() for text in ax.texts]
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))
    assert all(ax.figure.bbox.contains(*corner) for box in boxes for corner in box.corners())


def test_many_groups_fall_back_on_a_matrix():
    graph, result = chain(16)
    [image] = draw_roles(graph, result, axes()).images
    assert np.array_equal(image.get_array(), result.densities)


def test_a_bipartite_network_is_a_rectangle_with_its_smaller_side_named():
    cells = np.random.default_rng(0).random((200, 8)) < 0.4
    ax = draw(cells, fit(cells, (2, 2), two_mode=True, diagnose=False), axes())
    assert (ax.get_xlim(), ax.get_ylim()) == ((0, 8), (200, 0))
    assert {tick.get_text() for tick in ax.get_xticklabels()} == {f"column {j}" for j in range(8)}
    assert ax.collections[0].get_array().sum() == cells.sum()


def test_a_group_of_low_degree_gets_a_dashed_line_to_where_its_links_go():
    rates = [[0.8, 0.02, 0], [0.02, 0.8, 0], [0.1, 0.002, 0]]
    graph = nx.stochastic_block_model([40, 30, 20], rates, directed=True, seed=1)
    result = fit(graph, start=dict(graph.nodes(data="block")), direction="both", diagnose=False)
    blocks = blocks_of(as_network(graph), result.labels)
    assert [each[:2] for each in notable(blocks, directed=True)] == [(0, 0), (1, 1), (2, 0)]
    drawn = draw_roles(graph, result, axes())
    assert [line.get_linestyle() for line in drawn.lines] == ["-", "-", "--"]
    assert "of a group's links" in drawn.get_legend().texts[-1].get_text()


def test_a_disc_shows_the_share_that_has_no_label():
    graph, result = chain(2)
    known = dict.fromkeys(sorted(result.communities()[0])[:3], "a")
    drawn = draw_roles(graph, result, axes(), known=known)
    [wedge] = [each for each in drawn.patches if isinstance(each, Wedge)]
    assert wedge.theta2 - wedge.theta1 == pytest.approx(360 * 3 / 30)
    assert "no label" in [text.get_text() for text in drawn.get_legend().texts]


@pytest.mark.parametrize("c", [3, 6])
def test_named_groups_fit_a_column(c):
    graph, result = chain(c)
    figure = Figure((3.4, 3.8), layout="constrained")
    names = [f"level number {r}" for r in range(c)]
    drawn = draw_roles(graph, result, figure.subplots(), group_names=names)
    figure.draw_without_rendering()
    captions = [text for text in drawn.texts if "level" in text.get_text()]
    assert len(captions) == c
    for each in *captions, drawn.get_legend():
        assert all(figure.bbox.contains(*corner) for corner in each.get_window_extent().corners())
    assert all(text.get_fontsize() >= 6 for text in captions)
    assert all("node" in text.get_text() and text.get_text().count("…") == 1 for text in captions)


def test_group_names_are_checked_and_reach_the_matrix():
    graph, result = chain(16)
    drawn = draw_roles(graph, result, axes(), group_names={1: "second"})
    assert drawn.get_yticklabels()[1].get_text() == "second (29)"
    for names in ["one"], {16: "too far"}:
        with pytest.raises(InputError, match="group_names"):
            draw_roles(graph, result, axes(), group_names=names)


def meshes(drawn):
    return [each for each in drawn.collections if isinstance(each, QuadMesh)]


def test_a_matrix_of_a_few_hundred_nodes_has_a_cell_for_each_link():
    graph, result = chain(9)
    [mesh] = meshes(draw(graph, result, axes()))
    assert mesh.get_array().shape == (len(graph), len(graph))
    assert (mesh.get_array() == 1).sum() == graph.number_of_edges()


@pytest.mark.parametrize("shape", [(100, 300), (1700, 40), (200, 200)])
def test_unknown_pairs_are_not_painted_as_no_link(shape):
    table, two_mode = np.ones(shape), shape[0] != shape[1]
    table[0, 1], table[-30:, 1:] = 0, np.nan
    result = fit(table, 1, two_mode=two_mode, missing="unknown", diagnose=False)
    drawn = meshes(draw(table, result, axes()))
    greys = np.concatenate([mesh.to_rgba(mesh.get_array()).reshape(-1, 4) for mesh in drawn])
    assert np.isclose(greys, to_rgba(UNKNOWN)).all(axis=1).mean() > 0.01
