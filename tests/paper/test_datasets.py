"""Downloads, against a server on loopback."""

import io
import json
import threading
import zipfile
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import networkx as nx
import pytest

from apbema import InputError
from apbema.datasets.fetch import fetch, fingerprint
from apbema.files import read_yaml
from tests.samples import ROOT, SNAPSHOT, real

SOURCES = read_yaml(ROOT / "config.yaml")["sources"]


def archive(graph):
    packed = io.BytesIO()
    nodes = "".join(f"node [ id {node + 1} ]\n" for node in graph)
    edges = "".join(f"edge [ source {b + 1} target {a + 1} ]\n" for a, b in graph.edges)
    with zipfile.ZipFile(packed, "w") as file:
        file.writestr("karate.gml", f"graph [\n{nodes}{edges}]")
        file.writestr("karate.txt", "About this file")
    return packed.getvalue()


def as_netzschleuder_packs(network, name_column):
    """Links go by row number, and the names are in a table of their own."""
    packed = io.BytesIO()
    nodes = "".join(f'{k},{name},1,"array([0.5, -1.])"\n' for k, name in enumerate(network.nodes))
    edges = "".join(f"{j},{i}\n" for i, j in zip(*network.links(), strict=True))
    with zipfile.ZipFile(packed, "w") as file:
        file.writestr("edges.csv", f"# source, target\n{edges}")
        file.writestr("nodes.csv", f"# index, {name_column}, groups, _pos\n{nodes}")
        file.writestr("gprops.csv", "# prop_name, value\nname,any\n")
    return packed.getvalue()


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests.append((self.path, self.headers["User-Agent"]))
        if "token" in self.path and self.headers["Authorization"] != "Basic YW5uOnNlY3JldA==":
            return self.send_error(401)
        graph = nx.karate_club_graph()
        if self.path == "/changed":
            graph.remove_edge(0, 1)
        body = b"<!DOCTYPE html><p>Sign in" if self.path == "/html" else archive(graph)
        if self.path.endswith(".csv.zip"):
            name = self.path[1:].removesuffix(".csv.zip")
            body = as_netzschleuder_packs(real(name), "name" if name == "karate" else "label")
        if self.path == "/forbidden" or (self.path == "/flaky" and len(self.server.requests) == 1):
            return self.send_error(403)
        if self.path == "/gone":
            return self.send_error(404)
        if self.path.startswith("/busy") and len(self.server.requests) == 1:
            self.send_response(503)
            self.send_header("Retry-After", self.path.removeprefix("/busy"))
            return self.end_headers()
        if self.path.startswith("/detour") and not self.server.closing.wait(0.2):
            self.send_response(302)
            self.send_header("Location", "/good" if self.path.endswith("...") else self.path + ".")
            return self.end_headers()
        if self.path == "/slow-headers":
            with suppress(OSError):
                self.wfile.write(b"HTTP/1.0 200 OK\r\nServer: ")
                while not self.server.closing.wait(0.05):
                    self.wfile.write(b"x")
            return None
        if self.path == "/stall":
            return self.server.closing.wait(30)
        self.send_response(200)
        if self.path != "/cut-unannounced":
            self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        with suppress(OSError):
            while self.path == "/trickle" and not self.server.closing.wait(0.05):
                self.wfile.write(b"P")
            self.wfile.write(body[:300] if self.path.startswith("/cut") else body)

    def log_message(self, *_):
        pass


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.requests, server.closing = [], threading.Event()
        server.url = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield server
        server.closing.set()
        server.shutdown()


@pytest.fixture
def fetched(server, tmp_path):
    """Fetch from these paths, check that the links are the snapshot's, and give the provenance."""

    def fetched(*paths, offline=False, retries=0, name="karate", snapshot=None):
        snapshot = snapshot or SNAPSHOT / f"{name}-links.csv"
        urls = [f"{server.url}/{path}" for path in paths]
        timeout = 0.3 if {"stall", "trickle", "detour", "slow-headers"} & set(paths) else 20
        source = SOURCES[name] | {"urls": urls, "timeout": timeout, "retries": retries}
        fetch(
            source,
            snapshot,
            tmp_path / "links.csv",
            tmp_path / "origin.json",
            offline,
            tmp_path / "stalled",
        )
        assert (tmp_path / "links.csv").read_bytes() == snapshot.read_bytes()
        return json.loads((tmp_path / "origin.json").read_text())

    return fetched


def test_credentials_reach_the_host_and_no_record(server, fetched, caplog):
    address, server.url = server.url, server.url.replace("//", "//ann:secret@")
    provenance = fetched("gone", "a?b secret", "good?token=secret")
    assert (provenance["source"], len(provenance["failed_attempts"])) == (f"{address}/good", 2)
    assert "secret" not in json.dumps(provenance) + caplog.text


def test_success(server, fetched):
    assert fetched("good", "never")["source"] == f"{server.url}/good"
    [(_, agent)] = server.requests
    assert agent.startswith("apbema/")


@pytest.mark.parametrize(
    ("path", "cause"),
    [
        ("forbidden", "403"),
        ("stall", "timed out"),
        ("trickle", "timed out"),
        ("slow-headers", "timed out"),
        ("detour", "timed out"),
        ("cut", "cut off"),
        ("cut-unannounced", "cut off"),
        ("html", "web page"),
        ("changed", "fingerprint"),
    ],
)
def test_failure_falls_back_to_the_snapshot(fetched, path, cause):
    provenance = fetched(path)
    assert provenance["source"] == "snapshot"
    assert cause in provenance["failed_attempts"][0]["cause"]


def test_mirrors_are_tried_in_order_with_retries(server, fetched):
    assert fetched("forbidden", "good", retries=1)["source"].endswith("/good")
    assert [path for path, _ in server.requests] == ["/forbidden", "/forbidden", "/good"]


@pytest.mark.parametrize("name", ["karate", "dolphins", "football"])
def test_the_second_address_is_another_site_whose_archives_we_read(fetched, name):
    first, second, *_ = SOURCES[name]["urls"]
    assert ("umich.edu" in first, "umich.edu" in second) == (True, False)
    assert fetched("forbidden", f"{name}.csv.zip", name=name)["source"].endswith(".csv.zip")


def test_a_retry_can_succeed(fetched):
    assert fetched("flaky", retries=1)["source"].endswith("/flaky")


@pytest.mark.parametrize("path", ["gone", "stall", "changed", "busy3600"])
def test_a_hopeless_address_is_not_retried(server, fetched, path):
    assert fetched(path, retries=3)["source"] == "snapshot"
    assert len(server.requests) == 1


def test_a_short_retry_after_is_heeded(fetched, monkeypatch):
    pauses = []
    monkeypatch.setattr("apbema.datasets.fetch.time.sleep", pauses.append)
    assert fetched("busy2", retries=1)["source"].endswith("/busy2")
    assert pauses == [2]


def test_a_run_waits_for_two_stalls_in_all(server, fetched):
    for _ in range(3):
        assert fetched("stall", "stall", "stall", retries=1)["source"] == "snapshot"
    assert len(server.requests) == 2


def test_offline_asks_nobody(server, fetched):
    assert fetched("good", offline=True)["source"] == "snapshot"
    assert server.requests == []


def test_an_edited_snapshot_is_refused(fetched, tmp_path):
    (tmp_path / "edited.csv").write_text((SNAPSHOT / "karate-links.csv").read_text() + "1,34\n")
    with pytest.raises(InputError, match="fingerprint"):
        fetched(offline=True, snapshot=tmp_path / "edited.csv")


@pytest.mark.parametrize(
    ("name", "size"), [("karate", (34, 78)), ("dolphins", (62, 159)), ("football", (115, 613))]
)
def test_snapshot_has_the_pinned_fingerprint(name, size):
    network = real(name)
    assert (network.n_nodes, network.n_links) == size
    assert fingerprint(network) == SOURCES[name]["fingerprint"]
