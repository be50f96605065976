#!/usr/bin/env bash
# Times evaluate against predict on ten copies of freMTPL2freq.
#   jobs/benchmarks/evaluate.sh freMTPL2freq.csv.gz
set -euo pipefail
claims=$(realpath "${1:?give the path of freMTPL2freq.csv.gz}")
cd "$(dirname "$0")/../.."
RUNS=${RUNS:-1}
source jobs/benchmarks/measure.sh
subglm=${LAUNCHER:-jobs/subglm}

table=$DATA/evaluate.csv
gzip -dc "$claims" | awk 'NR == 1 { print; next } { row[NR] = $0 }
  END { for (copy = 0; copy < 10; copy++) for (i = 2; i <= NR; i++) print row[i] }' >"$table"
"$subglm" fit --quiet --input "$claims" --output "$DATA/tariff" --overwrite --family poisson --formula \
  'ClaimNb ~ ns(DrivAge, 5) + ns(VehAge, 4) + log(Density) + VehBrand + VehGas + log(BonusMalus) + offset(log(Exposure))' >/dev/null

heading "A spline tariff on 6.8 million rows, by its six columns"
measure predict "$subglm" predict --model "$DATA/tariff" --input "$table" --output "$DATA/predicted" --overwrite
predict=$wall
measure evaluate "$subglm" evaluate --model "$DATA/tariff" --input "$table" --output "$DATA/evaluated" --overwrite
echo "  evaluate takes $(ratio "$wall" "$predict") times as long"
