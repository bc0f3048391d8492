import gzip
import io
import zipfile

import numpy as np
import openpyxl
import pytest

from apbema import InputError
from apbema.formats import delimited, plain_text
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
    "footnote": PLAIN + "\nSource: a survey of the class,\n",
    "rule under the header": PLAIN.replace("\n", "\n---,---\n", 1),
    "comment after a link": each_row("{} {} # seen twice"),
    "struck out": PLAIN + "#Ann,Di\n",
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
def test_numbered_nodes(read, text):
    assert links(read(text)) == ["1-2", "1-3", "2-3", "3-4"]


def test_names_stay_as_typed(read):
    network = read('source,target\n007,7\nNA,1e3\nnull,"Lee, Ann"\n1000,#1\n', na_values="")
    assert network.nodes == ["007", "7", "NA", "1e3", "null", "Lee, Ann", "1000", "#1"]
    assert read("from,to\n1.0,1.1\n1.1,1.10\n1.10,1\n").n_nodes == 4


def test_whole_numbers_that_a_program_saved_as_floats(read):
    assert links(read("from,to\n7,8.0\n8,1e+05\n100000,7.0\n")) == ["100000-7", "100000-8", "7-8"]


def test_a_first_link_that_stands_alone_is_no_header_if_its_names_are_codes(read):
    assert read("a3f9,77c0e\n" + "".join(f"b{k}x,b{k + 1}x\n" for k in range(20))).n_links == 21


def test_hashtags_are_names(read):
    assert links(read("# tags\n#a,#b\n#b,#c\n")) == ["#a-#b", "#b-#c"]


def test_workbook_numbers_read_as_shown(read):
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.active.append([7, 2.0])
    book.active["A1"].number_format = "000"
    book.save(content)
    assert read(content.getvalue()).nodes == ["2", "007"]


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


def test_konect_bipartite_sides_stay_apart(read):
    assert links(read("% bip unweighted\n1 1\n1 2\n")) == ["L1-R1", "L1-R2"]


def test_what_was_done_is_said(read):
    network = read("source,target,weight\na,b,2\na,b,1\nc,c,1\nc,d,0\ne,,\n")
    assert links(network) == ["a-b", "c-c"]
    assert network.nodes == list("abcde")
    for words in (
        "weights were ignored",
        "1 repeated",
        "1 self-loop",
        "weight 0",
        "one name",
        "direction",
    ):
        assert noted(network, words)


def test_a_zero_in_another_column_is_no_weight(read):
    assert links(read("source,target,time\na,b,0\n")) == ["a-b"]


def test_options_settle_what_the_file_leaves_open(read):
    text = "cat,dog\n" + ROWS
    assert links(read(text, header=True)) == EXPECTED
    assert "source-target" in links(read(PLAIN, header=False))
    wide = "a,b,c\n" + each_row("x,{},{}")
    assert links(read(wide, columns=("b", "C"))) == links(read(wide, columns=(2, 3), header=True))
    assert read("Аня,Боря\n".encode("cp1251"), encoding="cp1251", header=False).nodes == [
        "Аня",
        "Боря",
    ]
    assert links(read(workbook(A=[["x", "y"]], B=[[1, 2]]), sheet="B")) == ["1-2"]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "is empty"),
        ("# only a comment\n", "only comments"),
        ("source,target\n", "header but no links"),
        ("1 5 6 7\n2 5 6\n3 7\n", "several layouts fit"),
        ("a\nb\nc\n", "no row has two columns"),
        (PLAIN + "Di\n", r"line 6 \(Di\): a link needs two nodes"),
        ("a b\nb c\nNew York c\nc a\n", "line 3 .* holds a space"),
        ("from,to,n\na,b,1\nLee, Ann,b,2\nb,c,1\n", "line 3 .* more than 3 cells"),
        ('a,b\nb,"c\nc,d\nd,e\n', "line 2: a quote is not closed"),
        (ROWS.encode() * 3 + b"Cy,\xe9\n", "line 13 is not text in UTF-8.*--encoding"),
        (PLAIN.encode("utf-16-be"), "not text in UTF-8.*--encoding"),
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
    ("layout", "last", "is_quick"),
    [
        ("{},{}", "", True),
        ("{}\t{}\t{w}", "", True),
        ("  n{} \t n{}", "\n\n", True),
        ("a rather long name {},é {},{w}", "", True),
        ('"n{}","n{}"', "n1,n2", True),
        ("{},{}", "007,7\n0,00\n12345678,123456789\n99999999999999999999,-7\n1:,1/\n", True),
        ("{},{}", "#5,6\n", True),
        ("{},{}", "500, 6\n501,\n,\n", True),
        ("{},{}", '"Lee, Ann",6\n', False),
        ("{},{}", f"{'long' * 99},6\n", False),
    ],
)
def test_the_quick_path_reads_what_the_careful_one_does(read, monkeypatch, layout, last, is_quick):
    rows = np.random.default_rng(0).integers(900, size=(300, 3))
    text = "".join(layout.format(a, b, w=w % 3 + 1) + "\n" for a, b, w in rows) + last
    careful = read(text, header=False)
    monkeypatch.setattr(plain_text, "_BLOCK", 500)
    monkeypatch.setattr(delimited, "_LARGE", 0)
    delimiter = "," if "," in layout else " "
    assert (delimited._quick_table(text, delimiter) is not None) == is_quick
    quick = read(text, header=False)
    assert quick.nodes == careful.nodes
    assert (quick.weighted_adjacency() != careful.weighted_adjacency()).nnz == 0


def test_a_byte_order_mark_overrules_the_encoding_that_is_meant_for_another_file(read):
    assert links(read(PLAIN.encode("utf-8-sig"), encoding="cp1250")) == EXPECTED


def test_networkxs_tuples_are_names(read):
    assert links(read("(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}\n")) == ["(0, 0)-(0, 1)", "(0, 1)-(1, 1)"]


def sheet_with(rows, *merged):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    for cells in merged:
        book.active.merge_cells(cells)
    book.save(content)
    return content.getvalue()


def test_a_merged_cell_stands_for_each_of_its_rows(read):
    rows = [["Friends"], ["from", "to"], ["Ann", "Bé"], [None, "Cy"], ["Cy", "Bé"], [None, "Di"]]
    assert links(read(sheet_with(rows, "A1:B1", "A3:A4", "A5:A6"))) == EXPECTED


def test_a_workbooks_errors_and_unsaved_formulas_are_asked_about(read):
    rows = [["from", "to", "met"], ["a", "b", 1], ["b", "c", 0]]
    with pytest.raises(InputError, match=r"formula has no saved value in line 4"):
        read(sheet_with([*rows, ["c", "d", "=C2*C3"]]))
    broken = sheet_with([*rows, ["c", "d", "#REF!"]])
    with pytest.raises(InputError, match=r"'#REF!', as in line 4"):
        read(broken)
    network = read(broken, na_values="#REF!")
    assert (links(network), network.unknown.nnz) == (["a-b"], 2)


@pytest.mark.parametrize(
    ("text", "options", "nodes"),
    [
        ("10,9\n2,10\n1,2\n", {}, ["1", "2", "9", "10"]),
        ("b,c\na,b\n3,a\n", {}, ["b", "c", "a", "3"]),
        (",10,9,2\n10,0,1,0\n9,1,0,1\n2,0,1,0\n", {}, ["2", "9", "10"]),
        ("10 9 2\n9 1\n2\n1\n", {}, ["1", "2", "9", "10"]),
        ("graph [ node [ id 10 ] node [ id 9 ] edge [ source 10 target 9 ] ]", {}, ["9", "10"]),
        ("id,club\n10,golf\n9,tea\n2,golf\n", {}, ["2", "9", "10", "golf", "tea"]),
        ("u,f\n10,2\n2,1\n2,2\n", {"two_mode": True}, ["u 2", "u 10", "f 1", "f 2"]),
    ],
)
def test_numbered_nodes_come_in_the_order_of_their_numbers(read, text, options, nodes):
    assert read(text, **options).nodes == nodes
