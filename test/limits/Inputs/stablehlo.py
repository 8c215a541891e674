"""Prints a StableHLO program that goes as far as its second argument in the way that its first names."""

import sys

way, count = sys.argv[1], int(sys.argv[2])
SCALAR = "tensor<f32>"

if way == "axes":
    wide = f"tensor<{'1x' * count}f32>"
    body = f"""%b = stablehlo.broadcast_in_dim %a, dims = [] : ({SCALAR}) -> {wide}
    %c = stablehlo.add %b, %b : {wide}
    %r0 = stablehlo.reshape %c : ({wide}) -> {SCALAR}"""
elif way == "loops":
    opened = [
        f"%r{k} = stablehlo.while(%x{k} = %a) : {SCALAR} cond {{ stablehlo.return %no : tensor<i1> }} do {{"
        for k in range(count)
    ]
    closed = [f"stablehlo.return %r{k} : {SCALAR} }}" for k in range(count - 1, 0, -1)]
    start = "%no = stablehlo.compare NE, %a, %a : (tensor<f32>, tensor<f32>) -> tensor<i1>"
    body = "\n".join([start, *opened, f"stablehlo.return %a : {SCALAR} }}", *closed])
else:
    body = f"""%b = call @main(%a) : ({SCALAR}) -> {SCALAR}
    %r0 = stablehlo.add %b, %a : {SCALAR}"""
print(f"func.func @main(%a: {SCALAR}) -> {SCALAR} {{\n{body}\nreturn %r0 : {SCALAR} }}")
