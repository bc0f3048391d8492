"""What a fit tells its user: warnings, and notes that go into `FitResult.notes`."""

from typing import NamedTuple


class Message(NamedTuple):
    text: str
    is_warning: bool


def warning(text: str) -> Message:
    return Message(text, is_warning=True)


def note(text: str) -> Message:
    return Message(text, is_warning=False)
