"""Reading as a user does who answers our questions."""

import ast
import io
import re
import warnings

from apbema import InputError, ReadWarning, read_network


def offers(error):
    """For each question in the message, the options of each reading."""
    questions = []
    for line in str(error).split("\n"):
        if not line.startswith("  if "):
            questions.append([])
        elif "=X" not in (arguments := line.rpartition("  (")[2]):
            call = ast.parse(f"f({arguments}", mode="eval").body
            questions[-1].append({each.arg: ast.literal_eval(each.value) for each in call.keywords})
    return questions


def flags(error):
    return re.findall(r"(?m)^  if .*?: (--.*)  \(", str(error))


def outcome(content, **options):
    """The network, or the error."""
    if isinstance(content, str | bytes):
        content = io.BytesIO(content.encode() if isinstance(content, str) else content)
    try:
        with warnings.catch_warnings(action="ignore", category=ReadWarning):
            return read_network(content, **options)
    except InputError as error:
        return error


def reachable(content, depth=3, **options):
    """Every network to which the offered options lead."""
    found = outcome(content, **options)
    if not isinstance(found, InputError):
        yield found
    elif depth:
        for more in offers(found)[0]:
            yield from reachable(content, depth - 1, **options | more)
