"""Compiled cubic interpolation of four properties at a time.

Along pressure a table is a B-spline. Across it, it is in Hermite form (value and slope at each node), so that
zones that share a boundary give the same numbers there. Numba does not vectorise straight-line code, hence
the intrinsics; LLVM lowers their vectors to whatever the processor has.
"""

from collections.abc import Callable, Sequence

from llvmlite import ir
from numba import types
from numba.core.base import BaseContext
from numba.core.typing import Context, Signature
from numba.extending import intrinsic

from hxsim.native.compiler import compiled
from hxsim.properties.records import Grid

Four = tuple[float, float, float, float]
Weights = tuple[float, ...]  # of four rows, or of the only one
# Address, bytes per row, the rows' weights, position in the cell, overshoot before and after the grid.
Place = tuple[int, int, Weights, float, float, float]

FOUR_BYTES = 32
_FARTHEST = 1e6  # spans beyond a grid; keeps any finite input from overflowing
_FLOOR = 0.2  # extrapolation stops at this share of a positive value
_FOUR = types.UniTuple(types.float64, 4)
_VECTOR = ir.VectorType(ir.DoubleType(), 4)


@compiled
def clamp(value: float, lowest: float, highest: float) -> float:
    """NaN passes through."""
    value = lowest if value < lowest else value
    return highest if value > highest else value


@compiled
def split(position: float, cells: float) -> tuple[int, float]:
    """The cell that holds a position, and the position in it. Even NaN gets a cell that exists."""
    inside = position if position > 0.0 else 0.0
    cell = int(inside if inside < cells - 1.0 else cells - 1.0)
    return cell, position - cell


@compiled
def spline_weights(t: float) -> Four:
    rest = 1.0 - t
    return (
        rest * rest * (rest * (1 / 6)),
        2 / 3 - t * t * (1.0 - 0.5 * t),
        2 / 3 - rest * rest * (1.0 - 0.5 * rest),
        t * t * (t * (1 / 6)),
    )


@compiled
def spline_slopes(t: float, scale: float) -> Four:
    """The derivatives of the weights, times a scale."""
    rest = 1.0 - t
    return (
        -0.5 * scale * rest * rest,
        scale * t * (1.5 * t - 2.0),
        scale * rest * (2.0 - 1.5 * rest),
        0.5 * scale * t * t,
    )


@compiled
def place_in(grid: Grid, row: int, weights: Four, share: float) -> Place:
    """Find the point that lies this share of the way along a grid."""
    inside = clamp(share, 0.0, 1.0)
    cell, t = split(
        grid.cells * (1.0 + grid.clustering) * inside / (1.0 + grid.clustering * inside), grid.cells
    )
    before = after = 0.0
    if share != inside:
        beyond = clamp(share - inside, -_FARTHEST, _FARTHEST) * cells_per_share(grid, share)
        before, after = min(beyond, 0.0), max(beyond, 0.0)
    address = grid.address + row * grid.row_bytes + cell * 2 * FOUR_BYTES
    return address, grid.row_bytes, weights, t, before, after


@compiled
def cells_per_share(grid: Grid, share: float) -> float:
    return grid.cells * (1.0 + grid.clustering) / (1.0 + grid.clustering * clamp(share, 0.0, 1.0)) ** 2


@compiled
def even_place(grid: Grid, share: float) -> Place:
    """Like `place_in`, for a grid of one row and equal cells."""
    position = clamp(share, -_FARTHEST, _FARTHEST) * grid.cells
    cell, t = split(position, grid.cells)
    inside = clamp(t, 0.0, 1.0)
    return grid.address + cell * 2 * FOUR_BYTES, 0, (1.0,), inside, min(t, 0.0), max(t - 1.0, 0.0)


_Intrinsic = tuple[Signature, Callable[..., ir.Value]]  # its types, and what generates its code


class _Vectors:
    """Arithmetic on vectors of four doubles, as LLVM instructions."""

    def __init__(self, builder: ir.IRBuilder) -> None:
        self.builder = builder

    def spread(self, scalar: ir.Value) -> ir.Value:
        first = self.builder.insert_element(_VECTOR(None), scalar, ir.IntType(32)(0))
        return self.builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), 4)(None))

    def plus_product(self, total: ir.Value, first: ir.Value, second: ir.Value) -> ir.Value:
        return self.builder.fadd(total, self.builder.fmul(first, second))

    def sum_rows(self, address: ir.Value, row_bytes: ir.Value, weights: ir.Value) -> ir.Value:
        builder, terms = self.builder, []
        for row in range(len(weights.type)):
            values = builder.load(builder.inttoptr(address, _VECTOR.as_pointer()), align=8)
            terms.append(builder.fmul(values, self.spread(builder.extract_value(weights, row))))
            address = builder.add(address, row_bytes)
        return builder.fadd(builder.fadd(*terms[:2]), builder.fadd(*terms[2:])) if terms[1:] else terms[0]

    def cell(self, place: ir.Value, offset: ir.Value) -> list[ir.Value]:
        """Value and slope at its left end, and at its right; then the place's last three."""
        builder = self.builder
        address, row_bytes, weights, *scalars = (builder.extract_value(place, i) for i in range(6))
        address = builder.add(address, offset)
        ends = (builder.add(address, address.type(i * FOUR_BYTES)) for i in range(4))
        return [*(self.sum_rows(end, row_bytes, weights) for end in ends), *map(self.spread, scalars)]

    def as_tuple(self, context: BaseContext, vector: ir.Value) -> ir.Value:
        lanes = [self.builder.extract_element(vector, ir.IntType(32)(lane)) for lane in range(4)]
        return context.make_tuple(self.builder, _FOUR, lanes)


@intrinsic
def along_pressure(_: Context, address: types.Type, row_bytes: types.Type, weights: types.Type) -> _Intrinsic:
    """Four properties that depend on pressure alone."""

    def generate(
        context: BaseContext, builder: ir.IRBuilder, signature: Signature, arguments: Sequence[ir.Value]
    ) -> ir.Value:
        vectors = _Vectors(builder)
        return vectors.as_tuple(context, vectors.sum_rows(*arguments))

    return _FOUR(types.int64, types.int64, _FOUR), generate


@intrinsic
def interpolate(_: Context, place: types.Type, offset: types.Type) -> _Intrinsic:
    """The four properties of the block `offset` bytes on. Beyond the grid they follow its end slope."""

    def generate(
        context: BaseContext, builder: ir.IRBuilder, signature: Signature, arguments: Sequence[ir.Value]
    ) -> ir.Value:
        vectors = _Vectors(builder)
        left, left_slope, right, right_slope, t, before, after = vectors.cell(*arguments)
        # left + t rise + t (1 - t) bulge: exact at both nodes, and for a constant.
        rest, rise = builder.fsub(_VECTOR([1.0] * 4), t), builder.fsub(right, left)
        bulge = builder.fmul(rest, builder.fsub(left_slope, rise))
        bulge = vectors.plus_product(bulge, t, builder.fsub(rise, right_slope))
        value = vectors.plus_product(vectors.plus_product(left, t, rise), builder.fmul(t, rest), bulge)
        beyond = vectors.plus_product(builder.fmul(before, left_slope), after, right_slope)
        extended, floor = builder.fadd(value, beyond), builder.fmul(value, _VECTOR([_FLOOR] * 4))
        too_low = builder.and_(
            builder.fcmp_ordered("<", extended, floor), builder.fcmp_ordered(">", value, _VECTOR(None))
        )
        return vectors.as_tuple(context, builder.select(too_low, floor, extended))

    return _FOUR(place, types.int64), generate


@intrinsic
def slope_across(_: Context, place: types.Type, offset: types.Type) -> _Intrinsic:
    """The change in the four properties of `interpolate` per cell."""

    def generate(
        context: BaseContext, builder: ir.IRBuilder, signature: Signature, arguments: Sequence[ir.Value]
    ) -> ir.Value:
        vectors = _Vectors(builder)
        left, left_slope, right, right_slope, t, _, _ = vectors.cell(*arguments)
        # The line between the two slopes, and a parabola that makes up the rise.
        rest, rise = builder.fsub(_VECTOR([1.0] * 4), t), builder.fsub(right, left)
        line = vectors.plus_product(builder.fmul(rest, left_slope), t, right_slope)
        lacking = builder.fsub(builder.fadd(rise, rise), builder.fadd(left_slope, right_slope))
        parabola = builder.fmul(builder.fmul(t, rest), _VECTOR([3.0] * 4))
        return vectors.as_tuple(context, vectors.plus_product(line, parabola, lacking))

    return _FOUR(place, types.int64), generate
