# Hands a data frame to the jar as a CSV file, with what a file cannot say written into the formula.

as_field <- function(x, name) {
  if (!is.null(dim(x)) && NCOL(x) != 1 || is.list(x) || is.complex(x)) {
    fail("the column '", name, "' must be a plain vector")
  }
  text <- if (inherits(x, "POSIXt")) {
    format(x, "%Y-%m-%d %H:%M:%OS6")
  } else if (inherits(x, "Date") || is.logical(x) || inherits(x, "integer64")) {
    as.character(x)
  } else if (is_text(x)) {
    quoted(as.character(x))
  } else {
    sprintf("%.17g", as.numeric(x))
  }
  replace(text, is.na(x), "")
}

is_text <- function(x) is.character(x) || is.factor(x)

quoted <- function(text) paste0("\"", gsub("\"", "\"\"", enc2utf8(text), fixed = TRUE), "\"")

# Writes a list of columns, and returns the options that read it.
write_columns <- function(columns, rows) {
  texts <- Filter(is_text, columns)
  labels <- unique(unlist(lapply(texts, function(x) as.character(unique(x)))))
  if ("" %in% labels) warning("subglm takes an empty text as missing", call. = FALSE)
  # The row's number keeps a line from being blank.
  columns$.row <- seq_len(rows)
  path <- file.path(tempfile("subglm"), "data.csv")
  dir.create(dirname(path))
  lines <- do.call(paste, c(unname(Map(as_field, columns, names(columns))), sep = ","))
  writeLines(c(paste(quoted(names(columns)), collapse = ","), lines), path, useBytes = TRUE)
  list(
    input = path, separator = "comma", decimal = "point", escape = "double",
    text_columns = if (length(texts) > 0) as_list(names(texts)),
    na = if (any(c("NA", "NULL", "\\N") %in% labels)) "\\N",
    multiline = any(grepl("[\r\n]", labels)))
}

TERM_OPERATORS <- c("~", "+", "-", "*", ":", "/", "^", "%in%", "(")
FACTOR_MAKERS <- c("factor", "as.factor", "relevel", "interaction")

# Puts in the values of the names that are no columns, as the k of ns(x, k), and spells out levels
# and dates. `as_term` says that a text would become a factor here.
spell_out <- function(node, columns, env, as_term = TRUE) {
  if (is.name(node) && nzchar(as.character(node))) {
    name <- as.character(node)
    if (name %in% names(columns)) return(typed(node, columns[[name]], as_term))
    value <- if (!name %in% c("pi", "T", "F")) get0(name, env)
    return(if (is.atomic(value) && !is.null(value)) as.vector(if (is.object(value)) as.character(value) else value) else node)
  }
  if (!is.call(node)) return(node)
  head <- as.character(node[[1]])[1]
  inner <- head %in% FACTOR_MAKERS || as_term && head %in% TERM_OPERATORS
  if (head == "s" && identical(node$bs, "re")) return(node)
  # The factors after the bar of `y ~ x | g` are absorbed, so their order is nothing to us.
  absorbs <- as_term && head == "|"
  for (k in seq_along(node)[-1]) {
    by <- head %in% SMOOTHS && identical(names(node)[k], "by")
    if (!absorbs || k == 2) node[k] <- list(spell_out(node[[k]], columns, env, inner || absorbs || by))
  }
  node
}

# A file's levels sort by code point. R's sort by the locale, or as a factor declares them.
typed <- function(name, x, as_term) {
  if (inherits(x, "Date")) return(call("as.Date", name, format = "%F"))
  if (as_term && (is.ordered(x) || !is.null(attr(x, "contrasts")))) {
    fail("subglm has only treatment contrasts; make '", as.character(name), "' a plain factor")
  }
  if (as_term && inherits(x, "POSIXt")) fail("put the times of '", as.character(name), "' in as.Date() or hour()")
  if (!is.factor(x) && !(is.character(x) && as_term)) return(name)
  levels <- enc2utf8(levels(as.factor(x)))
  if (as_term && identical(levels, sort(enc2utf8(as.character(unique(x))), method = "radix"))) return(name)
  call("factor", name, levels = as.call(c(as.name("c"), as.list(levels))))
}

# Undoes `typed` and `with_times_computed` in the names of coefficients and terms, except where the user wrote the same.
plain_names <- function(names, object) {
  written <- formula_text(object$formula)
  column <- "(`(?:[^`\\\\]|\\\\.)*+`|[^(),`\" ]++)"
  levels <- "c\\((?:\"(?:[^\"\\\\]++|\\\\.)*+\"(?:, )?)*+\\)"
  pattern <- paste0("(?|(?:(?<![.\\w])|(?<=^count_|^zero_))factor\\(", column, ", levels = ", levels, "\\)|as\\.Date\\(", column, ", format = \"%F\"\\))")
  found <- gregexpr(pattern, names, perl = TRUE)
  regmatches(names, found) <- lapply(regmatches(names, found), function(calls) {
    own <- vapply(calls, grepl, TRUE, x = written, fixed = TRUE)
    as.character(ifelse(own, calls, sub(pattern, "\\1", calls, perl = TRUE)))
  })
  for (name in names(object$frame$times$calls)) names <- gsub(text_of(as.name(name)), name, names, fixed = TRUE)
  names
}

chosen_rows <- function(subset, rows) {
  if (is.logical(subset)) return(rep_len(subset, rows))
  if (!is.numeric(subset) || anyDuplicated(subset)) fail("'subset' must be logical, or the numbers of different rows")
  seq_len(rows) %in% seq_len(rows)[subset]
}

# What a model keeps of a data frame: the `columns` for the jar, the `formula` that names them, and
# what residuals need. `weights` and `subset` are expressions, and `zeros` has any formula of a zero part.
frame_of <- function(formula, zeros, data, weights, subset, cluster, ordinal) {
  env <- environment(formula)
  if (is.character(cluster)) cluster <- trimws(unlist(strsplit(cluster, "[,^]"))) else cluster <- all.vars(cluster)
  columns <- list()
  # Weights that are a column keep its name, so that the saved model finds them in other tables.
  weights_name <- if (is.name(weights) && as.character(weights) %in% names(data)) as.character(weights)
  formulas <- as.call(c(as.name("~"), lapply(c(formula, zeros), function(one) as.call(as.list(one)))))
  for (name in unique(c(all.vars(formulas), cluster, weights_name))) {
    value <- if (name %in% names(data)) data[[name]] else get0(name, env)
    if (name %in% names(data) || is.atomic(value) && length(value) == nrow(data)) columns[[name]] <- value
  }
  times <- with_times_computed(formulas, columns, env)
  columns <- add_times(columns, times, nrow(data), env)
  spelt <- as.list(times$formula)[-1]
  response <- spelt[[1]][[2]]
  column <- if (is.name(response)) columns[[as.character(response)]]
  spelt[[1]][[2]] <- 0
  spelt <- lapply(spelt, spell_out, columns, env)
  # The order of a response's levels is no matter of contrasts.
  spelt[[1]][[2]] <- spell_out(response, columns, env, !ordinal && !is.ordered(column))
  written <- weights
  weights <- eval(weights, data, env)
  subset <- eval(subset, data, env)
  if (!is.null(weights) && length(weights) != nrow(data)) fail("'weights' must have one value for each row")
  columns$.weights <- weights
  if (!is.null(subset)) columns$.subset <- chosen_rows(subset, nrow(data))
  list(
    columns = columns, formula = text_of(spelt[[1]]), zeros = lapply(spelt[-1], text_of),
    weights = written, weights_name = weights_name, times = times[c("calls", "utc")], cluster = cluster,
    row_names = attr(data, "row.names"),
    # The jar has functions that this session may lack, and only residuals need the response.
    response = tryCatch(suppressWarnings(eval(formula[[2]], data, env)), error = function(e) NULL))
}

frame_options <- function(frame) {
  given <- names(frame$columns)
  c(write_columns(frame$columns, length(frame$row_names)), frame[["zeros"]],
    list(formula = frame$formula, weights = if (".weights" %in% given) c(frame$weights_name, ".weights")[1], subset = if (".subset" %in% given) ".subset"))
}
