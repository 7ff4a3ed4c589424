"""A sweep's file: whole after any stop, resumed only by the same sweep, and never replaced unasked."""

import os
import random
import signal
import subprocess
import sys
import time
from pathlib import Path

import h5py
import numpy as np
import psutil
import pytest

from hxsim import InputError, load_case, load_result, rate, storage
from hxsim.report.figures import plot
from hxsim.results import growing_file
from hxsim.studies.sweeps import store, sweep

LENGTH = "exchanger.length"
GRID = {LENGTH: "1:8 m:300", "exchanger.shell_diameter": "9 mm,14 mm"}  # every other point fails
LONG = {"hypercube": {LENGTH: "1:8 m"}, "samples": 1_000_000}

posix = pytest.mark.skipif(os.name != "posix", reason="needs signals and resource limits")


@pytest.fixture
def case(cases):
    return load_case(cases / "condenser.toml")


@pytest.fixture
def path(tmp_path, monkeypatch):
    monkeypatch.setattr(store, "SAVE_EVERY", 0.0)
    monkeypatch.setattr(growing_file, "COPYING_SHARE", np.inf)
    return tmp_path / "sweep.h5"


def stop_after(points):
    def progress(done, total):
        if done >= points:
            raise KeyboardInterrupt

    return progress


def unfinished(case, path, points=30, **options):
    with pytest.raises(KeyboardInterrupt) as stop:
        sweep(case, grid=GRID, output=path, progress=stop_after(points), **options)
    return stop.value


def assert_same(study, wanted):
    assert study.rows() == wanted.rows()
    for part in ("settings", "findings", "warnings", "references", "headline", "case"):
        assert getattr(study, part) == getattr(wanted, part)


def assert_whole_and_unfinished(case, path):
    study = load_result(path)
    assert "unfinished" in study.warnings[0] and len(study) == study.settings["done"]
    assert (study["length"] == study[LENGTH]).all()
    assert study["duty"][-1] == rate(case.replace({LENGTH: study[LENGTH][-1]})).summary.duty
    with h5py.File(path) as file:
        assert file["table"].attrs["finished"] == 0
        assert file["table/row_index"][:].tolist() == list(range(len(study)))
    return study


def start_long_sweep(cases, path, before=""):
    """The command, saving after every chunk so that it is nearly always in the middle of a write."""
    script = f"from hxsim.studies.sweeps import store; store.SAVE_EVERY = 0; {before}\n"
    script += "from hxsim.results import growing_file; growing_file.COPYING_SHARE = 1\n"
    script += "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)\n"
    script += "from hxsim.studies.sweeps import workers; workers.Cores.chunk_seconds = 0.005\n"
    script += "from hxsim.cli import main; main()"
    arguments = ["sweep", cases / "condenser.toml", f"--hypercube={LENGTH}=1:8 m", "--samples=1000000"]
    command = [sys.executable, "-c", script, *arguments, "--workers=2", "-o", path, "--resume"]
    return psutil.Popen(command, stderr=subprocess.PIPE, text=True, start_new_session=True)


def rows_in(path):
    if not path.exists():
        return 0
    with h5py.File(path) as file:
        return len(file["table/duty"])


def wait_for(condition, process):
    while not condition():
        assert process.poll() is None, process.stderr.read()
        time.sleep(0.02)


@pytest.mark.parametrize("hard_links", [True, False])
def test_a_stopped_sweep_resumes_to_the_same_study(case, path, monkeypatch, hard_links):
    def refuse(*_):
        raise PermissionError

    if not hard_links:
        monkeypatch.setattr(Path, "hardlink_to", refuse)
    stop = unfinished(case, path)
    saved = load_result(path)
    assert f"holds {len(saved)} of the 600 points" in stop.__notes__[0]
    assert "UNFINISHED" in plot(saved).get_suptitle()
    unfinished(case, path, 100, resume=True)
    reports, before = [], len(load_result(path))
    resumed = sweep(case, grid=GRID, output=path, resume=True, progress=lambda done, _: reports.append(done))
    assert reports[0] == before >= 100
    assert_same(resumed, sweep(case, grid=GRID))
    assert_same(load_result(path), resumed)
    assert list(path.parent.iterdir()) == [path]


def test_a_sweep_that_is_saved_at_once_gives_what_its_file_holds(case, path, monkeypatch):
    monkeypatch.setattr(store, "SAVE_EVERY", np.inf)
    study = sweep(case, grid={"refrigerant.mass_flow": [0.01, 0.02, 5]}, output=path)
    assert_same(study, load_result(path))
    assert study.settings["failed"] == 1


def test_resuming_a_finished_sweep_changes_nothing(case, path):
    first = sweep(case, grid={LENGTH: [1, 2]}, output=path, resume=True)
    contents = path.read_bytes()
    assert_same(sweep(case, grid={LENGTH: "1 m,2 m"}, output=path, resume=True), first)
    assert path.read_bytes() == contents


def test_no_other_sweep_resumes_or_replaces_a_file(case, path):
    unfinished(case, path)
    contents = path.read_bytes()
    for other, options, message in [
        (case, {"grid": GRID, "resume": False}, "exists. Pass --resume"),
        (case.replace({"water.temperature": 300}), {"grid": GRID}, "another case"),
        (case, {"grid": GRID | {LENGTH: "1:9 m:300"}, "overwrite": True}, "another set of points"),
        (case, {"grid": dict(reversed(GRID.items()))}, "another set of points"),
        (case, {"grid": GRID, "duty": 2000, "vary": "water_flow"}, "another target"),
    ]:
        with pytest.raises(InputError, match=message):
            sweep(other, output=path, **{"resume": True} | options)
    assert path.read_bytes() == contents
    assert len(sweep(case, grid={LENGTH: [1]}, output=path, overwrite=True)) == len(load_result(path)) == 1


def test_another_seed_does_not_resume(case, path):
    sweep(case, hypercube={LENGTH: (1, 2)}, samples=2, output=path)
    with pytest.raises(InputError, match="another set of points"):
        sweep(case, hypercube={LENGTH: (1, 2)}, samples=2, seed=1, output=path, resume=True)


def test_only_a_sweeps_own_file_resumes(case, path):
    unfinished(case, path)
    copy = load_result(path)
    for write, message in [
        (lambda: copy.save(path, overwrite=True), "edited or exported"),
        (lambda: rate(case).save(path, overwrite=True), "no sweep to resume"),
        (lambda: path.write_text("notes"), "not an HDF5 file"),
    ]:
        write()
        with pytest.raises(InputError, match=message):
            sweep(case, grid=GRID, output=path, resume=True)


@posix
def test_no_byte_changes_under_a_reader_that_holds_no_lock(case, path):
    readers = []

    def progress(done, total):
        if path.exists():
            reader = path.open("rb", buffering=0)
            readers.append((reader, reader.read()))

    study = sweep(case, grid=GRID, output=path, progress=progress)
    assert len({contents for _, contents in readers}) > 2
    for reader, contents in readers:
        with reader, h5py.File(reader) as file:
            charges = file["table/charge"][:]
            reader.seek(0)
            assert reader.read() == contents
        np.testing.assert_array_equal(charges, study["charge"][: len(charges)])


def test_a_file_that_is_slow_to_copy_is_copied_seldom_and_a_stop_loses_nothing(case, path, monkeypatch):
    copies, copy = [], growing_file.shutil.copyfile
    monkeypatch.setattr(growing_file.shutil, "copyfile", lambda *paths: copies.append(copy(*paths)))
    monkeypatch.setattr(growing_file, "COPYING_SHARE", 1e-12)
    unfinished(case, path, 300)
    assert len(load_result(path)) >= 300 and len(copies) == 1


@pytest.mark.parametrize("refusals", [3, 10**9])
def test_a_reader_on_windows_does_not_stop_the_sweep(case, path, monkeypatch, refusals):
    tries, replace = [], Path.replace

    def held_open(source, target):
        if target == path and (tries.append(source) or len(tries) <= refusals):
            raise PermissionError
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", held_open)
    monkeypatch.setattr(storage, "READER_PATIENCE", 0.3)
    if refusals == 3:
        sweep(case, grid=GRID, output=path)
    else:
        with pytest.raises(InputError, match="All rows are in") as refusal:
            sweep(case, grid=GRID, output=path)
        path = Path(str(refusal.value).split("All rows are in ")[1].removesuffix("."))
    assert len(tries) > 3
    assert_same(load_result(path), sweep(case, grid=GRID))


def test_a_long_sweep_leaves_its_rows_in_the_file(case, path, monkeypatch):
    monkeypatch.setattr(store, "LOADED_WHOLE", 10)
    study, wanted = sweep(case, grid=GRID, output=path), sweep(case, grid=GRID)
    assert study.table.part(slice(7, 50, 3)).rows() == wanted.rows()[7:50:3]
    assert len(study) == 600 and study["reason"].tolist() == wanted["reason"].tolist()
    assert_same(sweep(case, grid=GRID, output=path, resume=True), wanted)
    sweep(case, grid={LENGTH: [1]}, output=path, overwrite=True)
    with pytest.raises(InputError, match="has been replaced"):
        study["duty"]


@posix
def test_kills_lose_no_saved_row_and_a_second_sweep_is_kept_out(case, cases, path):
    delays, saved = random.Random(1), []
    for _ in range(4):
        with start_long_sweep(cases, path) as process:
            try:
                wait_for(lambda: rows_in(path) > len(saved) + 100, process)  # noqa: B023
                with pytest.raises(InputError, match="Another sweep is writing"):
                    sweep(case, **LONG, output=path, overwrite=True)
                time.sleep(delays.uniform(0, 0.1))
            finally:
                process.kill()
        duties = assert_whole_and_unfinished(case, path)["duty"].tolist()
        assert duties[: len(saved)] == saved
        saved = duties
    with pytest.raises(KeyboardInterrupt):
        sweep(case, **LONG, output=path, resume=True, progress=stop_after(len(saved) + 1))
    assert list(path.parent.iterdir()) == [path]


@posix
def test_ctrl_c_stops_every_thread_and_says_what_is_kept(case, cases, path):
    rate(case)  # so that no process need build tables
    with start_long_sweep(cases, path) as process:
        try:
            wait_for(lambda: rows_in(path) > 100, process)
            assert not process.children()
        finally:
            os.killpg(process.pid, signal.SIGINT)
        message = process.stderr.read()
    study = assert_whole_and_unfinished(case, path)
    assert process.returncode == 130 and f"holds {len(study):,} of the 1,000,000 points" in message
    assert "Traceback" not in message and list(path.parent.iterdir()) == [path]


@posix
def test_a_write_that_runs_out_of_room_leaves_the_saved_rows(case, cases, path):
    limit = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (900_000, 900_000))"
    rate(case)  # so that the limit does not meet the caches
    with start_long_sweep(cases, path, limit) as process:
        message = process.stderr.read()
    assert process.returncode == 2 and "Cannot write" in message and "--resume" in message
    assert "Traceback" not in message and list(path.parent.iterdir()) == [path]
    saved = len(assert_whole_and_unfinished(case, path))
    with pytest.raises(KeyboardInterrupt):
        sweep(case, **LONG, output=path, resume=True, progress=stop_after(saved + 50))
    assert len(assert_whole_and_unfinished(case, path)) >= saved + 50
