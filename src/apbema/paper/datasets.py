"""The three real networks: downloaded and checked, or else taken from the snapshot."""

import hashlib
import logging
import tempfile
import time
import urllib.error
import urllib.request
from http.client import HTTPException
from pathlib import Path
from typing import Any

from apbema import __version__
from apbema.errors import InputError
from apbema.files import PathLike, write_json, write_rows
from apbema.formats.reader import read_network
from apbema.network import Network

# The host is reported to refuse Python's default user agent.
USER_AGENT = f"apbema/{__version__} (a replication of doi:10.1088/1367-2630/10/12/123023)"
_MAX_BYTES = 10 * 1024**2
_PAUSE = 0.3

log = logging.getLogger(__name__)


def link_names(network: Network) -> list[tuple[str, str]]:
    """The links by name, in an order that does not depend on the file."""
    network = network.sorted_by_name()
    ends = sorted(zip(*network.links(), strict=True))
    return [(str(network.nodes[i]), str(network.nodes[j])) for i, j in ends]


def fingerprint(network: Network) -> str:
    """SHA-256 of the nodes and links, so that repacking or reordering a file does not change it."""
    lines = [*sorted(map(str, network.nodes)), *map("\t".join, link_names(network))]
    return hashlib.sha256("\n".join(lines).encode()).hexdigest()


def fetch(
    source: dict[str, Any], snapshot: PathLike, links: PathLike, provenance: PathLike, offline: bool
) -> None:
    """Write the network's links, and where they came from.

    `source` holds urls, fingerprint, timeout and retries.
    """
    failures: list[dict[str, str]] = []
    origin, network = "snapshot", None
    for url in [] if offline else source["urls"]:
        if network := _try_address(url, source, failures):
            origin = url
            break
    if network is None:
        network = read_network(snapshot)
        if fingerprint(network) != source["fingerprint"]:
            raise InputError(f"{snapshot} does not have the fingerprint that the config pins")
        reason = "offline is set" if offline else "no address worked"
        log.warning(f"Using data/snapshot/{Path(snapshot).name}, since {reason}.")
    write_rows(links, ["source", "target"], link_names(network))
    record = {"source": origin, "offline": offline, "failed_attempts": failures}
    sizes = {"nodes": network.n_nodes, "links": network.n_links}
    write_json(provenance, record | sizes | {"fingerprint": source["fingerprint"]})


def _try_address(
    url: str, source: dict[str, Any], failures: list[dict[str, str]]
) -> Network | None:
    for attempt in range(1 + source["retries"]):
        time.sleep(_PAUSE * attempt)
        try:
            network = _read_archive(_download(url, source["timeout"]))
            if fingerprint(network) == source["fingerprint"]:
                return network
            cause = "its nodes and links differ from the pinned fingerprint"
        except (OSError, HTTPException, ValueError) as error:
            cause = str(error) or type(error).__name__
        failures.append({"url": url, "cause": cause})
        log.warning(f"Could not use {url}: {cause}")
    return None


def _download(url: str, timeout: float) -> bytes:
    deadline, content = time.monotonic() + timeout, b""
    request = urllib.request.Request(url, headers={"User-Agent": USER_AGENT})
    with urllib.request.urlopen(request, timeout=timeout) as response:
        while chunk := response.read1(1 << 16):
            content += chunk
            if time.monotonic() > deadline:  # the socket's own time-out lets a trickle go on
                raise TimeoutError("timed out")
            if len(content) > _MAX_BYTES:
                raise InputError("the answer is far too large")
        if response.length:
            raise InputError(f"the answer was cut off after {len(content)} bytes")
    return content


def _read_archive(content: bytes) -> Network:
    if content.lstrip().lower().startswith((b"<!doctype html", b"<html")):
        raise InputError("the answer is a web page, not an archive")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "download")
        path.write_bytes(content)
        try:
            return read_network(path, directed=False)
        except InputError as error:
            raise InputError(str(error).removeprefix(f"{path}: ")) from None
