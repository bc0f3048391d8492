"""From a path to its content: unpacking and decoding, the same for every format."""

import codecs
import gzip
import io
import re
import unicodedata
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

File = PathLike | IO[Any]


@dataclass
class Source:
    """The bytes inside any wrappers, and the innermost name."""

    name: str
    data: bytes
    notes: list[str] = field(default_factory=list)
    node_table: bytes = b""
    """The nodes.csv of the same archive."""
    was_text: bool = False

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
        return Source(name, content.encode(errors="surrogateescape"), was_text=True)
    source = Source(name, content)
    del content
    packed = len(source.data)
    try:
        for _ in range(limits.MAX_WRAPPERS + 1):
            if source.data.startswith(b"\x1f\x8b"):
                source.name = re.sub(r"(?i)\.gz$", "", source.name)
                source.data = _gunzip(source.data, packed)
                continue
            is_zip = source.data.startswith((b"PK\3\4", b"PK\5\6"))
            was_unzipped = is_zip and _unzip(source, packed)
            if not was_unzipped:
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


def decode(source: Source, encoding: str | None = None) -> str:
    """The text, with \\n ending each line."""
    data = source.data
    for magic, kind in _OTHER_KINDS.items():
        if data.startswith(magic):
            raise InputError(f"it is {kind}")
    if data[257:262] == b"ustar":
        raise InputError("it is a tar archive; unpack it first")
    encoding = "utf-8" if source.was_text else encoding or _marked_encoding(data)
    try:
        text = data.decode(encoding) if encoding else _decode_unmarked(source)
    except LookupError:
        raise InputError(f"the encoding {encoding!r} is unknown") from None
    except UnicodeDecodeError as error:
        raise InputError(
            f"byte {error.start} is not valid {encoding or 'UTF-8 or Windows-1252'}; "
            "name the right one with --encoding"
        ) from None
    # Byte-order marks turn up in the middle of files that were joined.
    text = text.replace("\ufeff", "").replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a\0")
    if "\0" in text or re.search(r"[\x01-\x08\x0e-\x19]", text[:10_000]):
        raise InputError("it is not text, or any other format that apbema reads")
    if not text or text.isspace():
        raise InputError("it is empty")
    return as_it_looks(text)


def as_it_looks(text: str) -> str:
    """One spelling for what no reader could tell apart: accents, and no-break spaces."""
    return unicodedata.normalize("NFC", text).replace("\xa0", " ")


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # In UTF-16 without a mark, every other byte of Latin text is 0.
    head = data[:2000]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 8 + 4 * min(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    declared = re.match(rb"\s*<\?xml[^>]*encoding=[\"'](?!(?i:utf))([\w-]+)", head)
    return declared[1].decode() if declared else None


def _decode_unmarked(source: Source) -> str:
    try:
        return source.data.decode("utf-8")
    except UnicodeDecodeError as error:
        sample = source.data[:_CHUNK].decode("utf-8", "replace")
        broken = sample.count("\ufffd")
        if len(re.findall(r"[^\x00-\x7f]", sample)) > 3 * broken:
            line = source.data.count(b"\n", 0, error.start) + 1
            raise InputError(
                f"it is mostly UTF-8, but line {line} is not; mend that line, or use --encoding"
            ) from None
        text = source.data.decode("cp1252")
    source.notes.append("not UTF-8, so read as Windows-1252; if names look wrong, use --encoding")
    return text
