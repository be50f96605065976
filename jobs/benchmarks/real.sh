# The real tables of jobs/benchmark, as copies of freMTPL2freq and flights3m.
TABLES=${TABLES:-../shared/data}
COPIES=${COPIES:-10 100}
FORMATS=${FORMATS:-csv parquet}

claims_formula='ClaimNb ~ Area + VehPower + VehAge + DrivAge + I(DrivAge^2) + BonusMalus + VehBrand + VehGas + log(Density) + Region + offset(log(Exposure))'
claims_schema='ClaimNb double, Exposure double, Area string, VehPower double, VehAge double, DrivAge double, BonusMalus double, VehBrand string, VehGas string, Density double, Region string'
claims_for_spark=(poisson 'log(Exposure)' ClaimNb Area VehPower VehAge DrivAge 'DrivAge * DrivAge'
  BonusMalus VehBrand VehGas 'log(Density)' Region)

flights_formula='I(delay >= 15) ~ log(distance) + factor(hour) + factor(day_of_week) + origin'
flights_schema='date string, delay double, distance double, origin string, destination string, hour int, day_of_week string'
flights_for_spark=(binomial 'double(0)' 'double(delay >= 15)' 'log(distance)' "format_string('%02d', hour)" day_of_week origin)

# copies NAME N: prints the path of N copies of the table that $DATA/NAME-1.csv holds.
copies() {
  local file=$DATA/$1-$2.csv copy
  if [[ ! -f $file ]]; then
    head -n 1 "$DATA/$1-1.csv" >"$file.part"
    for ((copy = 0; copy < $2; copy++)); do tail -n +2 "$DATA/$1-1.csv"; done >>"$file.part"
    mv "$file.part" "$file"
  fi
  echo "$file"
}

# Copies have the coefficients of one, with errors that fall as the root of their number.
note_run() {
  distance <(estimates) <(awk -v n="$count" '{ printf "%s %.17g\n", $1, $2 / sqrt(n) }' "$DATA/exact") >>"$DATA/errors"
  sed -n 's/.*"reads" : \([0-9.]*\).*/\1/p' "$DATA/model/model.json" >>"$DATA/reads"
}

# measure_real LABEL INPUT: a default fit, checked against the exact one.
measure_real() {
  : >"$DATA/errors"
  : >"$DATA/reads"
  AFTER_RUN=note_run measure_fit "$1" "$2"
  local worst
  worst=$(sort -g "$DATA/errors" | tail -n 1)
  echo "    at most $worst SE from the full fit; reads $(awk '{ printf "%.3f ", $1 }' "$DATA/reads")"
  awk -v gap="$worst" 'BEGIN { exit !(gap <= 0.05) }' || fail "the tolerance was missed"
}

# real_table NAME FAMILY COPIES...
real_table() {
  local name=$1 FAMILY=$2 count file base peer
  local -n FORMULA=${name}_formula schema=${name}_schema for_spark=${name}_for_spark
  shift 2
  heading "$name, one copy"
  RUNS=1 measure_fit exact "$DATA/$name-1.csv" --tolerance 1e-6
  estimates >"$DATA/exact"
  for count; do
    file=$(copies "$name" "$count")
    heading "$name, $count copies, $(($(wc -c <"$file") / 1000000)) MB"
    measure_real subglm "$file"
    base=$wall
    estimates >"$DATA/ours"
    measure "bare pass" wc -l "$file"
    echo "    subglm takes $(ratio "$base" "$wall") times as long"
    for peer in $PEERS; do
      case $peer in
        release) measure_release "$file" ;;
        Spark) measure_spark "$file" "$schema" "${for_spark[@]}" ;;
        # R holds the design matrix several times over, at 8 bytes a cell.
        R) [[ $name == claims ]] && ((count <= 10)) || continue
          measure_r peer.R "$file" "$FORMULA" ;;
        *) continue ;;
      esac
      compare_with "$peer" "$base"
    done
    if [[ " $FORMATS " == *" parquet "* ]]; then
      as_parquet "$file" "${file%.csv}-parquet" "$schema"
      measure_real Parquet "${file%.csv}-parquet"
    fi
  done
}

claims() {
  [[ -f $DATA/claims-1.csv ]] || gzip -dc "$TABLES/freMTPL2freq.csv.gz" >"$DATA/claims-1.csv"
  real_table claims poisson $COPIES
}

# Without the airports whose flights are all late or all on time, which have no finite estimate.
flights() {
  [[ -f $DATA/flights-1.csv ]] || awk -F, '
    NR == FNR { seen[$4, $2 >= 15]; next }
    FNR == 1 || (($4, 0) in seen && ($4, 1) in seen)' \
    <(gzip -dc "$TABLES/flights3m.csv.gz") <(gzip -dc "$TABLES/flights3m.csv.gz") >"$DATA/flights-1.csv"
  real_table flights binomial 10
}
