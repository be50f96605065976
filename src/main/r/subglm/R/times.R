# A POSIXct is an instant with a zone, and a file's time is only its text. So R computes the calls
# that take one, and hands each over as a column that has the call for its name.

# These read the clock of the column's own zone, which is what the file holds.
CLOCK_PARTS <- c("year", "quarter", "month", "mday", "yday", "wday", "hour", "minute")
BASES <- c("ns", "bs", "poly", "scale", "s", "te")
COMPARISONS <- c("==", "!=", "<", "<=", ">", ">=")

is_time <- function(x) inherits(x, c("POSIXt", "difftime"))

in_utc <- function(x) inherits(x, "POSIXt") && all(format(x, "%z") %in% c("+0000", NA))

function_name <- function(node) utils::tail(as.character(node[[1]]), 1)

# Whether the jar gives R's answer from the text of columns in UTC. The saved model then needs no R.
same_in_utc <- function(node, data) {
  arguments <- as.list(node)[-1]
  utc <- vapply(arguments, function(one) is.name(one) && in_utc(data[[as.character(one)]]), TRUE)
  # R takes a quoted time in the session's zone.
  quoted <- vapply(arguments, function(one) {
    is.character(one) && grepl("^\\d{4}-\\d\\d-\\d\\d( \\d\\d:\\d\\d(:\\d\\d)?)?$", one) && in_utc(as.POSIXct(one))
  }, TRUE)
  head <- function_name(node)
  if (head == "difftime") return(identical(unname(utc), c(TRUE, TRUE, FALSE)) && identical(names(arguments)[3], "units"))
  head == "as.Date" && all(utc) || head %in% COMPARISONS && all(utc | quoted)
}

# The formula with such calls as names; the `calls` by name; and the columns that must be `utc`.
with_times_computed <- function(formula, data, env) {
  calls <- list()
  utc <- character()
  as_column <- function(node) {
    if (is.name(node)) return(node)
    name <- paste(trimws(deparse(node, 500L)), collapse = " ")
    calls[[name]] <<- node
    as.name(name)
  }
  # Gives the new `node`, and whether its value is a `time`, which is left to the call around it.
  visit <- function(node, as_term) {
    if (is.name(node)) return(list(node = node, time = nzchar(as.character(node)) && is_time(data[[as.character(node)]])))
    if (!is.call(node)) return(list(node = node, time = FALSE))
    head <- function_name(node)
    as_term <- as_term && head %in% c(TERM_OPERATORS, "|")
    parts <- lapply(as.list(node)[-1], visit, as_term)
    times <- vapply(parts, `[[`, TRUE, "time")
    if ((any(times) || head == "as.POSIXct") && !as_term && !head %in% c(CLOCK_PARTS, BASES, "offset", "cbind")) {
      if (same_in_utc(node, data)) {
        utc <<- union(utc, all.vars(node))
        return(list(node = node, time = FALSE))
      }
      time <- is_time(eval(node, data, env))
      return(list(node = if (time) node else as_column(node), time = time))
    }
    for (k in seq_along(parts)) {
      part <- parts[[k]]$node
      if (times[k] && head %in% BASES) {
        part <- as_column(call("as.numeric", part))
      } else if (times[k]) {
        part <- as_column(part)
      }
      node[k + 1] <- list(part)
    }
    list(node = node, time = FALSE)
  }
  formula <- visit(formula, TRUE)$node
  list(formula = formula, calls = calls, utc = utc)
}

# A list of columns with those that `with_times_computed` asked for.
add_times <- function(columns, times, rows, env) {
  for (name in intersect(times$utc, names(columns))) {
    if (inherits(columns[[name]], "POSIXt") && !in_utc(columns[[name]])) {
      fail("the times of '", name, "' were in UTC in the fit; set their attribute \"tzone\" to \"UTC\"")
    }
  }
  c(columns, lapply(times$calls, function(node) {
    value <- eval(node, columns, env)
    if (NROW(value) == 1) rep(value, rows) else value
  }))
}
