"""What a case and a machine share: building from tables, and reading and changing by dotted keys."""

from collections.abc import Iterable, Mapping
from functools import cache, lru_cache
from typing import Any, Self, TypeVar

from pydantic import ValidationError

from hxsim.case import keys, writing
from hxsim.case.key_group import KeyGroup
from hxsim.errors import InputError
from hxsim.reading.numerals import quoted
from hxsim.reading.values import Kind

_AnyGroup = TypeVar("_AnyGroup", bound=KeyGroup)
_AnyDocument = TypeVar("_AnyDocument", bound="Document")


class Document(KeyGroup):
    """All the tables of one file."""

    def replace(self, changes: Mapping[str, Any]) -> Self:
        """A new one with the given dotted keys, or whole sections, set.

        A bare number is SI, and None removes a key. Setting one of several alternatives drops the others.
        Further sections count from 0, as in "downstream.0.exchanger.length"; the next number adds one.
        """
        if not isinstance(changes, Mapping):
            raise InputError(f'replace takes a dict, as in {{"exchanger.length": 5}}, not {quoted(changes)}.')
        root, nested = type(self), _nested(type(self), changes)
        self.complete_edits(nested)
        edited = _edited(root, root, self, nested, "")
        edited.check_closures(self)
        return edited

    def get(self, key: str) -> Any:
        """The value of a dotted key, in SI; None if it is not given."""
        value: Any = self
        for name in split_key(key, type(self)):
            if isinstance(value, tuple):
                value = value[int(name)] if int(name) < len(value) else None
            elif isinstance(value, KeyGroup):
                value = getattr(value, name)
            else:
                value = value.get(name) if isinstance(value, Mapping) else None
        return value

    def to_dict(self) -> dict[str, Any]:
        """Plain SI values, fit for JSON, from which an equal one is loaded."""
        return writing.to_dict(self)

    def to_toml(self) -> str:
        """The text of a file that reads back as an equal one."""
        return writing.to_toml(self)

    def complete_edits(self, edits: "Edits") -> None:
        """Add what the edits of one section imply for another."""

    def check_closures(self, before: Self | None = None) -> None:
        """Refuse names that nobody has registered, unless they were there before."""
        raise NotImplementedError


class Edits(dict[str, Any]):
    """Changes to some keys of a table, as against a table that replaces it."""


def replace_each(
    document: _AnyDocument, points: Iterable[Mapping[str, object]]
) -> list[_AnyDocument | InputError]:
    """What `replace` gives or raises for each. Neighbours on a grid differ in one number, and share the rest."""
    root, edited = type(document), list[_AnyDocument | InputError]()
    last: _AnyDocument | None = None
    before: Mapping[str, object] = {}
    for point in points:
        if last is not None and point.keys() == before.keys():
            differing = {key: value for key, value in point.items() if value != before[key]}
            last = _renumbered(last, _nested(root, differing))
        else:
            last = None
        try:
            edited.append(last := last or document.replace(point))
        except InputError as error:
            edited.append(error.with_traceback(None))
        before = point
    return edited


def sets(change: object) -> bool:
    """Whether the change does more than remove keys."""
    return any(map(sets, change.values())) if type(change) is Edits else change is not None


@lru_cache(maxsize=1024)
def split_key(key: str, root: type[KeyGroup]) -> tuple[str, ...]:
    """The path of a dotted key, which must exist."""
    if not isinstance(key, str):
        raise InputError(f'{quoted(key)} is not a key. Keys are text, such as "exchanger.length".')
    known = keys.fields(root)
    if keys.unnumbered(key) in known:
        return tuple(keys.numbered(key).split("."))
    for table in ("parameters", "fluid"):  # tables of numbers, whose entries have dotted keys too
        section, found, entry = key.partition(f".{table}.")
        if found and f"{section}.{table}" in known and not section.endswith(("water", "map")):
            return (*section.split("."), table, entry)
    raise InputError(keys.unknown(root, key))


def build(
    root: type[KeyGroup], model: type[_AnyGroup], values: Mapping[str, object], under: str
) -> _AnyGroup:
    try:
        return model.__pydantic_validator__.validate_python(values)
    except ValidationError as error:
        raise keys.explain(root, error, under) from None


def check_keys(root: type[KeyGroup], model: type[KeyGroup], table: Mapping[str, object], under: str) -> None:
    """Refuse unknown keys before all else, since a missing key is often a mistyped one."""
    known = keys.fields(root)
    for key, _ in keys.walk(model, table, under):
        if keys.unnumbered(key) not in known:
            raise InputError(keys.unknown(root, key))
    for name in table:
        if "." in name:
            section, _, key = name.partition(".")
            raise InputError(f"{under}{name}: give {key} inside a table named {section}.")


def _nested(root: type[KeyGroup], changes: Mapping[str, object]) -> Edits:
    nested = Edits()
    for key, value in changes.items():
        path, edits = split_key(key, root), nested
        for section in path[:-1]:
            if section not in edits:
                edits[section] = Edits()
            if type(edits := edits[section]) is not Edits:
                raise InputError(f"{key} conflicts with {section}, which is set as a whole.")
        if path[-1] in edits:
            raise InputError(f"{key} is set both as a whole and key by key.")
        edits[path[-1]] = value
    return nested


def _edited(
    root: type[KeyGroup], model: type[_AnyGroup], old: _AnyGroup | None, edits: Edits, under: str
) -> _AnyGroup:
    if old is not None and (renumbered := _renumbered(old, edits)) is not None:
        return renumbered
    values = {} if old is None else old.kept_under(edits)
    sections = keys.subsections(model)
    for name, value in edits.items():
        if value is None:
            values.pop(name, None)
        elif type(value) is not Edits:
            if name in sections:
                check_keys(root, model, {name: value}, under)
                value = keys.without_absent(model, {name: value})[name]
            values[name] = value
        elif name == "downstream":
            values[name] = _edited_list(root, sections[name], values.get(name, ()), value, under + name)
        elif name not in values and not sets(value):
            continue
        elif name in sections:
            values[name] = _edited(root, sections[name], values.get(name), value, f"{under}{name}.")
        else:
            entries = {**values[name], **value} if isinstance(values.get(name), Mapping) else value
            values[name] = {entry: number for entry, number in entries.items() if number is not None}
    return build(root, model, values, under)


def _renumbered(old: _AnyGroup, edits: Edits) -> _AnyGroup | None:
    """The short way, where floats only take the place of floats, as at the points of a study. It words no error."""
    values, kinds = old.__dict__.copy(), _kinds(type(old))
    try:
        for name, value in edits.items():
            if not old.takes_as_is(name):
                return None
            if kind := kinds[name]:
                if not type(value) is type(values[name]) is float:
                    return None
                values[name] = kind.read(value)
            elif type(value) is Edits and values[name] is not None and type(values[name]) is not tuple:
                values[name] = _renumbered(values[name], value)
                if values[name] is None:
                    return None
            else:
                return None
        new = old.twin(values)
        new.check_numbers(old)
    except ValueError:
        return None
    return new


@cache
def _kinds(model: type[KeyGroup]) -> dict[str, Kind | None]:
    return {name: keys.kind_of(field) for name, field in model.model_fields.items()}


def _edited_list(
    root: type[KeyGroup], model: type[KeyGroup], old: tuple[KeyGroup, ...], edits: Edits, key: str
) -> list[object]:
    sections: list[object] = list(old)
    for index, edit in sorted((int(number), edit) for number, edit in edits.items()):
        if index >= len(sections) and not sets(edit):
            continue
        if index > len(sections):
            raise InputError(
                f"{key}.{index}: sections count from 0, and the next one here is {len(sections)}."
            )
        if type(edit) is Edits:
            edit = _edited(root, model, old[index] if index < len(old) else None, edit, f"{key}.{index}.")
        sections[index : index + 1] = [edit]
    return [section for section in sections if section is not None]
