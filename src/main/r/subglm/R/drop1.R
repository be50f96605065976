# Tests of leaving out terms, for which the jar fits again.

# The model.json of each of `formulas`, or else of the model's own, on the rows and with the options of the fit.
# Several share their scans, and keep the theta or the power that the fit estimated, as R's tests do.
fit_again <- function(object, formulas, anova, output, ...) {
  model <- object$details
  if (!is.null(model[["by"]])) fail("fit the models of --by with --anova to have their tests")
  options <- fit_options(object)
  options[c("models", "from", "updatable", "keep_sample")] <- NULL
  options$formula <- model$formula
  if (!is.null(object$frame)) options$input <- suppressWarnings(frame_options(object$frame))$input
  folder <- output_for(input_of(options), output)
  list_file <- tempfile("subglm")
  on.exit(unlink(c(list_file, if (is.null(output)) folder, if (!is.null(object$frame)) dirname(options$input)), recursive = TRUE))
  remote <- any(is_remote(c(input_of(options), folder)))
  folders <- folder
  if (!is.null(formulas)) {
    labels <- paste0("m", seq_along(formulas))
    folders <- file.path(folder, labels)
    writeLines(enc2utf8(paste0(labels, ": ", formulas)), list_file, useBytes = TRUE)
    options <- utils::modifyList(options, list(
      formula = NULL, models = paste0(if (remote) "file:", list_file), theta = model[["theta"]], var_power = var_power_of(model),
      subset = all_of(c(options[["subset"]], none_missing(object, as.character(names(model$rows_dropped$missing)))))))
  }
  options <- utils::modifyList(options, c(list(output = folder, anova = anova), named_options(...)))
  run_jar("fit", as_flags(options), remote, muffled = "Not estimated|As in R, rows|rank")
  lapply(folders, function(one) {
    again <- parsed(saved_json(one))
    if (again$rows_used != nobs(object)) fail("a further fit has other rows than the model; the input has changed, or its rows depend on the terms")
    if (!again$converged) fail("a fit that has not converged has no tests")
    again
  })
}

# The `anova` of model.json, from a new fit unless the model has it.
term_tests <- function(object, output, ...) {
  if (is.null(object$details$anova)) return(fit_again(object, NULL, TRUE, output, ...)[[1]]$anova)
  refuse_others("drop1", ...)
  object$details$anova
}

wald_table <- function(object, tests, test) {
  table <- data.frame(Df = numbers(tests, "df"), Wald = numbers(tests, "wald_statistic"))
  clustered <- length(object$details$clusters) > 0
  if (!clustered && test == "F") fail("this model's tests are Wald's, from the chi-squared distribution")
  if (clustered) table$F <- table$Wald / table$Df
  table[[if (clustered) "Pr(>F)" else "Pr(>Chi)"]] <- numbers(tests, "p_value")
  structure(table, heading = if (clustered) {
    paste("Wald tests of each term with clustered errors, from F with", test_df(object$details), "denominator degrees of freedom")
  } else if (from_likelihood(object$details)) {
    "Wald tests of each term; summary() tests the smooths"
  } else {
    "Wald tests of each term with robust errors"
  })
}

# The jar's statistic is the rise of the deviance over the dispersion.
deviance_table <- function(object, tests, test) {
  df <- numbers(tests, "df")
  statistic <- numbers(tests, "lr_statistic")
  share <- statistic * number(object$details, "dispersion") / object$deviance
  if (test == "F") {
    statistic <- share / df * object$df.residual
    table <- data.frame(Df = df, "F value" = statistic, "Pr(>F)" = pf(statistic, df, object$df.residual, lower.tail = FALSE), check.names = FALSE)
  } else {
    # For this family alone, glm lets the smaller model have its own variance.
    if (object$details$family == "gaussian") statistic <- (nobs(object) + object$details$rows_dropped$zero_weight) * log1p(share)
    table <- data.frame(Df = df, LRT = statistic, "Pr(>Chi)" = ifelse(df > 0, pchisq(statistic, df, lower.tail = FALSE), NA), check.names = FALSE)
  }
  structure(table, heading = "Tests of leaving out each term")
}

drop1.subglm <- function(object, scope, test = c("LRT", "Chisq", "F"), output = NULL, ...) {
  local_utf8()
  test <- match.arg(test)
  if (any(c("k", "scale", "trace") %in% names(list(...)))) {
    fail("drop1() of a subglm model gives tests at the model's own dispersion, and no AIC for step()")
  }
  if (test == "F") refuse_kinds(object, "An F test", "joint")
  tests <- term_tests(object, output, ...)
  table <- (if (any(!is.na(numbers(tests, "wald_statistic")))) wald_table else deviance_table)(object, tests, test)
  heading <- c(attr(table, "heading"), formula_text(object$formula), "")
  row.names(table) <- plain_names(vapply(tests, `[[`, "", "term"), object)
  if (!missing(scope)) {
    if (!is.character(scope)) scope <- attr(terms(update.formula(without_bar(object$formula), scope)), "term.labels")
    if (!all(scope %in% row.names(table))) fail("there is no test of ", setdiff(scope, row.names(table))[1])
    table <- table[scope, ]
  }
  structure(table, heading = heading, class = c("anova", "data.frame"))
}
