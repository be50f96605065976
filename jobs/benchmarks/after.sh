#!/usr/bin/env bash
# Times margins and describe against a fit of the 44-coefficient model, on the fresh portfolio.
#   jobs/benchmarks/after.sh
# POLICIES (60000000) has the rows, and FORMATS is csv parquet. RUNS, DATA, PYTHON and MAKE_POLICIES
# are as for jobs/benchmark, whose tables are used again. The exit code is 1 if a target is missed.
set -euo pipefail
cd "$(dirname "$0")/../.."
POLICIES=${POLICIES:-60000000}
source jobs/benchmarks/measure.sh
source jobs/benchmarks/real.sh
source jobs/benchmarks/policies.sh
subglm=${LAUNCHER:-jobs/subglm}
most_ratio=2
most_memory=400
missed=0

# against_fit LABEL WORD...: measures a command, and holds it to the targets.
against_fit() {
  local times verdict=holds
  measure "$1" "$subglm" "${@:2}"
  times=$(ratio "$wall" "$fit")
  awk "BEGIN { exit !($wall <= $most_ratio * $fit && $memory <= $most_memory) }" || { verdict='is missed' && missed=1; }
  echo "    $times times as long as the fit; the target of $most_ratio times in $most_memory MB $verdict"
}

for rows in $POLICIES; do
  for format in $FORMATS; do
    table=$(portfolio "$rows")/$format
    heading "$rows fresh policies as $format, $(du -sm "$table" | cut -f 1) MB"
    FORMULA=$claims_formula measure_fit fit "$table"
    fit=$wall
    echo "    $(estimates | wc -l) coefficients"
    against_fit margins margins --model "$DATA/model" --input "$table"
    against_fit describe describe --input "$table"
    against_fit "with a response" describe --input "$table" --response 'ClaimNb / Exposure' --weights Exposure
  done
done
exit $missed
