"""The three real networks: downloaded and checked, or else taken from the snapshot."""

import hashlib
import io
import logging
import time
from http.client import HTTPException
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from apbema.datasets.downloads import download, pause_before_retry
from apbema.errors import InputError
from apbema.files import PathLike, write_json, write_rows
from apbema.formats.reader import read_network
from apbema.network import Network
from apbema.sharing import public, public_address

# After this many time-outs in one run, there is a firewall, and nothing more is tried.
_MOST_STALLS = 2

log = logging.getLogger(__name__)


def link_names(network: Network) -> list[tuple[str, str]]:
    """The links by name, in an order that does not depend on the file."""
    network = network.sorted_by_name()
    endpoints = sorted(zip(*network.links(), strict=True))
    return [(str(network.nodes[i]), str(network.nodes[j])) for i, j in endpoints]


def fingerprint(network: Network) -> str:
    """SHA-256 of the nodes and links, so that repacking or reordering a file does not change it."""
    lines = [*sorted(map(str, network.nodes)), *map("\t".join, link_names(network))]
    return hashlib.sha256("\n".join(lines).encode()).hexdigest()


def fetch(
    source: dict[str, Any],
    snapshot: PathLike,
    links: PathLike,
    provenance: PathLike,
    offline: bool,
    stalled_hosts: PathLike | None = None,
) -> None:
    """Write the network's links, and where they came from.

    `source` holds urls, fingerprint, timeout and retries. The jobs of a run tell each other in the
    file `stalled_hosts` whom not to wait for.
    """
    failures: list[dict[str, str]] = []
    downloaded = None if offline else _download_any(source, failures, stalled_hosts)
    origin, network = downloaded or ("snapshot", _read_snapshot(snapshot, source, offline))
    write_rows(links, ["source", "target"], link_names(network))
    about = {"source": origin, "offline": offline, "failed_attempts": failures}
    sizes = {"nodes": network.n_nodes, "links": network.n_links}
    write_json(provenance, about | sizes | {"fingerprint": source["fingerprint"]})


def _download_any(
    source: dict[str, Any], failures: list[dict[str, str]], stalled_hosts: PathLike | None
) -> tuple[str, Network] | None:
    """The first address that works, and its network. Every other attempt goes into `failures`."""
    record = Path(stalled_hosts) if stalled_hosts else None
    stalled_earlier = set[str]()
    if record and record.exists():
        stalled_earlier = set(record.read_text("utf-8").split())
    stalls = len(stalled_earlier)
    for url in source["urls"]:
        shown = public_address(url)
        host = urlsplit(shown).netloc
        if host in stalled_earlier or stalls >= _MOST_STALLS:
            cause = "not tried, since earlier requests timed out"
            failures.append({"url": shown, "cause": cause})
            continue
        outcome = _try_address(url, source, failures)
        if isinstance(outcome, Network):
            return shown, outcome
        if isinstance(outcome, TimeoutError):
            stalls += 1
            if record:
                with record.open("a", encoding="utf-8") as file:
                    file.write(f"{host}\n")
    return None


def _read_snapshot(snapshot: PathLike, source: dict[str, Any], offline: bool) -> Network:
    network = read_network(snapshot)
    if fingerprint(network) != source["fingerprint"]:
        raise InputError(f"{Path(snapshot)} does not have the fingerprint that the config pins")
    reason = "no address worked. To skip the downloads, add --config offline=true"
    if offline:
        reason = "offline is set"
    log.warning(f"Using data/snapshot/{Path(snapshot).name}, since {reason}.")
    return network


def _try_address(
    url: str, source: dict[str, Any], failures: list[dict[str, str]]
) -> Network | Exception:
    """The network, or the last failure."""
    retries = source["retries"]
    while True:
        try:
            return _read_archive(download(url, source["timeout"]), source["fingerprint"])
        except (OSError, HTTPException, ValueError) as error:
            cause = public(str(error).replace(urlsplit(url).query, "")) or type(error).__name__
            failures.append({"url": public_address(url), "cause": cause})
            log.warning(f"Could not use {public_address(url)}: {cause}")
            if not retries or (pause := pause_before_retry(error)) is None:
                return error
        retries -= 1
        time.sleep(pause)


def _read_archive(content: bytes, pinned: str) -> Network:
    if content.lstrip().lower().startswith((b"<!doctype html", b"<html")):
        raise InputError("the answer is a web page, not an archive")
    try:
        network = read_network(io.BytesIO(content), directed=False)
    except InputError as error:  # perhaps cut off on its way, so worth another attempt
        raise ConnectionError(str(error).partition(": ")[2]) from None
    if fingerprint(network) != pinned:
        raise InputError("its nodes and links differ from the pinned fingerprint")
    return network
