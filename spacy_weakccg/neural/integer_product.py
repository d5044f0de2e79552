"""Matrix products in 16-bit integers, for prediction.

Integer sums are exact, so a row's result cannot depend on the rest of its batch, as it does in
BLAS. They are also twice as fast as single precision, and round no more than the saved weights do.
"""

from typing import Any, NamedTuple

import numpy as np
from llvmlite import ir
from numba import config, types
from numba.core import cgutils
from numba.extending import intrinsic

from ..core.compute import inlined

#: A tile of the result stays in the CPU's registers: so many rows, of four vectors of eight sums.
ROWS, _LANES, _COLUMNS = 2, 8, 32
#: The largest magnitude of a value. The weights have what that leaves of 31 bits.
LEVELS = 2047


class Matrix(NamedTuple):
    #: int16[columns / 32, inputs / 2, 32, 2]: for each column, the weights of two inputs at a time.
    panels: np.ndarray
    #: float32[columns]: what a unit of each column's weights stands for.
    scales: np.ndarray

    @classmethod
    def of(cls, weights: np.ndarray) -> "Matrix":
        """From [inputs, columns]. Both are padded with zeros."""
        inputs, columns = weights.shape
        padded = np.pad(weights.astype(float), ((0, inputs % 2), (0, -columns % _COLUMNS)))
        sizes = np.abs(padded)
        by_sum = sizes.sum(axis=0) * LEVELS / 2**30  # half the range, as rounding may add to it
        scales = np.maximum(np.maximum(sizes.max(axis=0) / 32767, by_sum), 1e-30)
        levels = np.rint(padded / scales).astype(np.int16)
        panels = levels.reshape(-1, 2, len(scales) // _COLUMNS, _COLUMNS).transpose(2, 0, 3, 1)
        return cls(panels.copy(), scales.astype(np.float32))


class Rows(NamedTuple):
    #: int16[rows + ROWS, inputs]: the spare rows let a tile run over the end.
    levels: np.ndarray
    scales: np.ndarray

    @classmethod
    def of(cls, values: np.ndarray) -> "Rows":
        height, width = values.shape
        levels = np.zeros((height + ROWS, width + width % 2), np.int16)
        rows = cls(levels, np.zeros(height + ROWS, np.float32))
        values = np.ascontiguousarray(values, np.float32)
        _round(values, values.view("i4"), *rows, rows.scales.view("i4"))
        return rows


class Affine(NamedTuple):
    matrix: Matrix
    bias: np.ndarray

    @classmethod
    def of(cls, weights: np.ndarray, bias: np.ndarray) -> "Affine":
        matrix = Matrix.of(weights)
        return cls(matrix, np.pad(bias.astype(np.float32), (0, len(matrix.scales) - len(bias))))

    def __call__(self, values: np.ndarray) -> np.ndarray:
        """float32[rows, columns], the padding columns included."""
        result = np.empty((len(values) + ROWS, len(self.bias)), np.float32)
        _affine(*Rows.of(values), len(values), *self.matrix, self.bias, result)
        return result[: len(values)]


@inlined
def _round(
    values: np.ndarray,
    value_bits: np.ndarray,
    levels: np.ndarray,
    scales: np.ndarray,
    scale_bits: np.ndarray,
) -> None:
    """Magnitudes sort as their bits do, and the maximum of those vectorises."""
    for row in range(len(values)):
        source, bits, target, top = values[row], value_bits[row], levels[row], np.int32(0)
        for k in range(len(source)):
            top = max(top, np.int32(bits[k] & 0x7FFFFFFF))
        scale_bits[row] = top
        scales[row] = max(scales[row], np.float32(1e-20)) / np.float32(LEVELS)
        factor = np.float32(1) / scales[row]
        for k in range(len(source)):
            target[k] = np.int32(np.rint(source[k] * factor))


@inlined
def _affine(
    levels: np.ndarray,
    row_scales: np.ndarray,
    height: int,
    panels: np.ndarray,
    scales: np.ndarray,
    bias: np.ndarray,
    result: np.ndarray,
) -> None:
    for first in range(0, height, 64):
        count = min(64, height - first)
        fill(result[first:], count, bias)
        add_product(levels[first:], row_scales[first:], count, panels, scales, result[first:])


@inlined
def fill(result: np.ndarray, count: int, bias: np.ndarray) -> None:
    """The first `count` rows, and those that their last tile runs on to."""
    for row in range(count + -count % ROWS):
        for k in range(len(bias)):
            result[row, k] = bias[k]


def plain_product(
    levels: np.ndarray,
    row_scales: np.ndarray,
    count: int,
    panels: np.ndarray,
    scales: np.ndarray,
    result: np.ndarray,
) -> None:
    """What `tiled_product` computes, in numpy. Doubles hold these sums exactly."""
    weights = panels.transpose(1, 3, 0, 2).reshape(levels.shape[1], -1)
    sums = (levels[:count].astype(float) @ weights).astype(np.float32)
    result[:count] += sums * (row_scales[:count, None] * scales)


@inlined
def tiled_product(
    levels: np.ndarray,
    row_scales: np.ndarray,
    count: int,
    panels: np.ndarray,
    scales: np.ndarray,
    result: np.ndarray,
) -> None:
    """For the first `count` rows, and those that their last tile runs on to."""
    for panel in range(len(panels)):
        for row in range(0, count, ROWS):
            _add_tile(levels, row_scales, row, panels, scales, panel, result)


add_product = plain_product if config.DISABLE_JIT else tiled_product  # type: ignore[attr-defined]


@intrinsic
def _add_tile(
    typing: Any, levels: Any, rows: Any, row: Any, panels: Any, scales: Any, panel: Any, result: Any
) -> Any:
    """In LLVM's portable vectors, as numba would not keep a tile in registers."""
    signature = types.void(levels, rows, types.intp, panels, scales, types.intp, result)
    i16, i32, f32 = ir.IntType(16), ir.IntType(32), ir.FloatType()
    pairs, wide = ir.VectorType(i16, 2 * _LANES), ir.VectorType(i32, 2 * _LANES)
    sums, floats = ir.VectorType(i32, _LANES), ir.VectorType(f32, _LANES)

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        def place(argument: int, kind: Any, *indices: Any) -> Any:
            array_type = signature.args[argument]
            array = context.make_array(array_type)(context, builder, arguments[argument])
            padded = [*indices, *[number(0)] * (array_type.ndim - len(indices))]
            pointer = cgutils.get_item_pointer(context, builder, array_type, array, padded)
            return builder.bitcast(pointer, kind.as_pointer())

        def load(argument: int, kind: Any, *indices: Any) -> Any:
            return builder.load(place(argument, kind, *indices), align=2)

        def pick(vector: Any, lanes: Any) -> Any:
            return builder.shuffle_vector(vector, vector, ir.Constant(sums, list(lanes)))

        def spread(value: Any, kind: Any) -> Any:
            return pick(builder.insert_element(kind(ir.Undefined), value, i32(0)), [0] * _LANES)

        number, panel = cgutils.intp_t, arguments[5]
        rows = [builder.add(arguments[2], number(r)) for r in range(ROWS)]
        lanes = [number(lane) for lane in range(0, _COLUMNS, _LANES)]
        totals = [[cgutils.alloca_once_value(builder, sums(None)) for _ in lanes] for _ in rows]
        panels = context.make_array(signature.args[3])(context, builder, arguments[3])
        with cgutils.for_range(builder, builder.extract_value(panels.shape, 1)) as loop:
            weights = [builder.sext(load(3, pairs, panel, loop.index, at), wide) for at in lanes]
            for row, own in zip(rows, totals):
                two = spread(load(0, i32, row, builder.add(loop.index, loop.index)), sums)
                values = builder.sext(builder.bitcast(two, pairs), wide)
                for weight, total in zip(weights, own):  # on x86, `pmaddwd` and an addition
                    products = builder.mul(values, weight)
                    halves = (pick(products, range(odd, 2 * _LANES, 2)) for odd in (0, 1))
                    builder.store(builder.add(builder.load(total), builder.add(*halves)), total)
        columns = [builder.add(builder.mul(panel, number(_COLUMNS)), lane) for lane in lanes]
        for row, own in zip(rows, totals):
            for column, total in zip(columns, own):
                scale = builder.fmul(spread(load(1, f32, row), floats), load(4, floats, column))
                term = builder.fmul(builder.sitofp(builder.load(total), floats), scale)
                added = builder.fadd(load(6, floats, row, column), term)
                builder.store(added, place(6, floats, row, column), align=4)

    return signature, generate
