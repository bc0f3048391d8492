import pytest

from apbema import InputError
from tests.formats.links import links

BANNER = "%%MatrixMarket matrix coordinate pattern symmetric\n"


@pytest.mark.parametrize(
    "text",
    [
        ",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n",
        "name;a;b;c\nc;0;1;0\na;0;0,5;0\nb;0,5;0;1\n",
        ",A,B,C\na,0,1,0\nb,1,0,1\nc,0,1,0\n",
        "a b c\na 0 1 0\nb 1 0 1\nc 0 1 0\n",
        "Who knows whom\n\n\ta\tb\tc\na\t-\t1\t\nb\t1\t-\t1\nc\t\t1\t-\n",
        ",a,b,c\na,NA,1,0\nb,,NA,1\nc,,,NA\n",
        "a,b,c\n0,1,0\n1,0,1\n0,1,0\n",
        "a,0,1,0\nb,1,0,1\nc,0,1,0\n",
        ",a,b,c\na,False,True,False\nb,True,False,True\nc,False,True,False\n",
    ],
)
def test_labelled_matrix(read, text):
    assert links(read(text)) == ["a-b", "b-c"]


@pytest.mark.parametrize(
    "text",
    [
        "0 1 0\n1 0 1\n0 1 0\n",
        ",1,2,3\n1,0,1,0\n2,1,0,1\n3,0,1,0\n",
        BANNER + "% a comment\n\n3 3 2\n2 1\n3 2\n",
        BANNER[1:] + "3 3 2\n2 1\n3 2\n",
        "%%MatrixMarket matrix coordinate real general\n3 3 5\n"
        "1 2 .5\n2 1 .5\n2 3 1\n3 2 1\n1 3 0\n",
        "%%MatrixMarket matrix coordinate unsigned-integer symmetric\n3 3 2\n2 1 4\n3 2 1\n",
        "%%MatrixMarket matrix array integer symmetric\n3 3\n0\n1\n0\n0\n1\n0\n",
    ],
)
def test_numbered_matrix(read, text):
    network = read(text)
    assert links(network) == ["1-2", "2-3"]
    assert not any("repeated" in note for note in network.notes)


def test_numbered_rows_without_a_header(read):
    rows = (f"{i}," + ",".join(str(float(i + j == 5)) for j in range(6)) for i in range(6))
    assert links(read("\n".join(rows))) == ["0-5", "1-4", "2-3"]


def test_asymmetric_matrix_has_arcs_from_row_to_column(read):
    assert links(read(",a,b\na,0,1\nb,0,0\n")) == ["a>b"]
    assert links(read(BANNER.replace("symmetric", "general") + "3 3 1\n1 2\n")) == ["1>2"]


def test_small_weighted_edge_list_is_no_matrix(read):
    assert links(read("1,2,3\n2,4,1\n3,1,1\n")) == ["1-2", "1-3", "2-4"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (",a,b,c\na,0,1,0\nb,1,0,1\n", "no row for 'c'"),
        (",a,b,c\na,0,1,0\nb,1,0,1\nb,1,0,1\n", "two rows are named 'b'"),
        (",a,b,c\na,0,oh,0\nb,1,0,1\nc,0,1,0\n", "'oh', as in line 2"),
        (",a,b,c,d\na,0,1,0,1\nb,1,0,1,0\nz,0,1,0,0\nc,0,1,0,0\n", "'z' has no column"),
        (BANNER + "3 3 3\n2 1\n3 2\n", "declares 3 entries but holds 2"),
        (BANNER + "3 3 1\n4 1\n", "not valid Matrix Market"),
        (BANNER + "3 4 1\n2 1\n", "must be square"),
    ],
)
def test_refusals_name_the_cause(read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


@pytest.mark.parametrize(
    "text",
    [
        "0\n1 0\n0 1 0\n0 0 1 0\n",
        "-\n1,-\n0,1,-\n0,0,1,-\n",
        "1\n.5 1\n0 .2 1\n0 0 .3 1\n",
    ],
)
def test_a_bare_lower_triangle(read, text):
    assert [link for link in links(read(text)) if link[0] != link[-1]] == ["1-2", "2-3", "3-4"]


def test_a_lower_triangle_with_names_and_no_diagonal(read):
    assert links(read("a\nb 1\nc 0 1\nd 1 0 1\n")) == ["a-b", "a-d", "b-c", "c-d"]


def test_a_bare_triangle_must_show_its_diagonal(read):
    with pytest.raises(InputError, match="may or may not end on the diagonal"):
        read("1\n0 1\n1 0 0\n0 0 1 1\n")


def test_neighbours_in_the_shape_of_a_triangle_are_no_matrix(read):
    assert read("0\n1 0\n2 1 0\n3 2 1 0\n").n_links == 6
