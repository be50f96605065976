# The methods that only look things up in model.json, or set its numbers against a distribution.

is_aliased <- function(object) {
  setNames(vapply(object$details$coefficients, `[[`, "", "status") == "aliased", names(object$coefficients))
}

coef.subglm <- function(object, complete = TRUE, ...) object$coefficients[complete | !is_aliased(object)]

variable.names.subglm <- function(object, full = FALSE, ...) names(coef(object, full))

vcov.subglm <- function(object, complete = TRUE, dispersion = NULL, ...) {
  refuse_others("vcov", ...)
  model <- object$details
  names <- names(coef(object))
  as_matrix <- function(rows) matrix(unlist(lapply(rows, numbers)), length(names), dimnames = list(names, names))
  covariance <- as_matrix(model$covariance)
  if (!is.null(dispersion)) {
    if (!is.numeric(dispersion) || length(dispersion) != 1 || !isTRUE(dispersion > 0)) fail("'dispersion' must be a positive number")
    if (!from_likelihood(model)) fail("robust and clustered errors do not depend on a dispersion")
    # The error of subsampling is measured, and stays as it is.
    sampled <- as_matrix(model$subsampling_covariance)
    covariance <- (covariance - sampled) * dispersion / number(model, "dispersion") + sampled
  }
  kept <- complete | !is_aliased(object)
  covariance[kept, kept, drop = FALSE]
}

from_likelihood <- function(model) model$se == "model" && length(model$clusters) == 0

nobs.subglm <- function(object, ...) object$details$rows_used

deviance.subglm <- function(object, ...) object$deviance

df.residual.subglm <- function(object, ...) object$df.residual

sigma.subglm <- function(object, ...) {
  refuse_kinds(object, "sigma()", "joint")
  sqrt(object$deviance / object$df.residual)
}

# glm's method counts the rows of weight zero among the parameters.
extractAIC.subglm <- function(fit, scale = 0, k = 2, ...) {
  edf <- fit$rank + fit$details$rows_dropped$zero_weight
  c(edf, fit$aic + (k - 2) * edf)
}

# The jar has counted the parameters for its AIC.
logLik.subglm <- function(object, ...) {
  value <- number(object$details, "log_likelihood")
  df <- object$aic / 2 + value
  structure(value, df = if (is.null(object$details[["edf"]])) round(df) else df, nobs = nobs(object), class = "logLik")
}

# Of the t distribution in the jar's own table; infinite for z.
test_df <- function(model) {
  if (length(model$clusters) > 0) return(min(unlist(model$clusters)) - 1)
  fixed <- model$family %in% c("poisson", "binomial") || KINDS$joint$test(model) ||
    model$family == "negative-binomial" && is.null(model$settings$subglm.theta)
  if (fixed || model$se != "model") Inf else model$df_residual
}

summary.subglm <- function(object, dispersion = NULL, correlation = FALSE, ...) {
  refuse_others("summary", ...)
  model <- object$details
  aliased <- is_aliased(object)
  covariance <- vcov(object, complete = FALSE, dispersion = dispersion)
  error <- if (is.null(dispersion)) numbers(model$coefficients, "std_error")[!aliased] else sqrt(diag(covariance))
  estimate <- coef(object, complete = FALSE)
  df <- if (is.null(dispersion)) test_df(model) else Inf
  table <- cbind(estimate, error, estimate / error, 2 * pt(-abs(estimate / error), df))
  letter <- if (is.finite(df)) "t" else "z"
  colnames(table) <- c("Estimate", "Std. Error", paste(letter, "value"), paste0("Pr(>|", letter, "|)"))
  if (is.null(dispersion)) dispersion <- number(model, "dispersion")
  plain <- !in_smooth(object)
  structure(
    c(object[c("call", "formula", "converged", "deviance", "null.deviance", "df.residual", "df.null", "aic", "details")],
      list(
        coefficients = table[plain[!aliased], , drop = FALSE], aliased = aliased[plain], s.table = smooth_table(object),
        random = random_table(object), dispersion = dispersion,
        df = c(object$rank, object$df.residual, length(aliased)), cov.scaled = covariance, cov.unscaled = covariance / dispersion,
        subsampling.error = setNames(numbers(model$coefficients, "subsampling_error"), names(aliased))),
      if (correlation) list(correlation = covariance / outer(error, error))),
    class = "summary.subglm")
}

show_fit <- function(x, digits, dispersion, smooths, random, show_coefficients) {
  model <- x$details
  zeros <- zero_part_of(model)
  cat("Formula: ", formula_text(x$formula), "\nFamily:  ", model$family, ", link ", model$link,
    if (!is.null(zeros)) c("\nZeros:   ", names(zeros), " ", plain_names(zeros, list(formula = x$formula))),
    "\n\nCoefficients:\n", sep = "")
  show_coefficients()
  if (!is.null(smooths)) {
    cat("\nSmooth terms:\n")
    print(data.frame(edf = round(smooths[, "edf"], 2), "p-value" = format.pval(smooths[, "p-value"], digits), row.names = rownames(smooths), check.names = FALSE))
  }
  if (!is.null(random)) {
    cat("\nRandom effects:\n")
    print(random, digits = digits)
  }
  count <- function(n) format(round(n, 2), big.mark = ",", scientific = FALSE)
  figure <- function(value) format(value, digits = digits + 3)
  cat("\nDispersion:        ", figure(dispersion),
    "\nNull deviance:     ", figure(x$null.deviance), " on ", count(x$df.null), " degrees of freedom",
    "\nResidual deviance: ", figure(x$deviance), " on ", count(x$df.residual), " degrees of freedom",
    "\nAIC:               ", figure(x$aic), "\n", sep = "")
  if (!is.null(model[["edf"]])) cat("Effective df:      ", count(model[["edf"]]), "\n", sep = "")
  for (shape in list(c("theta", "Theta:             "), c("var_power", "Variance power:    "))) {
    error <- model[[paste0(shape[1], "_std_error")]]
    if (!is.null(error)) cat(shape[2], figure(model[[shape[1]]]), ", with a standard error of ", format(error, digits = digits), "\n", sep = "")
  }
  for (line in x$details$warnings) cat("Warning: ", line, "\n", sep = "")
  invisible(x)
}

print.subglm <- function(x, digits = max(3, getOption("digits") - 3), ...) {
  show_fit(x, digits, number(x$details, "dispersion"), smooth_table(x), random_table(x), function() {
    print(coef(x)[!in_smooth(x)], digits = digits)
  })
}

print.summary.subglm <- function(x, digits = max(3, getOption("digits") - 3), ...) {
  show_fit(x, digits, x$dispersion, x$s.table, x$random, function() {
    printCoefmat(x$coefficients, digits = digits, na.print = "NA", ...)
    if (any(x$aliased)) cat("Aliased: ", paste(names(which(x$aliased)), collapse = ", "), "\n", sep = "")
    if (!is.null(x$correlation)) {
      cat("\nCorrelation of coefficients:\n")
      print(round(x$correlation, 2))
    }
  })
}

confint.subglm <- function(object, parm, level = 0.95, ...) {
  refuse_others("confint", ...)
  ends <- (1 + c(-1, 1) * level) / 2
  table <- coef(object) + numbers(object$details$coefficients, "std_error") %o% qt(ends, test_df(object$details))
  dimnames(table) <- list(names(coef(object)), paste(format(100 * ends, trim = TRUE, digits = 3), "%"))
  if (missing(parm)) table else table[parm, , drop = FALSE]
}
