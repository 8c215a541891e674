#!/bin/sh
# compare.sh PLUGIN PROGRAM SCRATCH: each pass in turn, and then the pipeline, gives in mlir-opt what it does in arr-opt.
set -eu
plugin=$1 program=$2 scratch=$3

compare() {
  mlir-opt --load-dialect-plugin="$plugin" --load-pass-plugin="$plugin" --pass-pipeline="builtin.module($1)" "$2" \
    -o "$scratch.stock"
  arr-opt --pass-pipeline="builtin.module($1)" "$2" -o "$scratch.ours"
  diff "$scratch.stock" "$scratch.ours"
  echo "same after $1"
}

cp "$program" "$scratch.ours"
for pass in $(arr-opt --help | sed -n '/^The pipeline runs/,/^USAGE/s/^  --\(arr-[a-z-]*\).*/\1/p'); do
  mv "$scratch.ours" "$scratch.input"
  compare "$pass" "$scratch.input"
done
compare 'arr-pipeline{fp=fast}' "$program"
