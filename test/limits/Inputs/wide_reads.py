"""Prints a nest in 32 lanes that reads the given number of elements of a temporary, and sums them under a condition."""

import sys

count = int(sys.argv[1])
row = f"tensor<{count}xf64>"
print(f"""func.func @main(%a: tensor<?xf64>, %weights: {row}) -> tensor<?xf64> {{
  %n = arr.dim %a, 0 : tensor<?xf64>
  %r = arr.generate (%i < %n lanes 32) -> tensor<?xf64> {{
    %s0 = arr.extract %a[%i] : tensor<?xf64>
    %row = arr.generate (%j < {count}) -> {row} {{
      %weight = arr.extract %weights[%j] : {row}
      %product = arith.mulf %s0, %weight : f64
      arr.yield %product : f64
    }}""")
for k in range(count):
    print(f"""    %c{k} = arith.constant {k} : index
    %x{k} = arr.extract %row[%c{k}] : {row}""")
print("""    %is_long = arith.cmpi ugt, %n, %c2 : index
    %sum = scf.if %is_long -> f64 {""")
for k in range(count):
    print(f"      %s{k + 1} = arith.addf %s{k}, %x{k} : f64")
print(f"""      scf.yield %s{count} : f64
    }} else {{
      scf.yield %s0 : f64
    }}
    arr.yield %sum : f64
  }}
  return %r : tensor<?xf64>
}}""")
