# The rows and the saved model that a further run of the jar is given.

# The options that the model was fitted with, by their names here.
fit_options <- function(object) {
  options <- lapply(object$details$settings, function(value) switch(value, true = TRUE, false = FALSE, value))
  names(options) <- gsub("-", "_", sub("^subglm[.]", "", names(options)))
  if (!is.null(options[["input"]])) {
    options$input <- gsub("\\,", ",", strsplit(options$input, "(?<!\\\\),", perl = TRUE)[[1]], fixed = TRUE)
  }
  if (isTRUE(object$details[["snapshot"]]$format %in% c("delta", "iceberg"))) {
    # From the text, since a double would round an Iceberg snapshot's id.
    options$as_of <- sub('(?s).*"snapshot" : \\{[^}]*?"version" : (-?\\d+).*', "\\1", paste(object$json, collapse = ""), perl = TRUE)
  }
  options
}

READING_OPTIONS <- c(
  "input", "input_list", "table", "as_of", "separator", "comment", "quote", "escape", "decimal",
  "encoding", "columns", "multiline", "max_bad_rows")

# The fitted models that an object holds, as model.json has them.
models_in <- function(object) if (is.null(object$details[["product"]])) list(object$details) else object$details$product

model_columns <- function(object) {
  unlist(lapply(models_in(object), function(model) {
    c(names(model$columns), unlist(strsplit(as.character(names(model[["absorbed"]])), "^", fixed = TRUE)))
  }))
}

# What --model is to name, after writing the object's own copy to a new local folder.
saved_in <- function(folder, object, remote) {
  effects <- if (is.raw(object$absorbed)) list(effects.csv = object$absorbed) else object$absorbed
  if (any(vapply(models_in(object), has_effects, TRUE)) && length(effects) == 0) return(object$folder)
  dir.create(folder, recursive = TRUE)
  writeLines(object$json, file.path(folder, "model.json"), useBytes = TRUE)
  for (name in names(effects)) writeBin(memDecompress(effects[[name]], "gzip"), file.path(folder, name))
  paste0(if (remote) "file:", folder)
}

# An input is the `options` that read it, with the `row_names` and the `scratch` folder of a data frame.
# Only the columns that the models use, or that the texts of `more` mention, are written.
columns_input <- function(models, columns, row_names, more = NULL) {
  words <- paste(unlist(lapply(more, as.character)), collapse = " ")
  wanted <- tolower(names(columns)) %in% tolower(unlist(lapply(models, model_columns))) |
    vapply(names(columns), grepl, TRUE, x = words, fixed = TRUE)
  options <- write_columns(columns[wanted & !duplicated(names(columns))], length(row_names))
  list(options = options, row_names = row_names, scratch = dirname(options$input))
}

# A data frame's columns, with those that R computed for the fits: of times, and of weights.
computed_columns <- function(models, data) {
  columns <- as.list(data)
  for (object in models) {
    env <- environment(object$formula)
    columns <- add_times(columns, object$frame$times, nrow(data), env)
    weights <- object$frame[["weights"]]
    if (is.call(weights) && length(all.vars(weights)) > 0 && all(all.vars(weights) %in% names(data))) {
      values <- eval(weights, data, env)
      if (!is.null(columns[[".weights"]]) && !identical(columns[[".weights"]], values)) fail("the models have different weights; take one at a time")
      columns$.weights <- values
    }
  }
  columns
}

# `data` is a data frame or paths. Without it, and without a table in `more`, it is all that the first model's fit read.
input_for <- function(models, data, more = NULL) {
  if (is.data.frame(data)) return(columns_input(models, computed_columns(models, data), row.names(data), more))
  if (!is.null(data)) return(list(options = list(input = locate(data))))
  if (any(c("table", "input", "input_list") %in% names(more))) return(list(options = list()))
  object <- models[[1]]
  if (!inherits(object, "subglm")) fail("a product has no rows of its own; give it a data frame or a path")
  if (!is.null(object$frame)) return(columns_input(models, object$frame$columns, object$frame$row_names, more))
  list(options = fit_options(object)[intersect(READING_OPTIONS, names(fit_options(object)))])
}

# Some rows of the data frame that the model was fitted to.
own_input <- function(object, rows, more = NULL) {
  columns_input(list(object), lapply(object$frame$columns, `[`, rows), object$frame$row_names[rows], more)
}

all_of <- function(conditions) if (any(nzchar(conditions))) paste0("(", Filter(nzchar, conditions), ")", collapse = " & ")

# The conditions that these columns or variables of a model are not missing.
none_missing <- function(object, names) {
  is_column <- names %in% unlist(object$details$table_columns)
  sprintf("!is.na(%s)", ifelse(is_column, vapply(names, function(name) text_of(as.name(name)), ""), names))
}

# What keeps a row out of a fit, beside a missing value in its formula or weights.
own_conditions <- function(object) {
  model <- object$details
  ways <- if (length(model$rows_dropped$missing) > 0) unlist(strsplit(as.character(names(model$clusters)), "^", fixed = TRUE))
  group <- if (!is.null(model[["by"]])) sprintf("factor(%s) == %s", text_of(as.name(model[["by"]])), text_of(as.character(model$by_value)))
  c(model$settings[["subglm.subset"]], none_missing(object, as.character(ways)), group)
}

# Runs a command on saved models, and returns its standard output.
run_on <- function(command, models, options, muffled = NULL) {
  scratch <- tempfile("subglm")
  on.exit(unlink(scratch, recursive = TRUE))
  remote <- any(is_remote(c(input_of(options), options[["output"]], options[["baseline"]])))
  # The commands call a model by its folder.
  labels <- make.unique(gsub("[^[:alnum:]._]+", "_", if (is.null(names(models))) rep("model", length(models)) else names(models)))
  saved <- unlist(Map(saved_in, file.path(scratch, labels), models, remote), use.names = FALSE)
  run_jar(command, as_flags(c(list(model = saved), options)), remote || any(is_remote(saved)), muffled)
}
