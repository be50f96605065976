# The methods that run the jar again.

# The options that the model was fitted with, by their names here.
fit_options <- function(object) {
  options <- lapply(object$details$settings, function(value) switch(value, true = TRUE, false = FALSE, value))
  names(options) <- gsub("-", "_", sub("^subglm[.]", "", names(options)))
  if (!is.null(options[["input"]])) {
    options$input <- gsub("\\,", ",", strsplit(options$input, "(?<!\\\\),", perl = TRUE)[[1]], fixed = TRUE)
  }
  options
}

READING_OPTIONS <- c(
  "input", "input_list", "separator", "comment", "escape", "decimal", "encoding", "columns", "multiline", "max_bad_rows")

predict.subglm <- function(object, newdata, type = c("link", "response"), se.fit = FALSE, output = NULL, ...) {
  local_utf8()
  type <- match.arg(type)
  frame <- !missing(newdata) && is.data.frame(newdata)
  if (frame && nrow(newdata) == 0) return(if (se.fit) list(fit = numeric(), se.fit = numeric()) else numeric())
  options <- if (missing(newdata)) {
    fit_options(object)[intersect(READING_OPTIONS, names(fit_options(object)))]
  } else if (frame) {
    wanted <- c(names(object$details$columns), unlist(strsplit(as.character(names(object$details$absorbed)), "^", fixed = TRUE)))
    write_columns(as.list(newdata)[tolower(names(newdata)) %in% tolower(wanted)], nrow(newdata))
  } else {
    list(input = locate(newdata))
  }
  # The folder may hold another fit by now, or be gone, so the object's own copy is used.
  model <- tempfile("subglm", fileext = ".json")
  writeLines(object$json, model, useBytes = TRUE)
  folder <- output_for(options[["input"]], output)
  on.exit(unlink(c(model, if (is.null(output)) folder, if (frame) dirname(options$input)), recursive = TRUE), add = TRUE)
  remote <- any(is_remote(c(options[["input"]], folder)))
  source <- if (length(object$details$absorbed) > 0) object$folder else paste0(if (remote) "file:", model)
  flags <- as_flags(utils::modifyList(
    c(options, list(model = source, output = folder, type = type, se_fit = se.fit)), named_options(...)))
  withCallingHandlers(run_jar("predict", flags, remote), warning = function(w) {
    # These two are about the file and the deviance, neither of which the caller sees.
    if (grepl("read.csv skips|the deviance|The deviance", conditionMessage(w))) invokeRestart("muffleWarning")
  })
  if (is_remote(folder)) return(invisible(folder))
  parts <- list.files(sub("^file:(//)?", "", folder), "^part-", full.names = TRUE)
  rows <- do.call(rbind, lapply(parts, utils::read.csv, blank.lines.skip = FALSE))
  column <- function(name) setNames(as.numeric(rows[[name]]), if (frame) row.names(newdata))
  fit <- column("prediction")
  if (!is.null(rows$lower)) fit <- cbind(fit, lwr = column("lower"), upr = column("upper"))
  if (se.fit) list(fit = fit, se.fit = column("std_error")) else fit
}

drop1.subglm <- function(object, scope, test = c("LRT", "Chisq"), output = NULL, ...) {
  local_utf8()
  match.arg(test)
  tests <- object$details$anova
  if (is.null(tests)) {
    options <- fit_options(object)
    if (!is.null(object$details[["by"]])) fail("fit the models of --by with --anova to have their tests")
    folder <- output_for(options[["input"]], output)
    on.exit(if (is.null(output)) unlink(folder, recursive = TRUE), add = TRUE)
    options <- utils::modifyList(options, c(list(output = folder, anova = TRUE, json = TRUE, keep_sample = FALSE), named_options(...)))
    again <- new_subglm(run_jar("fit", as_flags(options), any(is_remote(c(options[["input"]], folder)))), folder, object$formula)
    if (nobs(again) != nobs(object)) fail("the input has changed since the model was fitted")
    tests <- again$details$anova
  }
  wald <- any(!is.na(numbers(tests, "wald_statistic")))
  table <- data.frame(numbers(tests, "df"), numbers(tests, if (wald) "wald_statistic" else "lr_statistic"), numbers(tests, "p_value"))
  written <- text_of(as.call(as.list(object$formula)))
  dimnames(table) <- list(plain_names(vapply(tests, `[[`, "", "term"), written), c("Df", if (wald) "Wald" else "LRT", "Pr(>Chi)"))
  if (!missing(scope)) {
    if (!is.character(scope)) scope <- attr(terms(update.formula(object$formula, scope)), "term.labels")
    if (!all(scope %in% row.names(table))) fail("there is no test of ", setdiff(scope, row.names(table))[1])
    table <- table[scope, ]
  }
  structure(table, heading = c("Tests of leaving out each term", written, ""), class = c("anova", "data.frame"))
}
