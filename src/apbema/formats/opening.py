"""From a path to its content: unpacking and decoding, the same for every format."""

import codecs
import gzip
import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath
from typing import IO, Any

from apbema.errors import InputError
from apbema.files import PathLike
from apbema.formats import limits
from apbema.inputs.tables.cells import as_it_looks

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OTHER_KINDS = {
    b"\xd0\xcf\x11\xe0": "an old Excel workbook, or an encrypted one; save it as .xlsx or CSV",
    b"BZh91AY": "a bzip2 archive; unpack it first",
    b"\xfd7zXZ": "an xz archive; unpack it first",
    b"%PDF-": "a PDF document",
}
# Which member of a zip archive is the network: the first of these that any member matches.
_LIKELY_MEMBERS = (
    r"\.(gml|graphml|gexf|net|paj|mtx)(\.gz)?$",
    r"^(?!readme).*(edge|link|^out\.)",
    r"\.(csv|tsv|xlsx)(\.gz)?$",
    r"^(?!readme|licen[cs]e)",
)
_CHUNK = 1 << 24
_NAME_THE_ENCODING = (
    "name its encoding with --encoding (encoding=), such as cp1252 for Western Europe, cp1250 for "
    "Central Europe, cp1251 for Cyrillic, or utf-16-le"
)

File = PathLike | IO[Any]


@dataclass
class Source:
    """The bytes inside any wrappers, and the innermost name."""

    name: str
    data: bytes
    notes: list[str] = field(default_factory=list)
    node_table: bytes = b""
    """The nodes.csv of the same archive."""

    @property
    def is_workbook(self) -> bool:
        return self.data.startswith(b"PK\x03\x04")  # `open_source` has unpacked any other zip


def name_of(file: File) -> str:
    return str(getattr(file, "name", "the open file") if hasattr(file, "read") else file)


@contextmanager
def naming(file: File) -> Iterator[None]:
    """Put the file's name in front of any complaint about it."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{name_of(file)}: {error}") from None


def _content(file: File) -> bytes | str:
    if hasattr(file, "read"):
        empty = file.read(0)  # text or bytes, as the file was opened
        chunks, size = [], 0
        while chunk := file.read(_CHUNK):
            size += len(chunk)
            limits.check_size(size)
            chunks.append(chunk)
        return empty.join(chunks)
    path = Path(file)
    limits.check_size(path.stat().st_size)
    if path.is_char_device():
        raise InputError("it is a device, not a file")
    return path.read_bytes()


def open_source(file: File) -> Source:
    try:
        content, name = _content(file), Path(name_of(file)).name
    except InputError:
        raise
    except (OSError, ValueError, TypeError) as error:
        raise InputError(f"it cannot be read: {getattr(error, 'strerror', '') or error}") from None
    if isinstance(content, str):
        return Source(name, content.encode("utf-8-sig", "surrogateescape"))
    source = Source(name, content)
    del content
    packed = len(source.data)
    try:
        for _ in range(limits.MAX_WRAPPERS + 1):
            if source.data.startswith(b"\x1f\x8b"):
                source.name = re.sub(r"(?i)\.gz$", "", source.name)
                source.data = _gunzip(source.data, packed)
            elif not (source.data.startswith((b"PK\3\4", b"PK\5\6")) and _unzip(source, packed)):
                return source
    except InputError:
        raise
    except (OSError, EOFError, RuntimeError, ValueError, zlib.error, zipfile.BadZipFile) as error:
        raise InputError(f"the archive is damaged, cut off or encrypted ({error})") from None
    raise InputError(f"its archives are nested past the limit of {limits.MAX_WRAPPERS}")


def _gunzip(data: bytes, packed: int) -> bytes:
    unpacked = io.BytesIO()
    with gzip.open(io.BytesIO(data)) as file:
        while chunk := file.read(_CHUNK):
            limits.check_unpacked(unpacked.tell() + len(chunk), packed)
            unpacked.write(chunk)
    return unpacked.getvalue()


def _unzip(source: Source, packed: int) -> bool:
    """Replace the source by the archive's network, unless the archive is a workbook."""
    with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
        limits.check_unpacked(sum(member.file_size for member in archive.infolist()), packed)
        if "xl/workbook.xml" in archive.namelist():
            return False
        if "mimetype" in archive.namelist():
            raise InputError("it is an OpenDocument file; save it as .xlsx or CSV")
        names = {
            member.filename: PurePosixPath(member.filename).name
            for member in archive.infolist()
            if not member.is_dir() and not re.search(r"(^|/)(\.[^/]|__MACOSX)", member.filename)
        }
        for pattern in _LIKELY_MEMBERS:
            if likely := [path for path, name in names.items() if re.search(pattern, name.lower())]:
                break
        if len(likely) != 1:
            listing = ", ".join(likely[:10]) or "none"
            raise InputError(
                f"the archive must hold one network, but its candidates are: {listing}"
            )
        if len(names) > 1:
            source.notes.append(f"read {likely[0]}, of the {len(names)} files in the archive")

        def content(path: str) -> bytes:
            with archive.open(path) as member:
                return member.read(archive.getinfo(path).file_size)  # even if the archive lies

        source.name, source.data = names[likely[0]], content(likely[0])
        if (beside := likely[0].removesuffix("edges.csv") + "nodes.csv") in names:
            source.node_table = content(beside)
    return True


def decode(data: bytes, encoding: str | None = None, remedy: str = _NAME_THE_ENCODING) -> str:
    """The text, with \\n ending each line. A byte-order mark overrules `encoding`."""
    for magic, kind in _OTHER_KINDS.items():
        if data.startswith(magic):
            raise InputError(f"it is {kind}")
    if data[257:262] == b"ustar":
        raise InputError("it is a tar archive; unpack it first")
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), encoding or "UTF-8")
    try:
        text = data.decode(encoding)
    except LookupError:
        raise InputError(f"the encoding {encoding!r} is unknown") from None
    except UnicodeDecodeError as error:
        line = len(data[: error.start + 1].splitlines())
        raise InputError(f"line {line} is not text in {encoding}; {remedy}") from None
    # Byte-order marks turn up in the middle of files that were joined.
    text = text.replace("\ufeff", "").replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a\0")
    if "\0" in text or re.search(r"[\x01-\x08\x0e-\x19]", text[:10_000]):
        raise InputError(f"it is not text in {encoding}; {remedy}")
    if not text or text.isspace():
        raise InputError("it is empty")
    return as_it_looks(text)
