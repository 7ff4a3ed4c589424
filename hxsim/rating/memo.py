"""A cache for answers whose key is cheaper to compare than the arguments that they come from."""

from collections.abc import Hashable
from typing import TypeVar

MOST_KEPT = 256

_Value = TypeVar("_Value")


class Memo(dict[Hashable, _Value]):
    """Used as `memo.get(key) or memo.keep(key, value)`. Threads may share it."""

    def keep(self, key: Hashable, value: _Value) -> _Value:
        if len(self) >= MOST_KEPT:
            self.clear()
        self[key] = value
        return value
