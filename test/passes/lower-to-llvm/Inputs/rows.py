"""Prints a program whose one nest reads the given number of rows of bytes, of a length that needs a mask.

The nest divides, so that its edges do not run as scalars.
"""

import sys

count = int(sys.argv[1])
rows = f"tensor<{count}x?xi8>"
print(f"""func.func @main(%rows: {rows}) -> tensor<?xi8> {{
  %n = arr.dim %rows, 1 : {rows}
  %r = arr.generate (%i < %n lanes 32) -> tensor<?xi8> {{
    %s0 = arith.constant 1 : i8""")
for k in range(count):
    print(f"""    %c{k} = arith.constant {k} : index
    %x{k} = arr.extract %rows[%c{k}, %i] : {rows}
    %s{k + 1} = arith.subi %x{k}, %s{k} : i8""")
print(f"""    %odd = arith.ori %s{count}, %s0 : i8
    %q = arith.divui %s{count}, %odd : i8
    arr.yield %q : i8
  }}
  return %r : tensor<?xi8>
}}""")
