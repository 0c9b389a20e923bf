"""Sums of short rows in the processor's vector registers. The compiler's own loops pay only on longer ones."""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from pinchcore.networks.search.kernel.compiling import Record, compiled

LANES = 16  # every row has room for a whole number of such blocks


def _type_block_sum(typing_context: Any, target: Any, source: Any, factor: Any, first: Any) -> Any:
    def write_code(context: Any, builder: Any, signature: Any, values: Any) -> None:
        block, blocks = ir.VectorType(ir.DoubleType(), LANES), []
        for kind, row in zip(signature.args[:2], values[:2], strict=True):
            start = builder.gep(context.make_array(kind)(context, builder, row).data, [values[3]])
            blocks.append(builder.bitcast(start, block.as_pointer()))
        factors = ir.Constant(block, None)
        for lane in range(LANES):
            factors = builder.insert_element(factors, values[2], ir.IntType(32)(lane))
        product = builder.fmul(factors, builder.load(blocks[1], align=8))
        builder.store(builder.fadd(builder.load(blocks[0], align=8), product), blocks[0], align=8)

    return types.void(target, source, types.float64, types.intp), write_code


_add_block = intrinsic(_type_block_sum)


@compiled
def add_multiple(target: Record, source: Record, factor: float, last: int | np.int64) -> None:
    """Up to the end of the block that holds place `last`."""
    first = 0
    while first <= last:
        _add_block(target, source, factor, first)
        first += LANES


@compiled
def clear(target: Record, last: int) -> None:
    for block in range(np.uint32(last // LANES + 1)):
        for lane in range(LANES):
            target[np.uint32(block * LANES + lane)] = 0.0
