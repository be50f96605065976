# The fresh portfolio of jobs/benchmark, beside DuckDB's bare scan, glum and Spark.
POLICIES=${POLICIES:-678000 6000000 60000000}
MAKE_POLICIES=${MAKE_POLICIES:-../shared/bin/make-policies}

splines='ns(DrivAge, 5) + ns(VehAge, 3) + ns(log(Density), 3)'
splines_formula="ClaimNb ~ Area + VehPower + BonusMalus + VehBrand + VehGas + Region + $splines + offset(log(Exposure))"

find_python() {
  [[ -z ${PYTHON:-} ]] || return 0
  PYTHON=$DATA/python/bin/python
  [[ -x $PYTHON ]] || micromamba create -q -y -p "$DATA/python" -c conda-forge pandas pyarrow python-duckdb glum >&2
}

# Prints the folder of a portfolio of so many rows, which is made once.
portfolio() {
  [[ -d $DATA/policies-$1 ]] || { find_python && "$PYTHON" "$MAKE_POLICIES" "$1" "$DATA/policies-$1"; } >&2
  echo "$DATA/policies-$1"
}

# measure_policies LABEL INPUT: a default fit, checked against the exact one.
measure_policies() {
  RUNS=1 measure_fit exact "$2" --tolerance 1e-6 >/dev/null
  estimates >"$DATA/exact"
  count=1 measure_real "$@"
}

policies() {
  local rows table format base peer FORMULA=$claims_formula
  find_python
  for rows in $POLICIES; do
    for format in $FORMATS; do
      table=$(portfolio "$rows")/$format
      heading "$rows fresh policies as $format, $(du -sm "$table" | cut -f 1) MB"
      measure_policies subglm "$table"
      base=$wall
      estimates >"$DATA/ours"
      measure "DuckDB's scan" "$PYTHON" jobs/benchmarks/policies.py scan "$table"
      echo "    subglm takes $(ratio "$base" "$wall") times as long"
      [[ $format == parquet ]] || continue
      for peer in $PEERS; do
        case $peer in
          release) measure_release "$table" ;;
          glum) RUNS=$PEER_RUNS measure glum "$PYTHON" jobs/benchmarks/policies.py glum "$table" ;;
          Spark) measure_spark "$table" parquet "${claims_for_spark[@]}" ;;
          *) continue ;;
        esac
        compare_with "$peer" "$base"
      done
      FORMULA=$splines_formula measure_policies "with splines" "$table"
      echo "    the splines take $(ratio "$wall" "$base") times as long"
    done
  done
}
