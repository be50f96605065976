# Predictions, which the jar makes.

# The rows that `predict` writes for an input, as a data frame of these `classes`; or their folder, if that is on a cluster.
score <- function(object, input, classes, output, ...) {
  force(input)
  on.exit(unlink(input$scratch, recursive = TRUE))
  more <- named_options(...)
  folder <- output_for(input_of(c(input$options, more)), output)
  on.exit(if (is.null(output)) unlink(folder, recursive = TRUE), add = TRUE)
  # These warnings are about the file and the deviance, neither of which the caller sees.
  run_on("predict", list(object), utils::modifyList(c(input$options, list(output = folder)), more), "read.csv skips|[Tt]he deviance")
  if (is_remote(folder) || identical(more[["output_format"]], "parquet")) return(folder)
  parts <- lapply(list.files(local_path(folder), "^part-", full.names = TRUE), utils::read.csv,
    colClasses = classes, na.strings = "", check.names = FALSE, blank.lines.skip = FALSE, encoding = "UTF-8")
  table <- do.call(rbind, parts)
  structure(table, named = if (length(input$row_names) == nrow(table)) as.character(input$row_names))
}

# By default, the rows that a fit used of its data frame, or every row of its files.
prediction_input <- function(object, newdata, more) {
  if (is.null(newdata) && inherits(object, "subglm") && !is.null(object$frame)) return(own_input(object, rows_of(object)$used, more))
  input_for(list(object), newdata, more)
}

# The level of an interval, which is asked for as in predict.lm or as in the command.
level_of <- function(interval, level) {
  if (is.numeric(interval)) return(interval)
  if (identical(interval, "prediction")) fail("the intervals are for the mean, and not for a new observation")
  if (match.arg(interval, c("none", "confidence")) == "confidence") level
}

# R's shapes: a vector, with an interval a matrix, and with errors a list.
as_prediction <- function(table, se.fit) {
  column <- function(name) setNames(as.numeric(table[[name]]), attr(table, "named"))
  fit <- column("prediction")
  if (!is.null(table[["lower"]])) fit <- cbind(fit, lwr = column("lower"), upr = column("upper"))
  if (se.fit) list(fit = fit, se.fit = column("std_error")) else fit
}

# A matrix with a column for each class, or a list of such matrices.
as_class_prediction <- function(table, classes) {
  matrices <- lapply(c(fit = "prediction_", se.fit = "std_error_", lwr = "lower_", upr = "upper_"), function(prefix) {
    own <- classes[paste0(prefix, classes) %in% names(table)]
    if (length(own) > 0) matrix(as.numeric(unlist(table[paste0(prefix, own)])), nrow(table), dimnames = list(attr(table, "named"), own))
  })
  matrices <- Filter(Negate(is.null), matrices)
  if (length(matrices) == 1) matrices$fit else matrices
}

predict_rows <- function(object, newdata, type, se.fit, level, output, ...) {
  classes <- unlist(object$details[["classes"]])
  if (is.data.frame(newdata) && nrow(newdata) == 0) return(as_prediction(list(), se.fit))
  table <- score(object, prediction_input(object, newdata, named_options(...)), if (is.null(classes)) NA else "character", output,
    type = if (type %in% c("class", "probs")) "response" else type, se_fit = se.fit, interval = level, ...)
  if (is.character(table)) return(invisible(table))
  if (type == "class") return(factor(table$prediction, classes))
  if (any(paste0("prediction_", classes) %in% names(table))) as_class_prediction(table, classes) else as_prediction(table, se.fit)
}

predict.subglm <- function(object, newdata = NULL, type = NULL, se.fit = FALSE, output = NULL, interval = "none", level = 0.95,
                           terms = NULL, center = NULL, re.form = NULL, ...) {
  local_utf8()
  model <- object$details
  types <- if (!is.null(model[["classes"]])) {
    c("class", "probs", "response", "link")
  } else if (!is.null(zero_part_of(model))) {
    c("response", "count", "zero", "positive", "link")
  } else {
    c("link", "response", "terms")
  }
  chosen <- types[if (is.null(type)) 1 else pmatch(type[1], types)]
  if (is.na(chosen)) fail("'type' must be one of ", paste0("\"", types, "\"", collapse = ", "), " for this model")
  level <- level_of(interval, level)
  if (chosen == "class" && (se.fit || !is.null(level))) fail("a class has no error or interval; ask for type = \"probs\"")
  if (chosen == "terms") {
    if (!is.null(level)) fail("the terms have no intervals; se.fit = TRUE gives their errors")
    return(predict_terms(object, newdata, se.fit, terms, center, ...))
  }
  if (!is.null(terms) || !is.null(center)) fail("'terms' and 'center' go with type = \"terms\"")
  if (!is.null(re.form)) {
    if (!identical(re.form, NA) && !identical(as.list(re.form)[-1], list(0))) fail("'re.form' is NULL for all random effects, or NA for none")
    if (length(model[["random"]]) > 0) return(predict_fixed(object, newdata, chosen, se.fit, level, ...))
  }
  predict_rows(object, newdata, chosen, se.fit, level, output, ...)
}
