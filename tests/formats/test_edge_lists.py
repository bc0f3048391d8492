import gzip
import io
import zipfile

import numpy as np
import openpyxl
import pytest

from apbema import InputError
from apbema.formats import edge_list, plain_edges
from tests.formats.links import links, noted

PLAIN = "source,target\nAnn,Bé\nBé,Cy\nCy,Ann\nCy,Di\n"
ROWS = PLAIN.partition("\n")[2]
EXPECTED = ["Ann-Bé", "Ann-Cy", "Bé-Cy", "Cy-Di"]
NUMBERS = "1 2\n2 3\n3 1\n3 4\n"


def zipped(**members):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return packed.getvalue()


def workbook(**sheets):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(content)
    return content.getvalue()


def each_row(layout):
    return "".join(
        layout.format(*row.split(","), k=k) + "\n" for k, row in enumerate(ROWS.split(), 1)
    )


CELLS = [row.split(",") for row in PLAIN.split()]
WAYS_TO_SAVE = {
    "plain": PLAIN,
    "no header": ROWS,
    "no last newline": PLAIN.strip(),
    "byte-order mark": PLAIN.encode("utf-8-sig"),
    "utf-16": PLAIN.encode("utf-16"),
    "utf-16 unmarked": PLAIN.encode("utf-16-be"),
    "windows code page": PLAIN.encode("cp1252"),
    "decomposed accent": PLAIN.replace("é", "e\u0301", 1),
    "crlf": PLAIN.replace("\n", "\r\n"),
    "old mac": PLAIN.replace("\n", "\r"),
    "tabs": PLAIN.replace(",", "\t"),
    "spaces": PLAIN.replace(",", "   "),
    "comma and space": PLAIN.replace(",", " , "),
    "semicolons and decimal commas": each_row("{};{};0,5"),
    "excel's hint": "sep=;\n" + PLAIN.replace(",", ";"),
    "semicolon ends each line": each_row("{}\t{};"),
    "trailing delimiter": PLAIN.replace("\n", ",\n"),
    "quoted": '"Source","Target"\n' + each_row('"{}","{}"'),
    "title": "Friends, spring term\n\n" + PLAIN,
    "title and no header": "My friends in spring\n" + ROWS,
    "title over spaces": "My friends in spring\n" + each_row("{} {}"),
    "blank rows": PLAIN.replace("\n", "\n\n,\n"),
    "capitals": "SOURCE,TARGET\n" + ROWS,
    "later columns": "Id,Weight,Target,Source\n" + each_row("{k},2,{1},{0}"),
    "twin headings": "Person 1,Person 2\n" + ROWS,
    "odd headings": "who,whom,how often\n" + each_row("{},{},3"),
    "commented header": "# weight, source, target\n" + each_row("2,{},{}"),
    "comments": "# a note, with a comma\n" + ROWS + "% the end\n",
    "pandas index": ",0,1\n" + each_row("{k},{},{}"),
    "r row names": '"from" "to"\n' + each_row('"{k}" "{}" "{}"'),
    "networkx attributes": each_row("{} {} {{'weight': 2, 'colour': 'red'}}"),
    "two files joined": PLAIN + "\ufeff" + PLAIN,
    "gz": gzip.compress(PLAIN.encode()),
    "zip": zipped(**{"links.csv": PLAIN, "README.txt": "Hello", "__MACOSX/._links.csv": "x"}),
    "zip of nodes and edges": zipped(**{"nodes.csv": "id\nAnn", "edges.csv": PLAIN}),
    "xlsx": workbook(One=CELLS),
    "xlsx with margins": workbook(One=[[], [None, "Friends"], *([None, *row] for row in CELLS)]),
    "xlsx with two sheets": workbook(Nodes=[["Id", "Age"], ["Ann", 3]], Two=CELLS),
}


@pytest.mark.parametrize("way", WAYS_TO_SAVE)
def test_every_way_of_saving_reads_the_same(read, way):
    network = read(WAYS_TO_SAVE[way])
    assert links(network) == EXPECTED
    assert network.n_nodes == 4


@pytest.mark.parametrize(
    "text",
    [
        NUMBERS,
        "u v\n" + NUMBERS,
        "Karate club\nleft right\n" + NUMBERS,
        "1 2\t5\n2\t3 5\n3 1\t5\n3 4\t5\n",
        NUMBERS.replace("\n", " 0,5\n"),
        "% sym unweighted\n% 4 4 4\n" + NUMBERS.replace("\n", " 1 1199145600\n"),
        "#5 6\n" + NUMBERS,
        "Karate club, 1977\n" + NUMBERS.replace(" ", ","),
    ],
)
@pytest.mark.filterwarnings("ignore::apbema.ReadWarning")
def test_numbered_nodes(read, text):
    assert links(read(text)) == ["1-2", "1-3", "2-3", "3-4"]


def test_names_stay_as_typed(read):
    network = read('source,target\n007,7\nNA,1e3\nnull,"Lee, Ann"\n1000,#1\n')
    assert network.nodes == ["007", "7", "NA", "1e3", "null", "Lee, Ann", "1000", "#1"]
    assert noted(network, "'007' and '7'")


def test_hashtags_are_names(read):
    assert links(read("# tags\n#a,#b\n#b,#c\n")) == ["#a-#b", "#b-#c"]


def test_workbook_numbers_read_as_shown(read):
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.active.append([7, 2.0])
    book.active["A1"].number_format = "000"
    book.save(content)
    assert read(content.getvalue()).nodes == ["007", "2"]


@pytest.mark.parametrize(
    "text",
    [
        "# Directed graph: x\n# FromNodeId\tToNodeId\n1\t2\n2\t1\n",
        "% asym unweighted\n1 2\n2 1\n",
        "Source,Target,Type\n1,2,Directed\n2,1,Directed\n",
    ],
)
def test_stated_direction_counts_unless_overridden(read, text):
    assert links(read(text)) == ["1>2", "2>1"]
    assert links(read(text, directed=False)) == ["1-2"]


@pytest.mark.filterwarnings("ignore::apbema.ReadWarning")
def test_konect_bipartite_sides_stay_apart(read):
    assert links(read("% bip unweighted\n1 1\n1 2\n")) == ["L1-R1", "L1-R2"]


def test_what_was_done_is_said(read):
    network = read("source,target,weight\na,b,2\nb,a,1\nc,c,1\nc,d,0\ne,,\n")
    assert links(network) == ["a-b", "c-c"]
    assert network.nodes == list("abcde")
    for words in (
        "weights were ignored",
        "1 repeated",
        "1 self-loop",
        "weight 0",
        "'e'",
        "direction",
    ):
        assert noted(network, words)


def test_a_zero_in_another_column_is_no_weight(read):
    assert links(read("source,target,time\na,b,0\n")) == ["a-b"]


@pytest.mark.filterwarnings("ignore::apbema.ReadWarning")
def test_options_settle_what_the_file_leaves_open(read):
    text = "cat,dog\n" + ROWS
    assert noted(read(text), "--header")
    assert noted(read("4 4\n" + NUMBERS), "--header")
    assert links(read(text, header=True)) == EXPECTED
    assert "source-target" in links(read(PLAIN, header=False))
    wide = "a,b,c\n" + each_row("x,{},{}")
    assert links(read(wide, columns=("b", "C"))) == links(read(wide, columns=(2, 3), header=True))
    assert read("Аня,Боря\n".encode("cp1251"), encoding="cp1251").nodes == ["Аня", "Боря"]
    assert links(read(workbook(A=[["x", "y"]], B=[["p", "q"]]), sheet="B")) == ["p-q"]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "is empty"),
        ("# only a comment\n", "only comments"),
        ("source,target\n", "header but no links"),
        ("1 5 6 7\n2 5 6\n3 7\n", "from 2 to 4 columns"),
        ("a\nb\nc\n", "no row has two columns"),
        (PLAIN + "Di\n", "line 6: a link needs two nodes"),
        ("a b\nb c\nNew York c\nc a\n", "line 3 has 3 columns"),
        ('a,b\nb,"c\nc,d\nd,e\n', "line 2: a quote is not closed"),
        ("who,whom,where,weight\n" + each_row("{},{},Rome,1"), "which of the columns"),
        (ROWS.encode() * 3 + b"Cy,\xe9\n", "line 13 is not"),
        (workbook(A=[["x", "y"]], B=[["p", "q"]]), "choose a sheet"),
        (zipped(**{"a.csv": PLAIN, "b.csv": PLAIN}), "a.csv, b.csv"),
        (gzip.compress(PLAIN.encode())[:-9], "damaged, cut off"),
        (zipped(a=PLAIN)[:-9], "damaged, cut off"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not text"),
        ('{"elements": []}', "JSON, but not"),
    ],
)
def test_refusals_name_the_file_and_the_cause(read, content, cause):
    with pytest.raises(InputError, match=rf"network\.txt: .*{cause}"):
        read(content)


@pytest.mark.parametrize(
    ("layout", "last", "fast"),
    [
        ("{},{}", "", True),
        ("{}\t{}\t{w}", "", True),
        ("n{} n{}", "", True),
        ("n {},n {},{w}", "", True),
        ("{},{}", "007,7\n", True),
        ("{},{}", "99999999999999999999,7\n", True),
        ("{},{}", "#5,6\n", False),
        ("{},{}", "5, 6\n", False),
        ("{},{}", "500,\n", False),
        ("{},{}", '"5",6\n', False),
    ],
)
@pytest.mark.filterwarnings("ignore::apbema.ReadWarning")
def test_fast_paths_read_what_the_careful_reader_does(read, monkeypatch, layout, last, fast):
    rows = np.random.default_rng(0).integers(90, size=(300, 3))
    text = "".join(layout.format(a, b, w=w % 3) + "\n" for a, b, w in rows) + last
    monkeypatch.setattr(plain_edges, "_BLOCK", 500)
    outcomes, read_plain = [], edge_list.read_plain
    monkeypatch.setattr(
        edge_list, "read_plain", lambda *a: outcomes.append(read_plain(*a)) or outcomes[0]
    )
    quick = read(text)
    monkeypatch.setattr(edge_list, "read_plain", lambda *_: None)
    careful = read(text)
    assert outcomes[0] == fast
    assert (links(quick), set(quick.nodes)) == (links(careful), set(careful.nodes))
