#!/bin/sh
# Runs the daemons of the cluster in SLURM_CONF until standard input closes, which it also does if the tests are killed.
address=$1
cd "$(dirname "${SLURM_CONF:?}")" && [ -f munge.key ] || exit

# Tries a command for up to a minute.
until_true() {
  for _ in $(seq 600); do
    "$@" && return
    sleep 0.1
  done
  return 1
}
has_ended() { ! kill -0 "$1" 2> /dev/null; }
# A job would outlive the daemons.
is_drained() {
  jobs=$(squeue --noheader) || return 0
  [ -z "$jobs" ]
}

munged --foreground --origin="$address" --key-file="$PWD/munge.key" --socket="$PWD/munge.socket" \
  --pid-file="$PWD/munge.pid" --seed-file="$PWD/munge.seed" &
munge=$!
until_true test -S munge.socket
slurmctld -D &
controller=$!
slurmd -D -N node &
node=$!

read -r _
scancel --partition=main
until_true is_drained
for daemon in $node $controller $munge; do
  kill "$daemon"
  until_true has_ended "$daemon" || kill -KILL "$daemon"
done
rm -rf "$PWD"
