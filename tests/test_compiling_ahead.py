import gc
import time

import pytest

from ttpkit.compiling import ahead


@pytest.fixture
def module(tmp_path, monkeypatch):
    """A module that leaves a line in a file, and then would run for a minute."""
    log = tmp_path / "log"
    (tmp_path / "helper.py").write_text(
        f"import time\nprint('ran', file=open({str(log)!r}, 'a'), flush=True)\ntime.sleep(60)\n"
    )
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setenv("TTPKIT_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(ahead, "_mark", lambda module: "kernels/ahead/mark")
    monkeypatch.setattr(ahead, "_has_idle_core", lambda: True)
    return log


def test_a_module_runs_once_for_a_cache_and_ends_with_the_block(module, monkeypatch):
    started, plain = [], ahead.subprocess.Popen
    monkeypatch.setattr(
        ahead.subprocess, "Popen", lambda *a, **k: started.append(plain(*a, **k)) or started[-1]
    )
    with pytest.raises(KeyboardInterrupt), ahead.compiling_ahead("helper"):
        while not module.exists() and started[0].poll() is None:
            time.sleep(0.01)
        raise KeyboardInterrupt
    with ahead.compiling_ahead("helper"):
        assert gc.isenabled()
    assert module.exists()
    assert len(started) == 1 and started[0].returncode not in (None, 0)


def test_a_python_that_cannot_be_started_costs_nothing(module, monkeypatch):
    monkeypatch.setattr(ahead.sys, "executable", str(module.with_name("missing")))
    with ahead.compiling_ahead("helper"):
        assert not gc.isenabled()
    assert gc.isenabled() and not module.exists()


def test_tandems_helper_compiles_only_what_a_search_needs():
    import ttpkit
    from ttpkit.tandem import ahead as helper

    kernels = (helper.paired_cuts, helper.nearby_cuts, helper.shuffle, helper.commit)
    helper.compile_kernels()
    ttpkit.solve("eil51_n50_uncorr_01", iterations=1)
    assert [len(kernel.signatures) for kernel in kernels] == [1, 1, 1, 1]
