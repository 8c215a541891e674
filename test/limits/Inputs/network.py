"""Writes a network with 2.25 GiB of weights: as `beside.mlir` with `weights.npz`, and as `whole.mlirbc` that holds them.

`x.npy` is an input, and `expected.npy` its result.
"""

import numpy as np
from torch_mlir import ir

WIDTH, LAYERS = 8192, 9
ROW, MATRIX = f"tensor<1x{WIDTH}xf32>", f"tensor<{WIDTH}x{WIDTH}xf32>"


def program(parameters: str, constants: str) -> str:
    layers = "".join(
        f'%x{k + 1} = "stablehlo.dot"(%x{k}, %w{k}) : ({ROW}, {MATRIX}) -> {ROW}\n' for k in range(LAYERS)
    )
    return f"func.func @main(%x0: {ROW}{parameters}) -> {ROW} {{ {constants} {layers} return %x{LAYERS} : {ROW} }}"


# Each layer permutes its input, so every sum is exact.
random = np.random.default_rng(0)
weights, x = [], np.arange(WIDTH, dtype="f4")[None]
np.save("x.npy", x)
for _ in range(LAYERS):
    weights.append(np.eye(WIDTH, dtype="f4")[random.permutation(WIDTH)])
    x = x @ weights[-1]
np.save("expected.npy", x)
np.savez("weights.npz", *weights)

with open("beside.mlir", "w") as text:
    text.write(program("".join(f", %w{k}: {MATRIX}" for k in range(LAYERS)), ""))

with ir.Context() as context, ir.Location.unknown(), open("whole.mlirbc", "wb") as bytecode:
    context.allow_unregistered_dialects = True
    module = ir.Module.parse(
        program("", "".join(f"%w{k} = arith.constant dense<0.0> : {MATRIX} " for k in range(LAYERS)))
    )
    constants = module.body.operations[0].regions[0].blocks[0].operations
    for k, weight in enumerate(weights):
        value = ir.DenseResourceElementsAttr.get_from_buffer(weight, f"w{k}", ir.Type.parse(MATRIX))
        constants[k].attributes["value"] = value
    module.operation.write_bytecode(bytecode)
