# anova() and car's Anova(). The smaller models that they need are fitted in shared scans.

as_anova <- function(table, ...) structure(table, heading = c(...), class = c("anova", "data.frame"))

check_likelihood <- function(object) {
  if (!from_likelihood(object$details)) {
    fail("a test of deviances would ignore the robust or clustered errors; drop1(), car::Anova() and lmtest::waldtest() give Wald's")
  }
}

# The formula that the jar was given, with any dot written out.
jar_formula <- function(object) without_dot(eval(str2lang(object$details$formula), globalenv()), unlist(object$details$table_columns))

# The text of that formula without the terms of these numbers.
without_terms <- function(object, numbers) {
  formula <- jar_formula(object)
  plain <- without_bar(formula)
  terms <- terms(plain)
  for (places in term_variables(terms)[numbers]) plain[[3]] <- call("-", plain[[3]], joined(variables_of(terms)[places], ":"))
  formula_text(with_bar(plain, absorbed_of(formula)))
}

# Adds a test to a table of deviances, at the dispersion of the largest model.
with_test <- function(table, largest, test, dispersion) {
  if (is.null(test) || isFALSE(test)) return(table)
  test <- match.arg(test, c("LRT", "Chisq", "F", "Cp", "Rao"))
  if (test == "Rao") fail("there is no score test; use test = \"LRT\"")
  check_likelihood(largest)
  known <- !is.null(dispersion) || !is.finite(test_df(largest$details))
  if (test == "F" && known) warning("an F test does not suit a model whose dispersion is known", call. = FALSE)
  scale <- if (is.null(dispersion)) number(largest$details, "dispersion") else dispersion
  stat.anova(table, test, scale, if (known) Inf else largest$df.residual, nobs(largest))
}

sequential_table <- function(object, test, dispersion, output) {
  refuse_kinds(object, "anova() of one model", c("joint", "smooth", "shrunk", "separated"))
  if (!is.null(test) && !isFALSE(test)) check_likelihood(object)
  labels <- labels(object)
  absorbs <- KINDS$absorbed$test(object$details)
  sizes <- setdiff(seq_along(labels) - 1, if (!absorbs) 0)
  formulas <- vapply(sizes, function(size) without_terms(object, seq(size + 1, length(labels))), "")
  models <- c(
    if (!absorbs) list(list(df_residual = object$df.null, deviance = object$null.deviance)),
    if (length(formulas) > 0) fit_again(object, formulas, FALSE, output),
    if (absorbs || length(labels) > 0) list(object$details))
  df <- numbers(models, "df_residual")
  deviance <- numbers(models, "deviance")
  table <- data.frame(
    Df = c(NA, -diff(df)), Deviance = c(NA, pmax(0, -diff(deviance))), "Resid. Df" = df, "Resid. Dev" = deviance,
    row.names = c("NULL", labels), check.names = FALSE)
  as_anova(with_test(table, object, test, dispersion), "Deviances as each term is added to those before it", formula_text(object$formula), "")
}

# Deviances at different values of theta or of the power are not on one scale, so such models are compared by their likelihoods.
compared_by_likelihood <- function(object) {
  model <- object$details
  KINDS$joint$test(model) || !is.null(model[["theta_std_error"]]) || !is.null(model[["var_power"]])
}

comparison_table <- function(models, test, dispersion) {
  for (object in models) refuse_kinds(object, "anova()", c("smooth", "shrunk"))
  differ <- function(of) length(unique(lapply(models, of))) > 1
  if (differ(nobs)) fail("the models were not fitted to the same number of rows")
  if (differ(function(object) text_of(object$formula[[2]]))) fail("the models have different responses")
  if (differ(function(object) list(object$details[c("family", "link")], names(zero_part_of(object$details)), compared_by_likelihood(object)))) {
    fail("the models have different families or links; AIC() compares those")
  }
  heading <- c(paste0("Model ", seq_along(models), ": ", vapply(models, function(object) formula_text(object$formula), "")), "")
  if (compared_by_likelihood(models[[1]])) {
    if (!is.null(dispersion) || !is.null(test) && !test %in% c("LRT", "Chisq")) fail("these models have only the likelihood-ratio test")
    lapply(models, check_likelihood)
    sizes <- vapply(models, function(object) attr(logLik(object), "df"), 0)
    values <- vapply(models, function(object) as.numeric(logLik(object)), 0)
    table <- data.frame(Parameters = sizes, logLik = values, Df = c(NA, diff(sizes)), Deviance = c(NA, 2 * diff(values)))
    return(as_anova(stat.anova(table, "LRT", 1, Inf, nobs(models[[1]])), "Likelihood-ratio tests", heading))
  }
  if (differ(function(object) list(object$details[["theta"]], var_power_of(object$details)))) fail("the models have different variance functions")
  df <- vapply(models, df.residual, 0)
  deviance <- vapply(models, deviance, 0)
  table <- data.frame("Resid. Df" = df, "Resid. Dev" = deviance, Df = c(NA, -diff(df)), Deviance = c(NA, -diff(deviance)), check.names = FALSE)
  as_anova(with_test(table, models[[which.min(df)]], test, dispersion), "Deviances of the models", heading)
}

anova.subglm <- function(object, ..., dispersion = NULL, test = NULL, output = NULL) {
  local_utf8()
  models <- unname(list(object, ...))
  if (!all(vapply(models, inherits, TRUE, "subglm"))) fail("anova() compares models from subglm(), and has the arguments 'test', 'dispersion' and 'output'")
  if (length(models) == 1) sequential_table(object, test, dispersion, output) else comparison_table(models, test, dispersion)
}

# For each term, the numbers of the other terms that contain it.
relatives_of <- function(object) {
  places <- term_variables(terms(object))
  lapply(seq_along(places), function(term) setdiff(which(vapply(places, function(other) all(places[[term]] %in% other), TRUE)), term))
}

# Each term's `df` and the `rise` of the deviance when it leaves the model that lacks its relatives.
deviance_rises <- function(object, output) {
  relatives <- relatives_of(object)
  sets <- unique(relatives)
  models <- if (identical(sets, list(integer())) && !is.null(object$details$anova)) {
    list(object$details)
  } else {
    fit_again(object, vapply(sets, without_terms, "", object = object), TRUE, output)
  }
  tests <- lapply(seq_along(relatives), function(term) {
    gone <- relatives[[term]]
    model <- models[[match(list(gone), sets)]]
    # The jar tests, in their order, the terms that no other contains.
    tested <- setdiff(which(vapply(relatives, function(own) all(own %in% gone), TRUE)), gone)
    if (length(tested) != length(model$anova)) fail("not every term has a likelihood-ratio test; use test.statistic = \"Wald\"")
    test <- model$anova[[match(term, tested)]]
    list(df = test$df, rise = number(test, "lr_statistic") * model$dispersion)
  })
  list(df = numbers(tests, "df"), rise = numbers(tests, "rise"))
}

# The test of a term given all but its relatives is that of the term and its relatives, less that of the relatives.
wald_tests <- function(object, second_type, covariance) {
  estimated <- !is_aliased(object)
  assign <- assign_of(object)[estimated]
  estimate <- coef(object, complete = FALSE)
  if (!identical(dim(covariance), rep(length(estimate), 2))) fail("'vcov.' must have a row for each coefficient that is not aliased")
  wald <- function(terms) {
    own <- assign %in% terms
    z <- estimate[own] / sqrt(diag(covariance)[own])
    if (any(own)) sum(z * solve(cov2cor(covariance[own, own, drop = FALSE]), z)) else 0
  }
  relatives <- relatives_of(object)
  terms <- c(if (!second_type && 0 %in% assign) 0, seq_along(relatives))
  statistics <- vapply(terms, function(term) if (second_type) wald(c(term, relatives[[term]])) - wald(relatives[[term]]) else wald(term), 0)
  df <- vapply(terms, function(term) sum(assign == term), 0)
  table <- data.frame(Df = df, Chisq = ifelse(df > 0, statistics, NA), row.names = c("(Intercept)", labels(object))[terms + 1])
  if (length(object$details$clusters) == 0) return(cbind(table, "Pr(>Chisq)" = pchisq(table$Chisq, df, lower.tail = FALSE)))
  cbind(table, F = table$Chisq / df, "Pr(>F)" = pf(table$Chisq / df, df, test_df(object$details), lower.tail = FALSE))
}

Anova.subglm <- function(mod, type = c("II", "III", 2, 3), test.statistic = NULL, vcov. = NULL, output = NULL, ...) {
  local_utf8()
  refuse_others("Anova", ...)
  refuse_kinds(mod, "Anova()", c("joint", "smooth", "shrunk", "separated"))
  if (length(labels(mod)) == 0) fail("the model has no terms to test")
  second_type <- match.arg(as.character(type[1]), c("II", "III", 2, 3)) %in% c("II", "2")
  if (is.null(test.statistic)) test.statistic <- if (from_likelihood(mod$details) && is.null(vcov.)) "LR" else "Wald"
  test <- match.arg(test.statistic, c("LR", "Wald", "F"))
  heading <- c(paste("Type", if (second_type) "II" else "III", test, "tests"), formula_text(mod$formula), "")
  if (test == "Wald") {
    covariance <- if (is.null(vcov.)) vcov(mod, complete = FALSE) else if (is.function(vcov.)) vcov.(mod) else vcov.
    return(as_anova(wald_tests(mod, second_type, covariance), heading))
  }
  if (!is.null(vcov.)) fail("'vcov.' goes with test.statistic = \"Wald\"")
  check_likelihood(mod)
  if (!second_type && length(unlist(relatives_of(mod))) > 0) {
    fail("type III tests of a model with interactions are offered only as test.statistic = \"Wald\"")
  }
  tests <- deviance_rises(mod, output)
  rise <- ifelse(tests$df > 0, tests$rise, NA)
  dispersion <- number(mod$details, "dispersion")
  if (test == "LR") {
    return(as_anova(heading, table = data.frame(
      "LR Chisq" = rise / dispersion, Df = tests$df, "Pr(>Chisq)" = pchisq(rise / dispersion, tests$df, lower.tail = FALSE),
      row.names = labels(mod), check.names = FALSE)))
  }
  # As in car, F is over Pearson's dispersion even where the family fixes its own.
  df <- mod$df.residual
  if (!is.finite(test_df(mod$details))) dispersion <- sum(residuals(mod, "pearson")^2) / df
  f <- rise / tests$df / dispersion
  as_anova(heading, table = data.frame(
    "Sum Sq" = c(rise, df * dispersion), Df = c(tests$df, df), "F value" = c(f, NA), "Pr(>F)" = c(pf(f, tests$df, df, lower.tail = FALSE), NA),
    row.names = c(labels(mod), "Residuals"), check.names = FALSE))
}
