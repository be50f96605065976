# The commands beside fit and predict. Each gives a data frame, whose attribute "details" is all of the command's JSON.

# A row for each item of a list in JSON. `fields` has each column's value where the item has none.
as_table <- function(items, fields) {
  columns <- Map(function(name, absent) vapply(items, function(item) {
    if (is.null(item[[name]])) absent else as.vector(item[[name]], mode(absent))
  }, absent), names(fields), fields)
  data.frame(columns, stringsAsFactors = FALSE)
}

fields_of <- function(texts, numbers) c(lapply(setNames(nm = texts), function(name) NA_character_), lapply(setNames(nm = numbers), function(name) NA_real_))

as_model <- function(model) {
  if (is.character(model) && length(model) == 1) model <- read_subglm(model)
  if (!inherits(model, c("subglm", "subglm_product"))) fail("a model comes from subglm(), subglm_product() or read_subglm(), or is a folder")
  model
}

# The JSON of a command that reads rows with models. Without `data` the rows are those of the first model's fit.
run_over <- function(command, models, data, subset, options, mentioned = NULL) {
  own <- is.null(data) && is.null(options[["table"]]) && inherits(models[[1]], "subglm")
  options$subset <- all_of(c(if (own) own_conditions(models[[1]]), subset))
  input <- input_for(models, data, c(options[names(options) != "output"], mentioned))
  on.exit(unlink(input$scratch, recursive = TRUE))
  # A data frame's subset is a column that only the fit's own copy has.
  parsed(run_on(command, models, utils::modifyList(c(input$options, list(json = TRUE)), options), "--subset [.]subset"))
}

warn_of_limits <- function(details) for (line in details[["limits_exceeded"]]) warning(line, call. = FALSE)

subglm_margins <- function(model, data = NULL, terms = NULL, by = NULL, set = NULL, subset = NULL, ...) {
  local_utf8()
  model <- as_model(model)
  details <- run_over("margins", list(model), data, expression_text(substitute(subset)), named_options(terms = terms, by = by, set = set, ...))
  first <- c(if (!is.null(by)) "group", if (!is.null(model$details[["classes"]])) "class")
  estimates <- c("estimate", "std_error", "lower", "upper")
  table <- as_table(details$margins, fields_of(c(first, "term", "level", "reference"), c(estimates, "p_value")))
  table$term <- plain_names(table$term, model)
  structure(table, means = as_table(details$means, fields_of(first, c("rows", estimates))), details = details)
}

subglm_describe <- function(data, response = NULL, weights = NULL, subset = NULL, output = NULL, ...) {
  local_utf8()
  input <- if (missing(data)) list() else if (is.data.frame(data)) write_columns(as.list(data), nrow(data)) else list(input = locate(data))
  if (!missing(data) && is.data.frame(data)) on.exit(unlink(dirname(input$input), recursive = TRUE))
  expressions <- lapply(list(response = substitute(response), weights = substitute(weights), subset = substitute(subset)), expression_text)
  options <- utils::modifyList(c(input, expressions, list(output = if (!is.null(output)) locate(output), json = TRUE)), named_options(...))
  details <- parsed(run_jar("describe", as_flags(options), any(is_remote(c(input_of(options), options[["output"]])))))
  if (!missing(data) && is.data.frame(data)) details$columns <- Filter(function(column) column$name != ".row", details$columns)
  structure(as_table(details$columns, fields_of(c("name", "type"), c("missing", "distinct", "min", "max", "mean", "sd"))), details = details)
}

subglm_evaluate <- function(models, data, by = NULL, subset = NULL, baseline = NULL, output = NULL, ...) {
  local_utf8()
  if (inherits(models, c("subglm", "subglm_product"))) models <- list(models)
  labels <- if (is.null(names(models))) character(length(models)) else names(models)
  models <- setNames(lapply(models, as_model), ifelse(nzchar(labels), labels, paste0("model", seq_along(models))))
  more <- named_options(...)
  if (missing(data) && is.null(more[["table"]])) fail("'data' must be a data frame, a path or a Hadoop URI")
  if (missing(data)) data <- NULL
  if (is.data.frame(baseline)) baseline <- attr(baseline, "folder")
  folder <- output_for(c(if (is.character(data)) data, input_of(more)), output)
  options <- c(list(by = by, baseline = if (!is.null(baseline)) locate(baseline), output = folder), more)
  responses <- lapply(models, function(model) model$details[["response"]])
  details <- run_over("evaluate", models, data, expression_text(substitute(subset)), options, unname(responses))
  warn_of_limits(details)
  table <- as_table(details$models, fields_of(NULL, c("rows", "exposure", "actual", "expected", "bias", "deviance", "gini", "auc")))
  structure(cbind(model = names(models), table), details = details, folder = folder)
}

subglm_diff <- function(old, new, output = NULL, ...) {
  local_utf8()
  models <- lapply(list(old = old, new = new), as_model)
  details <- parsed(run_on("diff", models, c(list(output = if (!is.null(output)) locate(output), json = TRUE), named_options(...))))
  warn_of_limits(details)
  table <- as_table(details$coefficients, fields_of("name", c("old", "new", "std_error", "shift")))
  table$name <- plain_names(table$name, models$new)
  structure(table, details = details)
}

# `models` are the frequency and the severity where R has them, for the columns that it computed for their fits.
new_product <- function(json, folder, models = NULL) {
  times <- lapply(c(calls = "calls", utc = "utc"), function(part) do.call(c, lapply(models, function(model) model$frame$times[[part]])))
  structure(class = "subglm_product", list(
    details = parsed(json), json = only_json(json), folder = folder, absorbed = copy_of_effects(folder),
    formula = models[[1]]$formula, frame = list(times = times, weights = models[[1]]$frame[["weights"]])))
}

subglm_product <- function(frequency, severity, response, scale = 1, output = NULL, ...) {
  local_utf8()
  if (missing(response)) fail("'response' must name the column that the product predicts")
  models <- lapply(list(frequency, severity), as_model)
  folder <- output_for(character(), output)
  options <- c(list(response = expression_text(substitute(response)), scale = scale, output = folder, json = TRUE), named_options(...))
  new_product(run_on("product", models, options), folder, models)
}

print.subglm_product <- function(x, ...) {
  model <- x$details
  cat("Product for ", model$response, if (model$scale != 1) c(", times ", model$scale), "\nFrequency: ", model$product$frequency$formula,
    "\nSeverity:  ", model$product$severity$formula, "\n", sep = "")
  for (line in model$warnings) cat("Warning: ", line, "\n", sep = "")
  invisible(x)
}

predict.subglm_product <- function(object, newdata = NULL, type = c("response", "link"), se.fit = FALSE, output = NULL,
                                   interval = "none", level = 0.95, ...) {
  local_utf8()
  predict_rows(object, newdata, match.arg(type), se.fit, level_of(interval, level), output, ...)
}
