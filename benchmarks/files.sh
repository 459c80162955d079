#!/usr/bin/env bash
# Fits a 1 GB OSCAR2013 file on one core with a 256 MB heap, beside a plain count of its words.
# Then analyses the same events in that heap as a TTree, an RNTuple and a Parquet file of about 1 GB each. That needs a
# python3, or one in PYTHON, with uproot, awkward and pyarrow.
set -euo pipefail
root=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
"$root/vnstream" --version

# 100 events of 1000 particles, with numbers as long as SMASH writes them, repeated under new event numbers.
LC_ALL=C awk 'BEGIN {
  srand(1)
  print "#!OSCAR2013 particle_lists t x y z mass p0 px py pz pdg ID charge"
  print "# Units: fm fm fm fm GeV GeV GeV GeV GeV none none e"
  for (e = 0; e < 100; e++)
    for (i = 0; i < 1000; i++)
      body[e] = body[e] sprintf("200 %.6g %.6g %.6g 0.138 %.9g %.9g %.9g %.9g 211 %d 1\n", 99 * rand() - 50,
        99 * rand() - 50, 99 * rand() - 50, 1 + rand(), 1.2 * (rand() + rand() - 1), rand() + rand() - 1, 2 * rand() - 1, i)
  for (e = 0; bytes < 1e9; e++) {
    printf "# event %d out 1000\n%s# event %d end 0 impact 7.000\n", e, body[e % 100], e
    bytes += length(body[e % 100])
  }
}' >"$work/events.oscar"

seconds() {
  local TIMEFORMAT=%R
  { time taskset -c 0 "$@" >/dev/null 2>"$work/log"; } 2>&1
}
words=$(LC_ALL=C seconds wc -w "$work/events.oscar")
fit=$(JAVA_OPTS=-Xmx256m seconds "$root/vnstream" fit --csv "$work/events.oscar")
grep fitted "$work/log"
LC_ALL=C awk -v bytes="$(wc -c <"$work/events.oscar")" -v fit="$fit" -v words="$words" 'BEGIN {
  printf "%.0f MB in %.1f s, start to exit: %.0f MB/s, and %.1f times as long as wc -w\n", bytes / 1e6, fit, bytes / 1e6 / fit, fit / words
}'
rm "$work/events.oscar"

for layout in lists rows; do
  "${PYTHON:-python3}" "$root/benchmarks/large_files.py" "$work" $layout
  tree=
  for file in tree.root rntuple.root events.parquet; do
    whole=$(JAVA_OPTS=-Xmx256m seconds "$root/vnstream" analyse "$work/$file")
    tree=${tree:-$whole}
    LC_ALL=C awk -v what="$layout, $file" -v bytes="$(wc -c <"$work/$file")" -v whole="$whole" -v tree="$tree" 'BEGIN {
      printf "%s: %.0f MB in %.1f s, which is %.2f times as long as the TTree\n", what, bytes / 1e6, whole, whole / tree
    }'
  done
done
