import importlib.util
from pathlib import Path

spec = importlib.util.spec_from_file_location(
    "ledger", Path(__file__).parents[1] / "benchmarks/ledger.py"
)
ledger = importlib.util.module_from_spec(spec)
spec.loader.exec_module(ledger)


def test_a_row_is_measured_again_when_the_code_or_the_peer_has_changed(tmp_path, monkeypatch):
    monkeypatch.setattr(ledger, "FOLDER", tmp_path)
    (library := tmp_path / "library").mkdir()
    monkeypatch.setattr(ledger, "LIBRARY", library)
    peer, calls = tmp_path / "peer", []
    peer.touch(0o755)

    def measure(seed):
        calls.append(seed)
        return {"value": len(calls)}

    def value(seed=0):
        return ledger.Ledger("made", str(peer)).row(measure, seed=seed)["value"]

    assert (value(), value(1), value()) == (1, 2, 1)
    peer.write_text("another version")
    assert (value(), value()) == (3, 3)
    (library / "solver.py").write_text("edited = True")
    assert value() == 4
    made = ledger.Ledger("made", str(peer))
    assert (made.table().value.tolist(), made.table(any_code=True).value.tolist()) == ([4], [2, 4])
