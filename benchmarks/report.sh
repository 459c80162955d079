#!/usr/bin/env bash
# Times analyse with and without a report, in turns.
set -euo pipefail
vnstream=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")/vnstream
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

physics=(--eta-gap 0.4 --classes centrality:0,10,20,30,40,50,60 --pt-bins 0.2,0.5,1,1.5,2,3 --eta-bins=-0.8,-0.4,0,0.4,0.8
  --unfold --symmetric-cumulants --correlator 'c=all{2,-2}' --result 'v=c^0.5')
"$vnstream" simulate --preset pbpb --events 20000 "${physics[@]}" --output run.avro

TIMEFORMAT=%R
seconds() { { time "$vnstream" analyse "$@" >output 2>&1; } 2>&1; }
for window in 10s 0.1s; do
  for _ in 1 2 3 4 5; do
    echo "Windows of $window: $(seconds run.avro --window $window) s alone, $(seconds run.avro --window $window --report report) s with a report"
  done
done
