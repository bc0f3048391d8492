"""The known groups of a network's nodes, from a file of their own or from a node attribute."""

import re
import warnings
from collections import Counter

from apbema.errors import InputError, ReadWarning
from apbema.files import PathLike
from apbema.formats.label_layouts import Labels, read_layout
from apbema.formats.opening import name_of, naming
from apbema.formats.side_tables import side_table, spelling_in
from apbema.inputs.headings import heading
from apbema.inputs.questions import ask
from apbema.inputs.tables.cells import MISSING, as_whole_numbers
from apbema.inputs.tables.layouts import SPREADSHEET_ERROR
from apbema.inputs.tables.names import evened_case
from apbema.network import Network
from apbema.plurals import counted

_NO_LABEL = (*MISSING, "-", "-1")
_SEPARATORS = re.compile(r"[\s,;|/\[\](){}']+")
# Fewer nodes than this may each have a label of their own by chance.
_FEW_NODES = 4


def read_labels(
    path: PathLike,
    network: Network,
    encoding: str | None = None,
    notes: list[str] | None = None,
    label_column: str | None = None,
    case: str | None = None,
) -> dict[str, str]:
    """Known groups by node. Nodes that the network lacks are kept.

    The file is a table of nodes, or has a group on each line, or a label on each line.
    `label_column` holds the groups, by heading or by number from 1. What was assumed is added to
    `notes`.
    """
    notes = [] if notes is None else notes
    nodes, sides = set(network.nodes), _sides(network)
    by_id = {about["id"]: str(node) for node, about in network.attributes.items()}
    names = {*map(str, nodes), *by_id, *(name for side in sides.values() for name in side)}
    with naming(path):
        table = side_table(path, encoding, notes)
        table.words.items[:] = map(spelling_in(network, case), table.words.items)
        labels = read_layout(table, names, network, label_column)
        given = labels.by_node.keys()
        if len(given & by_id.keys()) > len(given & nodes):
            labels.by_node = {by_id.get(key, key): group for key, group in labels.by_node.items()}
        elif sides and nodes.isdisjoint(given):
            _put_on_one_side(labels, sides)
        if nodes.isdisjoint(labels.by_node):
            raise InputError(f"it labels none of the network's nodes, such as {network.nodes[0]!r}")
        questions: list[str] = []
        unmatched = [name for name in labels.by_node if name not in nodes]
        unlabelled = {str(node).casefold(): str(node) for node in nodes - labels.by_node.keys()}
        twins = [x for name in unmatched for x in (name, unlabelled.get(name.casefold(), name))]
        evened_case(twins, case, questions, "node")
        _check_groups(labels, label_column is not None, case, questions)
    notes += labels.notes
    for warning in labels.warnings:
        warnings.warn(f"{name_of(path)}: {warning}", ReadWarning, stacklevel=2)
    return labels.by_node


def labels_in_network(network: Network, attribute: str, case: str | None = None) -> dict[str, str]:
    """Known groups by node, from an attribute of the nodes in the network's own file."""
    keys = {heading(key): key for about in network.attributes.values() for key in about}
    if (key := keys.get(heading(attribute))) is None:
        others = f"they have {', '.join(keys.values())}" if keys else "give a table with --labels"
        raise InputError(f"the network's nodes have no attribute {attribute!r}; {others}")
    about = network.attributes.items()
    labels = Labels({str(node): each[key] for node, each in about if each.get(key)})
    _check_groups(labels, True, case, [])
    for warning in labels.warnings:
        warnings.warn(f"the attribute {key!r}: {warning}", ReadWarning, stacklevel=2)
    return labels.by_node


def _sides(network: Network) -> dict[str, set[str]]:
    """Of a bipartite network: by the prefix that each side was given, its names without it."""
    names = list(map(str, network.nodes)) if network.side_prefixes else []
    return {
        prefix: {name.removeprefix(prefix) for name in names if name.startswith(prefix)}
        for prefix in network.side_prefixes
    }


def _put_on_one_side(labels: Labels, sides: dict[str, set[str]]) -> None:
    """The file names its nodes without their prefix, so find the side that it means."""
    given = labels.by_node.keys()

    def merit(prefix: str) -> tuple[bool, int, bool]:
        is_headed_so = heading(prefix) == heading(labels.node_heading)
        return is_headed_so, len(given & sides[prefix]), given == sides[prefix]

    other, side = sorted(sides, key=merit)
    if not any(merit(side)[:2]):
        return
    if merit(side) == merit(other):
        first, second = (f"{prefix}{next(iter(given))}" for prefix in sides)
        raise InputError(
            f"which side does it label? Write its nodes in full, as {first!r} or {second!r}"
        )
    labels.by_node = {side + name: group for name, group in labels.by_node.items()}
    labels.notes.append(f"it labels the side whose names begin with {side!r}")


def _check_groups(labels: Labels, was_chosen: bool, case: str | None, questions: list[str]) -> None:
    """Take out the labels that are no groups."""
    groups = as_whole_numbers(list(labels.by_node.values()))
    groups = evened_case(
        [x.upper() if x.lower() in MISSING else x for x in groups], case, questions, "group"
    )
    labels.by_node = dict(zip(labels.by_node, groups, strict=True))
    ask(questions)
    sizes = Counter(labels.by_node.values())
    missing = {
        label for label in sizes if label.lower() in _NO_LABEL or SPREADSHEET_ERROR.match(label)
    }
    # −1 usually means "no group", but not beside +1 alone, or beside other negative labels.
    are_signs = sizes.keys() in ({"-1", "1"}, {"-1", "+1"})
    if are_signs or any(re.fullmatch(r"-\d+", label) for label in sizes.keys() - missing):
        missing -= {"-1"}
    if missing:
        labels.warnings.append(
            f"{counted(sum(sizes[label] for label in missing), 'node')} with the label "
            f"{min(missing)!r} read as unlabelled; if that is a group, rename it"
        )
    overlapping = {label for label in sizes if _names_several(label, sizes)}
    if overlapping:
        example = next(node for node, label in labels.by_node.items() if label in overlapping)
        labels.leave_out_overlap(sum(sizes[label] for label in overlapping), example)
    left_out = missing | overlapping
    labels.by_node = {
        node: label for node, label in labels.by_node.items() if label not in left_out
    }

    count, n_groups = len(labels.by_node), len(sizes) - len(left_out)
    if not count:
        raise InputError("it gives no node exactly one group")
    if count >= _FEW_NODES and n_groups > 0.8 * count:
        problem = (
            f"{count} nodes have {n_groups} different labels, which look like names, not groups; "
            "choose the groups with --label-column"
        )
        if n_groups == count and not was_chosen:
            raise InputError(problem)
        labels.warnings.append(problem)
    elif count >= _FEW_NODES and n_groups == 1:
        labels.warnings.append("all labelled nodes are in one group, so the scores say nothing")


def _names_several(label: str, sizes: Counter[str]) -> bool:
    """As "1 2" does, where other nodes have the labels 1 and 2."""
    parts = set(filter(None, _SEPARATORS.split(label)))
    if len(parts) < 2:
        return False
    is_one_number = label.replace(",", "", 1).isdecimal()  # such as 1,5
    if all(part.isdecimal() for part in parts) and not is_one_number:
        return label.startswith(("[", "(", "{")) or any(map(str.isdecimal, sizes))
    return parts <= sizes.keys()
