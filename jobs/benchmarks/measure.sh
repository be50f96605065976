# The timing and comparing that jobs/benchmark uses.
export LC_ALL=C
RUNS=${RUNS:-3}
PEER_RUNS=${PEER_RUNS:-$RUNS}
DATA=${DATA:-target/benchmark}
mkdir -p "$DATA"

fail() { echo "benchmark: $*" >&2 && exit 1; }
[[ -x /usr/bin/time ]] || fail "GNU time is needed; Debian's package is 'time'"

heading() { printf '\n%s\n' "$1"; }
median() { sort -g | awk '{ value[NR] = $1 } END { print value[int((NR + 1) / 2)] }'; }
ratio() { awk -v over="$1" -v under="$2" 'BEGIN { printf "%.2f", over / under }'; }

# measure LABEL COMMAND...: prints the medians of whole runs, and leaves them in $wall and $memory.
# SEEDED gives each run a new folder and a seed, from FIRST_SEED (1) on. ALLOWED is a further good
# exit code, and AFTER_RUN is a hook.
measure() {
  local label=$1 run code
  shift
  : >"$DATA/times"
  : >"$DATA/err"
  for ((run = 1; run <= RUNS; run++)); do
    code=0
    [[ -z ${SEEDED:-} ]] || rm -rf "$DATA/model"
    /usr/bin/time -q -a -o "$DATA/times" -f '%e %U %S %M' "$@" ${SEEDED:+--seed $((${FIRST_SEED:-1} + run - 1))} \
      >"$DATA/out" 2>>"$DATA/err" || code=$?
    ((code == 0 || code == ${ALLOWED:-0})) || fail "$label failed: $(tail -n 5 "$DATA/err")"
    ${AFTER_RUN:-true}
  done
  wall=$(awk '{ print $1 }' "$DATA/times" | median)
  memory=$(awk '{ print $4 / 1024 }' "$DATA/times" | median)
  printf '  %-16s %7.2f s wall %7.2f s CPU %6.0f MB\n' "$label" "$wall" \
    "$(awk '{ print $2 + $3 }' "$DATA/times" | median)" "$memory"
}

# measure_fit LABEL INPUT OPTION...: a fit of $FORMULA in $FAMILY, with the input in the page cache.
measure_fit() {
  local label=$1 input=$2 allowed=0
  shift 2
  [[ $* != *--max-rounds* ]] || allowed=3
  find "$input" -type f -exec cat {} + >/dev/null
  ALLOWED=$allowed SEEDED=yes measure "$label" "${LAUNCHER:-jobs/subglm}" fit --input "$input" \
    --family "${FAMILY:-poisson}" --formula "${FORMULA:-y ~ .}" --output "$DATA/model" "$@"
}

# measure_r SCRIPT WORD...: R as installed, and then with a large heap that it keeps, in huge pages. That
# saves a large fit most page faults, and costs a small one time. $wall is the quicker, and $installed the first.
measure_r() {
  local malloc=glibc.malloc.hugetlb=1:glibc.malloc.mmap_max=0:glibc.malloc.trim_threshold=17179869184
  RUNS=$PEER_RUNS measure "R as installed" Rscript "jobs/benchmarks/$1" "${@:2}"
  installed=$wall
  RUNS=$PEER_RUNS measure "R, memory tuned" env GLIBC_TUNABLES=$malloc Rscript --min-vsize=2G "jobs/benchmarks/$1" "${@:2}"
  wall=$(printf '%s\n' "$installed" "$wall" | sort -g | head -n 1)
}

# The median time of a job in the last measurement, from its progress lines.
job_time() { sed -n "s/^$1: done in \(.*\) s/\1/p" "$DATA/err" | median; }

# The last fit as lines of "estimate error".
estimates() {
  awk -F' : ' '/"estimate"/ { printf "%.17g ", $2 } /"std_error"/ { printf "%.17g\n", $2 }' \
    "$DATA/model/model.json"
}

# The largest distance between two such fits, in the second's standard errors.
distance() {
  paste -d' ' "$1" "$2" | awk '
    NF != 4 { unlike = 1; next }
    { gap = ($1 - $3) / $4; if (gap * gap > worst * worst) worst = gap < 0 ? -gap : gap }
    END { if (unlike || NR == 0) exit 1; printf "%.2g\n", worst }'
}
