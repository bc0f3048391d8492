"""Netzschleuder links by index, and keeps names and isolated nodes in a second table."""

import csv
import io
import re

from apbema.errors import InputError
from apbema.formats.declared import name_nodes
from apbema.inputs.links import Links


def add_node_table(links: Links, text: str) -> None:
    # A backslash escapes a quote or a backslash. Any other is part of the text.
    text = re.sub(r'\\(["\\]?)', lambda found: "\\" + (found[1] or "\\"), text)
    try:
        headings, *rows = filter(None, csv.reader(io.StringIO(text), escapechar="\\"))
    except csv.Error as error:
        raise InputError(f"its nodes.csv is no table: {error}") from None
    columns = [name.strip() for name in headings[1:]]
    declared = {row[0]: dict(zip(columns, map(str.strip, row[1:]), strict=False)) for row in rows}
    if absent := [node for node in links.nodes if node not in declared]:
        raise InputError(f"a link ends at {absent[0]!r}, which its nodes.csv lacks")
    declared = {index: declared[index] for index in [*links.nodes, *declared]}
    name_nodes(links, declared, "name")
    links.notes.append("names and isolated nodes come from nodes.csv")
    if "id" not in columns:
        return
    # Its own ids take the place of the row numbers, if they are distinct.
    ids = [about.get("id", "") for about in declared.values()]
    are_distinct = all(ids) and len(set(ids)) == len(ids)
    for about, own in zip(links.attributes.values(), ids, strict=True):
        about |= {"index": about["id"], "id": own} if are_distinct else {"own_id": own}
    if not are_distinct:
        links.notes.append("the column id has gaps or repeats, so it is the attribute own_id")
