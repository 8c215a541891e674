#!/bin/sh
# Launches ranks on this machine. They talk through shared memory and loopback, and yield their cores while they wait.
# Launches that shared a temporary folder would race to make and remove their session directory in it.
TMPDIR=$(mktemp -d) || exit
export TMPDIR
trap 'rm -rf "$TMPDIR"' EXIT
timeout --kill-after 5 120 mpirun --allow-run-as-root --oversubscribe --bind-to none --mca btl self,vader \
  --mca oob_tcp_if_include lo --mca mpi_yield_when_idle 1 "$@"
