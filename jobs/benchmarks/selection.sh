#!/usr/bin/env bash
# Times --anova, --lambda cv, --by and --models against plain fits and against R, on the
# freMTPL2freq table of R's CASdatasets package as a CSV file. Run it on an idle machine.
#
#   jobs/benchmarks/selection.sh CLAIMS.csv[.gz] [scans] [models] [drop1] [glmnet]
#
# Without a name it runs scans and models. The other two need R with data.table and glmnet, which
# takes several minutes for each. RUNS (1) is the number of runs whose median is shown, and
# PEER_RUNS the same for R.
set -euo pipefail
source_file=$(realpath "${1:?give the path of the freMTPL2freq table}")
shift
cd "$(dirname "$0")/../.."
RUNS=${RUNS:-1}
source jobs/benchmarks/measure.sh

offset='offset(log(Exposure))'
formula="ClaimNb ~ Area + VehPower + VehAge + DrivAge + I(DrivAge^2) + BonusMalus + VehBrand + VehGas + log(Density) + Region + $offset"
one=$DATA/claims-with-folds.csv ten=$DATA/claims-10.csv
# The column 'fold' gives subglm and R the same folds.
[[ -f $one ]] || gzip -dcf "$source_file" |
  awk 'BEGIN { srand(1) } { print $0 "," (NR == 1 ? "fold" : 1 + int(10 * rand())) }' >"$one"
[[ -f $ten ]] || gzip -dcf "$source_file" |
  awk 'NR == 1 { print; next } { row[NR] = $0 } END { for (k = 0; k < 10; k++) for (i = 2; i <= NR; i++) print row[i] }' >"$ten"
jobs/subglm --version >/dev/null # builds, if it must

fit() {
  local label=$1 input=$2
  shift 2
  cat "$input" >/dev/null
  SEEDED=yes measure "$label" jobs/subglm fit --input "$input" --family poisson --output "$DATA/model" "$@"
}

# The values of one field of a model.json, one a line.
field() { awk -F' : ' -v name="\"$1\"" '$1 ~ name { printf "%.17g\n", $2 }' "$2"; }

# Each seed runs all four, so that a change in the machine's speed meets them alike.
scans() {
  heading "Ten copies, 44 coefficients"
  local variants=(--anova "--lambda cv" "--by Region") seeds=$RUNS RUNS=1 FIRST_SEED base k
  rm -f "$DATA"/ratios-*
  for ((FIRST_SEED = 1; FIRST_SEED <= seeds; FIRST_SEED++)); do
    fit plain "$ten" --formula "$formula"
    base=$wall
    for k in "${!variants[@]}"; do
      # In a few regions a brand has no claim, so their models are separated.
      ALLOWED=$([[ ${variants[k]} == --by* ]] && echo 3 || echo 0) \
        fit "${variants[k]}" "$ten" --formula "$formula" ${variants[k]}
      echo "$(ratio "$wall" "$base")" >>"$DATA/ratios-$k"
    done
  done
  for k in "${!variants[@]}"; do
    echo "    ${variants[k]} takes $(median <"$DATA/ratios-$k") times the plain fit; by seed $(xargs <"$DATA/ratios-$k")"
  done
}

models() {
  heading "Eight models of four columns, on ten copies"
  local terms=(DrivAge "DrivAge + BonusMalus" "DrivAge * BonusMalus" "DrivAge + log(BonusMalus)"
    "DrivAge + I(DrivAge^2) + BonusMalus" "DrivAge + BonusMalus + VehAge"
    "DrivAge + BonusMalus + VehAge + VehGas" "DrivAge + BonusMalus + VehAge * VehGas")
  local k apart=0 worst=0
  : >"$DATA/models.txt"
  for k in "${!terms[@]}"; do
    echo "m$k: ClaimNb ~ ${terms[k]} + $offset" >>"$DATA/models.txt"
    fit "m$k alone" "$ten" --formula "ClaimNb ~ ${terms[k]} + $offset"
    apart=$(awk -v sum="$apart" -v wall="$wall" 'BEGIN { print sum + wall }')
  done
  fit --models "$ten" --models "$DATA/models.txt"
  echo "    $(ratio "$wall" "$apart") of the time of the eight fits"
  # The exact fit to one copy is that to ten.
  jobs/subglm fit --quiet --overwrite --input "$one" --family poisson --models "$DATA/models.txt" \
    --tolerance 1e-4 --output "$DATA/exact-models" >/dev/null
  for k in "${!terms[@]}"; do
    for kind in exact-models model; do
      paste -d' ' <(field estimate "$DATA/$kind/m$k/model.json") \
        <(field std_error "$DATA/$kind/m$k/model.json") >"$DATA/$kind.txt"
    done
    worst=$({ echo "$worst" && distance "$DATA/exact-models.txt" "$DATA/model.txt"; } | sort -g | tail -n 1)
  done
  echo "    each is within $worst SE of its full fit"
}

# against KIND OPTION...: times subglm and R on one copy, and leaves R's answers in $DATA/out.
against() {
  local kind=$1 ours
  shift
  fit subglm "$one" --formula "$formula" "$@"
  ours=$wall
  measure_r selection.R "$kind" "$one" "$formula"
  echo "    R takes $(ratio "$installed" "$ours") times as long as installed, and $(ratio "$wall" "$ours") at its quickest"
}

drop1() {
  heading "--anova against glm and drop1, on one copy"
  against drop1 --anova
  paste -d' ' <(field lr_statistic "$DATA/model/model.json") "$DATA/out" | awk '
    { gap = ($1 - $2) / ($2 > 5 ? $2 : 5); if (gap * gap > worst) worst = gap * gap }
    END { printf "    the statistics are %.2g%% apart at most\n", 100 * sqrt(worst) }'
}

glmnet() {
  heading "--lambda cv against cv.glmnet, on one copy"
  against cv --lambda cv --fold-column fold
  paste -d' ' <(field cv_deviance "$DATA/model/model.json") "$DATA/out" | awk '
    NF == 4 { gap = ($1 - $3) / $4; if (gap * gap > worst) worst = gap * gap }
    END { printf "    the deviances are %.2g of their standard error apart at most\n", sqrt(worst) }'
}

(($#)) || set -- scans models
for part; do
  [[ $part =~ ^(scans|models|drop1|glmnet)$ ]] || fail "there is no part '$part'"
  "$part"
done
