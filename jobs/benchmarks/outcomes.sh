#!/usr/bin/env bash
# Times the models of classes, ratings, excess zeros and Tweedie's power beside Spark and R.
#   jobs/benchmarks/outcomes.sh [classes] [spark] [references] [ordinal] [inflated] [power] [plain]
# Without a name it runs them all. classes checks the reads and the memory alone, and spark adds the peer.
# POLICIES (6000000) has the rows, REFERENCES is the folder of R's fits, and ONLY a pattern for their names.
# SPARK_TOLERANCES are tried in turn until Spark is as near the full fit as we promise to be.
# plain needs BEFORE, the launcher of an earlier build. PEERS= leaves R out. RUNS, PEER_RUNS (1), DATA,
# PYTHON and MAKE_POLICIES are as for jobs/benchmark. The exit code is 1 if a target is missed.
set -euo pipefail
cd "$(dirname "$0")/../.."
POLICIES=${POLICIES:-6000000}
PEER_RUNS=${PEER_RUNS:-1}
PEERS=${PEERS-R}
REFERENCES=${REFERENCES:-../shared/reference-outcomes}
source jobs/benchmarks/measure.sh
source jobs/benchmarks/real.sh
source jobs/benchmarks/policies.sh
source jobs/benchmarks/spark.sh
table=$DATA/policies-$POLICIES
missed=0

# target WORDS CONDITION
target() {
  local verdict=holds
  awk "BEGIN { exit !($2) }" || { verdict='is missed' && missed=1; }
  echo "    the target of $1 $verdict"
}
make_table() { [[ -d $table ]] || { find_python && "$PYTHON" "$MAKE_POLICIES" "$POLICIES" "$table"; }; }
most_reads() { sort -g "$DATA/reads" | tail -n 1; }

# checked INPUT OPTION...: default fits, each within the tolerance of the exact one. Their time is left in $ours.
checked() {
  RUNS=1 measure_fit exact "$@" --tolerance 1e-4 >/dev/null
  estimates >"$DATA/exact"
  : >"$DATA/errors"
  : >"$DATA/reads"
  count=1 AFTER_RUN=note_run measure_fit subglm "$@"
  ours=$wall
  local worst
  worst=$(sort -g "$DATA/errors" | tail -n 1)
  echo "    at most $worst SE from the full fit; reads $(awk '{ printf "%.3f ", $1 }' "$DATA/reads")"
  awk "BEGIN { exit !($worst <= 0.05) }" || fail "the tolerance was missed"
}

# against_r TIMES INPUT LINK [OPTION FORMULA]
against_r() {
  local least=$1 input=$2 link=$3
  shift 3
  checked "$input" --link "$link" "$@"
  [[ " $PEERS " == *" R "* ]] || return 0
  measure_r outcomes.R "$input" "$FORMULA" "$FAMILY" "$link" "$@"
  echo "    R takes $(ratio "$wall" "$ours") times as long, and is $(distance "$DATA/out" "$DATA/exact") SE from the full fit"
  target "$least times R's speed" "$wall >= $least * $ours"
}

classes() {
  local FAMILY=multinomial FORMULA='VehBrand ~ VehPower + pmin(VehAge, 20) + DrivAge + VehGas + log(Density)'
  make_table
  heading "The brand, of 11, in $POLICIES fresh policies as Parquet"
  checked "$table/parquet"
  target "1.3 reads in 500 MB" "$(most_reads) <= 1.3 && $memory <= 500"
}

beside_spark() {
  local tolerance gap
  classes
  for tolerance in ${SPARK_TOLERANCES:-1e-6 1e-7 1e-8 1e-9}; do
    measure_spark "$table/parquet" parquet multinomial "$tolerance" VehBrand \
      VehPower 'least(VehAge, 20)' DrivAge "double(VehGas = 'Regular')" 'log(Density)'
    gap=$(distance "$DATA/out" "$DATA/exact")
    echo "    at a tolerance of $tolerance, Spark takes $(ratio "$wall" "$ours") times as long, and is $gap SE from the full fit"
    awk "BEGIN { exit !($gap > 0.05) }" || break
  done
  target "10 times Spark's speed" "$wall >= 10 * $ours"
}

references() {
  local file words FORMULA FAMILY
  for file in "$REFERENCES"/*${ONLY:-}*.json; do
    mapfile -t words < <(Rscript -e 'one <- jsonlite::read_json(commandArgs(TRUE))' \
      -e 'writeLines(unlist(one[c("data_file", "formula", "family", "link", "options")]))' "$file")
    FORMULA=${words[1]} FAMILY=${words[2]}
    heading "$(basename "$file" .json)"
    if [[ $FAMILY == tweedie ]] && ! Rscript -e 'library(tweedie)' 2>/dev/null; then
      echo "    left out, since R lacks the package tweedie"
    else
      against_r 1 "$TABLES/${words[0]}" "${words[@]:3}"
    fi
  done
}

ordinal() {
  local FAMILY=ordinal
  local FORMULA='cut(BonusMalus, c(0, 50, 60, 80, 100, Inf)) ~ log(DrivAge) + VehPower + VehAge + VehGas + Area + VehBrand'
  make_table
  heading "Five bands of the bonus in $POLICIES fresh policies as CSV"
  against_r 20 "$table/csv" logit
}

inflated() {
  local FAMILY=poisson FORMULA='ClaimNb ~ VehPower + VehAge + BonusMalus + VehGas + log(Density) + offset(log(Exposure))'
  make_table
  heading "Zero-inflated claims of $POLICIES fresh policies as CSV"
  against_r 20 "$table/csv" log --zero-inflation '~ DrivAge + VehGas'
}

# The portfolio has no amounts, so a claim's is made of columns that the model does not know.
power() {
  local FAMILY=tweedie FORMULA='I(ClaimNb * VehPower^2 * Density^0.1) ~ Area + DrivAge + BonusMalus + VehGas + offset(log(Exposure))'
  local estimated
  make_table
  heading "Tweedie's power in $POLICIES fresh policies as Parquet, estimated and then given"
  checked "$table/parquet"
  estimated=$(most_reads)
  checked "$table/parquet" --var-power "$(sed -n 's/.*"var_power" : \([0-9.]*\).*/\1/p' "$DATA/model/model.json")"
  target "one read more" "$estimated <= $(most_reads) + 1"
}

plain() {
  local FORMULA=$claims_formula now
  make_table
  heading "The Poisson model of 44 coefficients in $POLICIES fresh policies as Parquet"
  [[ -n ${BEFORE:-} ]] || { echo "    left out, since BEFORE names no earlier build" && return; }
  measure_fit now "$table/parquet"
  now=$wall
  LAUNCHER=$BEFORE measure_fit before "$table/parquet"
  echo "    it now takes $(ratio "$now" "$wall") times as long"
}

parts=(spark references ordinal inflated power plain)
for part in "$@"; do
  [[ " classes ${parts[*]} " == *" $part "* ]] || fail "there is no part '$part'; there are classes ${parts[*]}"
done
for part in "${@:-${parts[@]}}"; do "${part/#spark/beside_spark}"; done
exit $missed
