#!/bin/sh
# expect-status.sh STATUS COMMAND...: succeeds if the command exits with exactly that status.
expected=$1
shift
"$@"
actual=$?
if [ "$actual" -ne "$expected" ]; then
  echo "expected exit status $expected, but got $actual" >&2
  exit 1
fi
