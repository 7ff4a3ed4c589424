"""Writing the HDF5 format that docs/reference/file-format.md describes."""

import json
import re
from collections.abc import Collection, Iterable, Mapping

import h5py
import numpy as np

from hxsim.case import Case, Machine, writing
from hxsim.case.machine import ROLES
from hxsim.data import CycleResult, Quantity, Result, Study, Table, quantities

FORMAT = "hxsim"
# Raised only when an earlier reader would misread a file; never for an addition. Only a machine needs version 2.
FORMAT_VERSION = 2

_STUDY_LISTS = ("references", "headline", "findings", "warnings")
_NOT_STORABLE = re.compile("[\0\ud800-\udfff]")
_TEXT, _SCALAR = h5py.string_dtype(), h5py.h5s.create(h5py.h5s.SCALAR)
_TEXT_IN_FILE, _TEXT_IN_MEMORY = h5py.h5t.py_create(_TEXT, logical=True), h5py.h5t.py_create(_TEXT)


def create(target: object, mode: str = "w") -> h5py.File:
    """`target` is a path, or anything with the methods of a file."""
    # From HDF5 1.8 on, the file's own structure carries checksums.
    return h5py.File(target, mode, libver=("v108", "v110"), track_order=True)


def write_rating(file: h5py.File, result: Result) -> None:
    _write_header(file, "rating", result.case, result.versions)
    _write_exchanger(file, result)


def write_cycle(file: h5py.File, result: CycleResult) -> None:
    _write_header(file, "cycle", result.machine, result.versions)
    _write_summary(file, result)
    write_table(file.create_group("states", track_order=True), result.states)
    for role in ROLES:
        group, exchanger = file.create_group(role, track_order=True), getattr(result, role)
        group["case"] = writing.to_toml(exchanger.case, in_full=True)
        _write_exchanger(group, exchanger)


def _write_summary(parent: h5py.Group, result: Result | CycleResult) -> None:
    _write_list(parent, "references", result.references)
    summary = parent.create_group("summary", track_order=True)
    for name, quantity in quantities(result.summary).items():
        value = getattr(result.summary, name)
        if quantity.listed:
            _describe(_write_list(summary, name, value), quantity)
        elif value is not None:
            _describe(summary.create_dataset(name, data=value), quantity)


def _write_exchanger(parent: h5py.Group, result: Result) -> None:
    _write_summary(parent, result)
    profile, group = result.profile, parent.create_group("profile", track_order=True)
    columns = {
        name: write_column(group, name, values, quantity)
        for name, quantity in quantities(profile).items()
        if (values := getattr(profile, name)) is not None
    }
    component = write_column(group, "component", np.array(profile.components), Quantity("Component"))
    z = columns.pop("z")
    _attach_coordinates(columns.values(), z=z, component=component)


def write_study(file: h5py.File, study: Study, chunk: int | None = None) -> None:
    """With `chunk`, the rows to a chunk, `extend_study` can add rows."""
    _write_header(file, study.kind, study.case, study.versions)
    _write_remarks(file, study)
    write_table(file.create_group("table", track_order=True), study.table, chunk)
    details = file.create_group("details", track_order=True)
    for name, table in study.details.items():
        write_table(details.create_group(name, track_order=True), table)


def extend_study(file: h5py.File, study: Study) -> None:
    """Add a study's rows to those in the file, and put its settings and remarks in place of the file's."""
    for name in ("settings", *_STUDY_LISTS):
        del file[name]
    _write_remarks(file, study)
    group = file["table"]
    first = len(group["row_index"])
    last = first + len(study.table)
    columns = {dataset_name(name): values for name, values in study.table.columns.items()}
    for name, values in {**columns, "row_index": np.arange(first, last)}.items():
        dataset = group[name]
        dataset.resize((last,))
        dataset[first:] = _storable(values.tolist()) if values.dtype.kind in "OU" else values


def write_table(group: h5py.Group, table: Table, chunk: int | None = None) -> None:
    layout = {} if chunk is None else {"chunks": (chunk,), "maxshape": (None,)}
    columns = []
    for name, values in table.columns.items():
        columns.append(write_column(group, dataset_name(name), values, table.quantities[name], **layout))
        _label(columns[-1], column=name)
    rows = write_column(group, "row_index", np.arange(len(table)), Quantity("Row", "dimensionless"), **layout)
    _attach_coordinates(columns, row_index=rows)


def dataset_name(column: str) -> str:
    """A column may carry a user's name, in which a slash would start a group."""
    name = column.replace("%", "%25").replace("/", "%2F")
    return f"%{name}" if name in ("", ".", "row_index") else name


def write_column(
    group: h5py.Group, name: str, values: np.ndarray, quantity: Quantity, **layout: object
) -> h5py.Dataset:
    if values.dtype.kind in "OU":
        dataset = _write_texts(group, name, values.tolist(), **layout)
    else:
        dataset = group.create_dataset(name, data=values, fletcher32=bool(values.size), **layout)
    _describe(dataset, quantity)
    return dataset


def _write_header(
    file: h5py.File, kind: str, case: Case | Machine | None, versions: Mapping[str, str]
) -> None:
    name, version = ("machine", 2) if isinstance(case, Machine) else ("case", 1)
    file.attrs.update(format=FORMAT, format_version=version, kind=kind)
    file.create_group("versions", track_order=True).attrs.update(versions)
    if case is not None:
        file[name] = writing.to_toml(case, in_full=True)


def _write_remarks(file: h5py.File, study: Study) -> None:
    file["settings"] = json.dumps(dict(study.settings), default=_as_plain)
    for name in _STUDY_LISTS:
        _write_list(file, name, getattr(study, name))


def _as_plain(value: object) -> object:
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    return dict(value) if isinstance(value, Mapping) else str(value)


def _write_list(group: h5py.Group, name: str, texts: Iterable[str]) -> h5py.Dataset:
    """It is its own axis, since netCDF readers want a name for every axis."""
    dataset = _write_texts(group, name, texts)
    dataset.make_scale(name)
    return dataset


def _write_texts(group: h5py.Group, name: str, texts: Iterable[str], **layout: object) -> h5py.Dataset:
    return group.create_dataset(name, data=_storable(list(texts)), dtype=_TEXT, **layout)


def _storable(texts: Collection[str]) -> np.ndarray:
    cleaned = {text: _NOT_STORABLE.sub(" ", text) for text in set(texts)}  # a long column has few that differ
    return np.array([cleaned[text] for text in texts], dtype=object)


def _describe(dataset: h5py.Dataset, quantity: Quantity) -> None:
    _label(dataset, long_name=quantity.label)
    if quantity.dimension is not None:
        _label(dataset, units=quantity.unit, dimension=quantity.dimension)
    if quantity.listed:
        dataset.attrs["listed"] = 1


def _label(dataset: h5py.Dataset, **texts: str) -> None:
    """New attributes, as `attrs` writes them, in a quarter of its time."""
    for name, text in texts.items():
        attribute = h5py.h5a.create(dataset.id, name.encode(), _TEXT_IN_FILE, _SCALAR)
        attribute.write(np.array(text, _TEXT), _TEXT_IN_MEMORY)


def _attach_coordinates(datasets: Iterable[h5py.Dataset], **axes: h5py.Dataset) -> None:
    """Dimension scales, which xarray takes as coordinates."""
    for name, axis in axes.items():
        axis.make_scale(name)
    for dataset in datasets:
        for dimension, axis in zip(range(dataset.ndim), axes.values(), strict=False):
            h5py.h5ds.attach_scale(dataset.id, axis.id, dimension)
