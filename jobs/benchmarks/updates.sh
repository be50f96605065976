#!/usr/bin/env bash
# Measures updates against their targets, and checks each against the exact fit.
#
#   jobs/benchmarks/updates.sh [days] [first] [added]
#
# days   the reads for a day of flights3m that is added or replaced; it needs no idle machine
# first  the time and the size of a first fit with --updatable, on the portfolio as CSV
# added  the time of an update that adds 1% to that portfolio, against a whole fit's
#
# Without a name it runs them all. UPDATE_ROWS (60000000) are the portfolio's, UPDATE_DAYS (120) the
# flights', and DAYS_FORMULA their model. The other settings are those of jobs/benchmark.
set -euo pipefail
cd "$(dirname "$0")/../.."
source jobs/benchmarks/measure.sh
source jobs/benchmarks/real.sh
source jobs/benchmarks/policies.sh
UPDATE_ROWS=${UPDATE_ROWS:-60000000}
UPDATE_DAYS=${UPDATE_DAYS:-120}
DAYS_FORMULA=${DAYS_FORMULA:-'I(delay >= 15) ~ log(distance) + ns(hour, 4, Boundary.knots = c(0, 23), knots = c(9, 13, 17)) + factor(day_of_week)'}

reads_of_model() { sed -n 's/.*"reads" : \([0-9.E-]*\).*/\1/p' "$DATA/model/model.json" | awk '{ printf "%.4f", $1 }'; }

# target WHAT VALUE '<='|'>=' LIMIT
target() {
  local verdict=missed
  ! awk -v value="$2" -v limit="$4" "BEGIN { exit !(value $3 limit) }" || verdict=met
  echo "    $1: $2 (target $3 $4, $verdict)"
}

# keep_first TABLE: sets the last fit aside as the one to update, and judges the size of its sketch.
keep_first() {
  rm -rf "$DATA/first"
  cp -r "$DATA/model" "$DATA/first"
  target "sketch over CSV" "$(awk -v sketch="$(du -sb "$DATA/first/sketch" | cut -f 1)" \
    -v table="$(du -sb "$1" | cut -f 1)" 'BEGIN { printf "%.4f", sketch / table }')" '<=' 0.05
}

measure_exact() {
  RUNS=1 measure_fit exact "$1" --tolerance 1e-6 >/dev/null
  estimates >"$DATA/exact"
}

# measure_update LABEL: updates the first fit, checks it against the last exact one, and leaves its cost in $wall and $reads.
measure_update() {
  SEEDED=yes measure "$1" "${LAUNCHER:-jobs/subglm}" fit --from "$DATA/first" --output "$DATA/model"
  reads=$(reads_of_model)
  local gap
  gap=$(distance <(estimates) "$DATA/exact")
  echo "    $gap SE from the full fit; reads $reads"
  awk -v gap="$gap" 'BEGIN { exit !(gap <= 0.05) }' || fail "the tolerance was missed"
}

# No figure here is a time, so it needs no idle machine.
update_days() {
  local FORMULA=$DAYS_FORMULA FAMILY=binomial RUNS=1 table=$DATA/window days reads
  if [[ ! -d $DATA/days ]]; then
    mkdir -p "$DATA/days.part"
    gzip -dc "$TABLES/flights3m.csv.gz" | awk -v folder="$DATA/days.part" 'NR == 1 { header = $0; next }
      { file = folder "/" substr($0, 1, 10) ".csv"; if (!(file in begun)) { begun[file]; print header >file }; print >file }'
    mv "$DATA/days.part" "$DATA/days"
  fi
  days=("$DATA"/days/*.csv)
  rm -rf "$table" && mkdir "$table"
  cp "${days[@]:0:UPDATE_DAYS}" "$table"
  heading "$UPDATE_DAYS days of flights"
  measure_fit updatable "$table" --updatable
  keep_first "$table"

  cp "${days[UPDATE_DAYS]}" "$table"
  measure_exact "$table"
  measure_update "a day added"
  target reads "$reads" '<=' 0.03

  rm "$table/${days[UPDATE_DAYS]##*/}"
  # A correction of the middle day: every flight was ten minutes later.
  awk -F, -v OFS=, 'NR > 1 { $2 += 10 } 1' "${days[UPDATE_DAYS / 2]}" >"$table/${days[UPDATE_DAYS / 2]##*/}"
  measure_exact "$table"
  measure_update "a day replaced"
  target reads "$reads" '<=' 0.05
}

# Sets $table to the portfolio as CSV, without the rows that update_added gives it.
portfolio_for_updates() {
  find_python
  [[ -d $DATA/policies-$UPDATE_ROWS ]] || "$PYTHON" "$MAKE_POLICIES" "$UPDATE_ROWS" "$DATA/policies-$UPDATE_ROWS"
  table=$DATA/policies-$UPDATE_ROWS/csv
  rm -rf "$table/month=13"
}

update_first() {
  local FORMULA=$claims_formula table base
  portfolio_for_updates
  heading "The first fit to $UPDATE_ROWS policies"
  measure_fit plain "$table"
  base=$wall
  measure_fit updatable "$table" --updatable
  target "time over the plain fit's" "$(ratio "$wall" "$base")" '<=' 1.3
  keep_first "$table"
}

update_added() {
  local FORMULA=$claims_formula table base reads seed ratios=() more=$DATA/policies-more-$UPDATE_ROWS
  portfolio_for_updates
  # Each of its twelve months has a hundredth of the table's rows, and the last follows them best.
  [[ -d $more ]] || "$PYTHON" "$MAKE_POLICIES" $((UPDATE_ROWS * 12 / 100)) "$more" 2
  heading "$UPDATE_ROWS policies gain 1%"
  RUNS=1 measure_fit updatable "$table" --updatable >/dev/null
  keep_first "$table"
  cp -r "$more/csv/month=12" "$table/month=13"
  trap "rm -rf '$table/month=13'" EXIT
  measure_exact "$table"
  # The two take turns, since a shared machine's speed drifts within minutes.
  for ((seed = 1; seed <= RUNS; seed++)); do
    RUNS=1 FIRST_SEED=$seed measure_fit "whole fit" "$table"
    base=$wall
    RUNS=1 FIRST_SEED=$seed measure_update update
    ratios+=("$(ratio "$base" "$wall")")
  done
  target "times as fast" "$(printf '%s\n' "${ratios[@]}" | median)" '>=' 5
  rm -rf "$table/month=13"
}

parts=(days first added)
for part in "$@"; do
  [[ " ${parts[*]} " == *" $part "* ]] || fail "there is no part '$part'; there are ${parts[*]}"
done
"${LAUNCHER:-jobs/subglm}" --version
for part in "${@:-${parts[@]}}"; do "update_$part"; done
