"""Have compiled code call the C library's exp and log directly.

Numba binds them to glibc's old wrappers, which set an error number that nothing reads, and take 2 % of a rating.
The values are the same.
"""

import ctypes
from contextlib import suppress
from functools import cache

from llvmlite import binding
from numba.core.registry import cpu_target


@cache
def bind_directly() -> None:
    cpu_target.target_context  # noqa: B018, as numba binds its own when this is first made
    with suppress(OSError):  # with another C library, numba's stay
        library = ctypes.CDLL("libm.so.6")
        for name in ("exp", "log", "pow"):
            binding.add_symbol(name, ctypes.cast(library[name], ctypes.c_void_p).value)
