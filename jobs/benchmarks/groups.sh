#!/usr/bin/env bash
# Times --cluster and absorbed effects beside the plain fit and a sparse fit in R, on simulated
# counts whose rows are in random order. Run it on an idle machine.
#
#   jobs/benchmarks/groups.sh [peer] [large] [linear] [rows]
#
# Without a name it runs peer, which needs R with data.table and Matrix, and large. Every fit has a
# heap of 1 GB. RUNS (1) is the number of runs whose median is shown.
set -euo pipefail
cd "$(dirname "$0")/../.."
RUNS=${RUNS:-1}
source jobs/benchmarks/measure.sh
launcher=${LAUNCHER:-jobs/subglm}
"$launcher" --version >/dev/null # builds, if it must

# table ROWS LEVELS: sets $input. A count's mean is exp(0.3 x - 0.2 z + the level's effect).
table() {
  input=$DATA/groups-$1-$2.csv
  [[ -f $input ]] || awk -v rows="$1" -v levels="$2" 'BEGIN {
    srand(1); print "y,x,z,id"
    for (i = 0; i < rows; i++) {
      id = int(levels * rand()); effect = sin(id); x = 2 * rand() - 1 + effect / 2; z = 2 * rand() - 1
      least = exp(-exp(0.3 * x - 0.2 * z + effect))
      y = 0; for (p = rand(); p > least; p *= rand()) y++
      printf "%d,%.3f,%.3f,%d\n", y, x, z, id
    } }' >"$input"
}

fit() {
  local label=$1
  shift
  SEEDED=yes measure "$label" env SUBGLM_OPTS="-Xmx${HEAP:-1g}" \
    "$launcher" fit --input "$input" --output "$DATA/model" "$@"
  awk -F' : ' '/"reads"/ { printf "    %.2f reads\n", $2 }' "$DATA/model/model.json"
}

peer() {
  heading "Poisson, 1 million rows and 100,000 levels"
  table 1000000 100000
  fit plain --family poisson --formula 'y ~ x + z'
  fit clustered --family poisson --formula 'y ~ x + z' --cluster id
  fit absorbed --family poisson --formula 'y ~ x + z | id'
  local ours=$wall
  measure_r groups.R "$input"
  echo "    R takes $(ratio "$wall" "$ours") times as long; the fits are $(distance <(estimates) "$DATA/out") SE apart"
}

large() {
  heading "10 million rows and 1 million levels"
  table 10000000 1000000
  fit "absorbed Poisson" --family poisson --formula 'y ~ x + z | id'
}

linear() {
  heading "A linear model of the same table"
  table 10000000 1000000
  fit clustered --formula 'y ~ x + z | id' --cluster id
}

rows() {
  heading "The same 100,000 levels in ten times the rows, under a heap of 128 MB"
  local count
  for count in 1000000 10000000; do
    table "$count" 100000
    HEAP=128m fit "$count rows" --formula 'y ~ x + z | id'
  done
}

(($#)) || set -- peer large
for part; do
  [[ $part =~ ^(peer|large|linear|rows)$ ]] || fail "there is no part '$part'"
  "$part"
done
