# The smooths of jobs/benchmark: on the fresh portfolio beside the plain model and mgcv's bam, and
# random effects of a million levels.
smooths_formula='ClaimNb ~ Area + VehPower + VehBrand + VehGas + s(DrivAge) + s(VehAge) + s(BonusMalus) + s(log(Density)) + (1 | Region) + offset(log(Exposure))'

smooths() {
  local table base
  table=$(portfolio "${SMOOTHS_PARQUET:-60000000}")/parquet
  heading "Four smooths and a random factor on $table"
  FORMULA=$claims_formula measure_fit plain "$table"
  base=$wall
  FORMULA=$smooths_formula measure_policies smooths "$table"
  echo "    the smooths take $(ratio "$wall" "$base") times as long"

  table=$(portfolio "${SMOOTHS_CSV:-6000000}")/csv
  heading "The same on $table"
  FORMULA=$smooths_formula measure_policies subglm "$table"
  if [[ " $PEERS " == *" R "* ]]; then
    base=$wall
    # bam rounds the density to 1,000 values, so only the plain coefficients after the intercept are compared.
    estimates | sed -n 2,18p >"$DATA/ours"
    measure_r smooths.R "$table"
    compare_with bam "$base"
    echo "    as installed, it takes $(ratio "$installed" "$base") times as long"
  fi

  table=$DATA/million.csv
  [[ -f $table ]] || awk 'BEGIN { srand(1); print "y,x,z,g"
    for (g = 0; g < 1000000; g++) { effect = rand() - 0.5
      for (i = 0; i < 5; i++) { x = rand(); z = rand(); left = exp(effect + x / 2 - z / 2)
        for (y = 0; (left += log(1 - rand())) > 0; y++);
        printf "%d,%.3f,%.3f,%d\n", y, x, z, g } } }' >"$table"
  heading "A million random effects, whose standard deviation is 0.289, on five million counts"
  FORMULA='y ~ x + z + (1 | g)' RUNS=1 measure_fit subglm "$table"
  echo "    $(grep -E '^(g|Method:) ' "$DATA/out" | tr -s ' \n' ' ')"
}
