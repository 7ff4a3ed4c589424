"""What all sections of a case share: immutability, and groups of keys of which one is given."""

from collections.abc import Mapping
from typing import Any, ClassVar, Self

from pydantic import BaseModel, ConfigDict

from hxsim.errors import InputError

_set_values, _set_names, _set_extra, _set_private = (
    vars(BaseModel)[slot].__set__
    for slot in ("__dict__", "__pydantic_fields_set__", "__pydantic_extra__", "__pydantic_private__")
)


class KeyGroup(BaseModel):
    """A table of a case file. A key's `Kind` reads its value; `model_post_init` checks keys together."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    prefix: ClassVar[str] = ""
    alternatives: ClassVar[tuple[tuple[str, ...], ...]] = ()  # exactly one key of each group is given
    misnomers: ClassVar[Mapping[str, str]] = {}  # patterns of keys that it lacks, and what to say of each

    def model_post_init(self, context: object) -> None:
        values = self.__dict__
        for group in self.alternatives:
            given = [key for key in group if values[key] is not None]
            if len(given) > 1:
                names = " and ".join(self.prefix + key for key in given)
                raise InputError(f"{names} conflict: give only one of them.")
            if not given:
                first, *others = (self.prefix + key for key in group)
                raise InputError(f"{first} is missing: give it, or {' or '.join(others)}.")

    def takes_as_is(self, name: str) -> bool:
        """Whether no other key follows from this one, so that a twin with another float needs only `check_numbers`."""
        return False

    def check_numbers(self, before: Self | None = None) -> None:
        """Those checks of `model_post_init` that depend on the size of a float. `before` has passed them."""

    def twin(self, values: dict[str, object]) -> Self:
        """A copy with these values for all its keys, unchecked. It is ten times as quick as pydantic's."""
        twin = object.__new__(type(self))
        _set_values(twin, values)
        _set_names(twin, self.__pydantic_fields_set__)
        _set_extra(twin, None)
        _set_private(twin, None)
        return twin

    def given(self) -> dict[str, Any]:
        """The keys that describe this section."""
        return {key: value for key, value in self.__dict__.items() if value is not None and value != ()}

    def recorded(self) -> dict[str, Any]:
        """The keys from which an equal section is built: of alternatives, the one that was chosen."""
        return self.given()

    def stated(self) -> dict[str, Any]:
        """Those of the recorded keys that nothing else implies."""
        return self.recorded()

    def kept_under(self, changes: Mapping[str, object]) -> dict[str, Any]:
        """The given keys that stay when these are set."""
        kept = self.recorded()
        for key in self.displaced_by(changes):
            kept.pop(key, None)
        return kept

    def displaced_by(self, changes: Mapping[str, object]) -> list[str]:
        """The keys that cannot stay once these are set."""
        return [
            rival
            for group in self.alternatives
            for key, value in changes.items()
            if key in group and value is not None
            for rival in group
            if rival != key
        ]
