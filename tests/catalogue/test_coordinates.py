import gzip
import http.server
import os
import re
import sys
import threading

import pytest

from ttpkit import InputError
from ttpkit.catalogue import downloads

CITIES = ["1.5\t2", "3\t4e+01", "5\t6"]
TSP = b"NAME : toy3\nNODE_COORD_SECTION\n 1 1.5 2\n 2 3 4e+01\n 3 5 6\nEOF\n"
ANSWERS = {
    "good": (200, gzip.compress(TSP), 0),
    "plain": (200, TSP, 0),
    "long": (200, TSP + b"\n" * 10_000, 1),
    "cut": (200, gzip.compress(TSP)[:30], 40),
    "cut-plain": (200, TSP[:50], 40),
    "corrupt": (200, TSP.replace(b"1.5", b"1.6"), 0),
    "page": (200, b"<html>Please sign in</html>", 0),
    "absent": (404, b"no", 0),
    "tour": (200, b"NAME : toy3\nTOUR_SECTION\n1\n3\n2\n-1\nEOF\n", 0),
    "bomb": (200, gzip.compress(bytes(2**25)), 0),
}


class Mirror(http.server.BaseHTTPRequestHandler):
    def do_GET(self):
        status, body, missing = ANSWERS[self.path.split("/")[1]]
        self.send_response(status)
        self.send_header("Content-Length", str(len(body) + missing))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *arguments):
        pass


@pytest.fixture
def mirrors(tmp_path, monkeypatch):
    """Pin a made-up base, empty every other source, and serve it on loopback."""
    pin = {"base": "toy3", "in_wheel": "no", "sha256": downloads.checksum(CITIES)}
    monkeypatch.setattr(downloads, "rows", lambda table: [pin])
    monkeypatch.setenv("TTPKIT_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("TTPKIT_DATA", str(tmp_path / "data"))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with http.server.HTTPServer(("127.0.0.1", 0), Mirror) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        address = f"http://127.0.0.1:{server.server_port}"
        yield lambda *kinds: monkeypatch.setenv(
            "TTPKIT_MIRRORS", " ".join(f"{address}/{k}/{{base}}" for k in kinds)
        )
        server.shutdown()


@pytest.mark.parametrize("kind", ["cut", "cut-plain", "corrupt", "page", "absent", "bomb"])
def test_a_bad_download_leaves_no_file_and_says_where_to_put_one(mirrors, tmp_path, kind):
    mirrors(kind)
    with pytest.raises(InputError, match=rf"toy3.tsp.*/{kind}/.*put it in {tmp_path}"):
        downloads.coordinates("toy3")
    assert not [path for path in tmp_path.rglob("*") if path.is_file()]


@pytest.mark.parametrize("kind", ["good", "plain"])
def test_the_next_mirror_is_tried_and_its_file_cached(mirrors, kind):
    mirrors("absent", "corrupt", kind)
    assert downloads.coordinates("toy3") == CITIES
    mirrors()
    assert downloads.coordinates("toy3") == CITIES


def test_a_download_ends_at_the_limit(mirrors, monkeypatch):
    monkeypatch.setattr(downloads, "_MAX_BYTES", 2000)
    mirrors("long")
    with pytest.raises(InputError, match="more than the limit of 2,000 bytes"):
        downloads.coordinates("toy3")


def test_each_download_is_announced_on_standard_error(mirrors, capsys):
    mirrors("absent", "good")
    downloads.coordinates("toy3")
    printed = capsys.readouterr()
    assert re.fullmatch("Downloading .*/absent/toy3\nDownloading .*/good/toy3\n", printed.err)
    assert not printed.out
    downloads.coordinates("toy3")
    assert not capsys.readouterr().err


def test_a_stored_tour_is_downloaded_against_its_checksum_and_then_cached(mirrors, monkeypatch):
    pin = {"base": "toy3", "sha256": downloads.checksum(["1", "3", "2"])}
    monkeypatch.setattr(downloads, "rows", lambda table: [pin])

    def tour_from(*kinds):
        mirrors(*kinds)
        monkeypatch.setenv("TTPKIT_TOUR_MIRRORS", os.environ["TTPKIT_MIRRORS"])
        return downloads.stored_tour("toy3").tolist()

    with pytest.raises(InputError, match="wrong checksum"):
        tour_from("plain")
    assert tour_from("page", "tour") == tour_from() == [0, 2, 1]


def test_the_copy_on_github_is_tried_before_heidelberg(tmp_path, monkeypatch):
    monkeypatch.delenv("TTPKIT_DATA", raising=False)
    monkeypatch.delenv("TTPKIT_MIRRORS")
    tried = []
    monkeypatch.setattr(downloads, "genuine_copy", lambda *given: tried.extend(given[2]) or "")
    downloads.coordinates("a280")
    index, first, second = tried
    assert "index" in index and "github" in first and "heidelberg" in second


@pytest.mark.parametrize(
    ("name", "script", "cause"),
    [
        ("other", "", "there is no pip"),
        ("pip", "sys.exit('no route')", "pip could not download .* no route"),
        ("pip3", "sys.stderr.buffer.write(b'd\\xe9faut')", "pip could not download .*faut"),
        ("pip3", "open(sys.argv[-2] + '/a.whl', 'w')", "has the wrong checksum"),
        ("pip3", "time.sleep(60)", "pip did not download"),
    ],
    ids=["absent", "failing", "latin-1", "wrong-wheel", "hanging"],
)
def test_a_base_of_the_wheel_comes_from_the_web_when_pip_cannot_get_it(
    mirrors, tmp_path, monkeypatch, name, script, cause
):
    downloads.rows("coordinate_sha256")[0]["in_wheel"] = "yes"
    (tmp_path / "fake.py").write_text(f"import sys, time; {script}")
    (tmp_path / name).write_text(f'#!/bin/sh\nexec "{sys.executable}" "{tmp_path}/fake.py" "$@"')
    (tmp_path / name).chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setitem(sys.modules, "pip", None)
    if "sleep" in script:
        monkeypatch.setattr(downloads, "_PIP_TIMEOUT", 0.1)
    mirrors()
    with pytest.raises(InputError, match=f"the package index: .*{cause}.*put it in"):
        downloads.coordinates("toy3")
    mirrors("good")
    assert downloads.coordinates("toy3") == CITIES


def test_the_users_folder_is_searched_recursively_and_checked(mirrors, tmp_path):
    mirrors()
    (path := tmp_path / "data/deep/er/toy3.tsp").parent.mkdir(parents=True)
    path.write_bytes(TSP)
    assert downloads.coordinates("toy3") == CITIES
    path.write_bytes(TSP.replace(b"5 6", b"5 7"))
    with pytest.raises(InputError, match="wrong checksum"):
        downloads.coordinates("toy3")


def test_the_package_index_supplies_the_small_bases(tmp_path, monkeypatch):
    monkeypatch.setenv("TTPKIT_CACHE", str(tmp_path))
    monkeypatch.delenv("TTPKIT_DATA", raising=False)
    assert downloads.coordinates("eil51")[0] == "37\t52"
