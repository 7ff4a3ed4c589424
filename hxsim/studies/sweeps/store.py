"""Streaming a sweep's chunks into its file, and taking it up again from there."""

import json
import time
from collections.abc import Iterator, Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import h5py
import numpy as np

from hxsim.errors import InputError
from hxsim.results import Study, Table, hdf5
from hxsim.results.growing_file import GrowingFile
from hxsim.results.loading import opened, read_column, read_study
from hxsim.storage import check_destination
from hxsim.studies.sweeps.job import Chunk
from hxsim.studies.sweeps.rows import continued

ENDINGS = (".h5", ".hdf5")
SAVE_EVERY = 2.0  # seconds
MOST_UNSAVED = 20_000  # rows
ROWS_TO_A_CHUNK = 1024  # in the file
LOADED_WHOLE = 5000  # rows


class Store:
    """Saves in a thread of its own: the workers go on meanwhile, and Ctrl-C never strikes inside HDF5."""

    def __init__(self, path: Path, opening: Study, overwrite: bool, resume: bool) -> None:
        self._path = check_destination(path, ENDINGS, overwrite=True)
        self._file = GrowingFile(path, overwrite)
        try:
            self._saved = _start(path, opening, overwrite, resume)
        except BaseException:
            self._file.close()
            raise
        self._published = self._saved.settings  # as the visible file has them
        self._unsaved: list[Chunk] = []
        self._whole: Study | None = None  # a short sweep that was saved at once need not be read back
        self._writer, self._due = ThreadPoolExecutor(1), time.monotonic() + SAVE_EVERY
        self._saving: Future[None] = self._writer.submit(lambda: None)

    @property
    def done(self) -> int:
        """The points that are saved."""
        return self._saved.settings["done"]

    def add(self, chunk: Chunk) -> None:
        self._unsaved.append(chunk)
        if time.monotonic() > self._due or sum(chunk.size for chunk in self._unsaved) > MOST_UNSAVED:
            self._saving.result()
            self._saving, self._due = self._writer.submit(self._save), time.monotonic() + SAVE_EVERY

    def __enter__(self) -> "Store":
        return self

    def __exit__(self, kind: object, stop: BaseException | None, traceback: object) -> None:
        """Save what there is, whether or not the sweep is finished."""
        try:
            self._saving.result()
            self._writer.submit(self._save, last=True).result()
        except BaseException as error:
            stop = error
            raise
        finally:
            self._writer.shutdown()
            self._file.close()
            done, points = self._published["done"], self._published["points"]
            if stop is not None and 0 < done < points:
                stop.add_note(
                    f"Stopped: {self._path} holds {done:,} of the {points:,} points. To go on, add --resume "
                    "(Python: resume=True)."
                )

    def study(self) -> Study:
        if self._whole is not None:
            return self._whole
        with opened(self._path) as file:
            if self.done <= LOADED_WHOLE:
                return read_study(file)
            study = read_study(file, slice(0))
        return replace(study, table=StoredTable(StoredColumns(self._path, study), study.table.quantities))

    def _save(self, last: bool = False) -> None:
        if not (chunks := self._unsaved[:]) and self._published == self._saved.settings:
            return
        self._check_not_replaced()
        if chunks:
            self._append(continued(self._saved, chunks))
            del self._unsaved[: len(chunks)]
        finished = self.done == self._saved.settings["points"]
        if last or finished:
            self._file.publish_last(seal=finished)
        elif not self._file.publish_if_due():
            return
        self._published = self._saved.settings

    def _append(self, study: Study) -> None:
        points = study.settings["points"]
        with self._file.edited(anew=not self.done) as file:
            if self.done:
                hdf5.extend_study(file, study)
            else:
                hdf5.write_study(file, study, min(points, ROWS_TO_A_CHUNK))
            file["table"].attrs.modify("finished", int(study.settings["done"] == points))
        self._saved = replace(study, table=self._saved.table)
        self._whole = study if len(study.table) == points <= LOADED_WHOLE else None

    def _check_not_replaced(self) -> None:
        if not self._published["done"]:
            return
        try:
            with self._path.open("rb") as contents, h5py.File(contents) as file:  # heeds no reader's lock
                if _settings_in(file) != self._published:
                    raise InputError(f"Another program has replaced {self._path}.")
        except OSError as error:
            raise InputError(f"Cannot go on with {self._path}: {error.strerror or error}.") from error


def _start(path: Path, opening: Study, overwrite: bool, resume: bool) -> Study:
    """What is said of the points that are already in the file."""
    if not path.exists() or (overwrite and not resume):
        return opening
    if not resume:
        raise InputError(
            f"{path} exists. Pass --resume to go on with it, or --force to replace it "
            "(Python: resume=True, overwrite=True)."
        )
    with opened(path) as file:
        if file.attrs["kind"] != "sweep":
            raise InputError("it holds no sweep to resume.")
        found = read_study(file, slice(0))
        _check_same_sweep(file, found, opening)
    return replace(found, table=opening.table)


def _check_same_sweep(file: h5py.File, found: Study, opening: Study) -> None:
    settings, rows = found.settings, file["table/row_index"]
    differing = [
        name
        for name, digest in opening.settings["identity"].items()
        if settings["identity"].get(name) != digest
    ]
    if _answers(found) != _answers(opening) and (differing or settings["done"] < settings["points"]):
        differing = ["version of hxsim, which gave other columns"]
    if differing:
        raise InputError(
            f"it was begun with another {differing[0]}, so this sweep cannot resume it. Choose another name, or "
            "start again with --force in place of --resume."
        )
    if len(rows) != settings["done"] or (len(rows) < settings["points"] and rows.maxshape != (None,)):
        raise InputError("it was edited or exported. Only the file that a sweep wrote can be resumed.")


def _answers(study: Study) -> set[str]:
    return set(study.table.quantities).difference(study.settings["keys"], [study.settings["vary"]])


def _settings_in(file: h5py.File) -> object:
    return json.loads(file["settings"][()]) if "settings" in file else None


class StoredColumns(Mapping[str, np.ndarray]):
    """A long sweep's rows stay in its file until a column or some of them are asked for."""

    def __init__(self, path: Path, study: Study) -> None:
        self.rows: int = study.settings["done"]
        self._path, self._settings, self._names = path.resolve(), study.settings, list(study.table.columns)
        self._read: dict[str, np.ndarray] = {}

    def __getitem__(self, name: str) -> np.ndarray:
        if name not in self._names:
            raise KeyError(name)
        if name not in self._read:
            self._read |= self.read([name], slice(None))
        return self._read[name]

    def __contains__(self, name: object) -> bool:
        return name in self._names

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def read(self, names: list[str], rows: slice) -> dict[str, np.ndarray]:
        try:
            with h5py.File(self._path, "r") as file:
                if _settings_in(file) == self._settings:
                    return {name: read_column(file["table"][hdf5.dataset_name(name)], rows) for name in names}
        except OSError as error:
            raise InputError(f"The rows of this sweep are in {self._path}, which cannot be read.") from error
        raise InputError(f"The rows of this sweep were in {self._path}, which has been replaced.")


class StoredTable(Table):
    columns: StoredColumns

    def __len__(self) -> int:
        return self.columns.rows

    def part(self, rows: slice) -> Table:  # type: ignore[override]  # rows that are read are no longer stored
        return Table(self.columns.read(list(self.columns), rows), self.quantities)
