# The methods that only look things up in model.json, or set its numbers against a distribution.

coef.subglm <- function(object, ...) object$coefficients

vcov.subglm <- function(object, ...) {
  names <- names(coef(object))
  matrix(unlist(lapply(object$details$covariance, numbers)), length(names), dimnames = list(names, names))
}

nobs.subglm <- function(object, ...) object$details$rows_used

deviance.subglm <- function(object, ...) object$deviance

df.residual.subglm <- function(object, ...) object$df.residual

formula.subglm <- function(x, ...) x$formula

# The jar has counted the parameters for its AIC.
logLik.subglm <- function(object, ...) {
  value <- number(object$details, "log_likelihood")
  structure(value, df = round(object$aic / 2 + value), nobs = nobs(object), class = "logLik")
}

# Of the t distribution in the jar's own table; infinite for z.
test_df <- function(model) {
  if (length(model$clusters) > 0) return(min(unlist(model$clusters)) - 1)
  fixed <- model$family %in% c("poisson", "binomial") ||
    model$family == "negative-binomial" && is.null(model$settings$subglm.theta)
  if (fixed || model$se != "model") Inf else model$df_residual
}

summary.subglm <- function(object, ...) {
  model <- object$details
  error <- numbers(model$coefficients, "std_error")
  statistic <- coef(object) / error
  df <- test_df(model)
  table <- cbind(coef(object), error, statistic, 2 * pt(-abs(statistic), df))
  letter <- if (is.finite(df)) "t" else "z"
  colnames(table) <- c("Estimate", "Std. Error", paste(letter, "value"), paste0("Pr(>|", letter, "|)"))
  aliased <- setNames(vapply(model$coefficients, `[[`, "", "status") == "aliased", rownames(table))
  structure(
    c(object[c("formula", "converged", "deviance", "null.deviance", "df.residual", "df.null", "aic", "details")],
      list(
        coefficients = table[!aliased, , drop = FALSE], aliased = aliased, dispersion = number(model, "dispersion"),
        subsampling.error = setNames(numbers(model$coefficients, "subsampling_error"), rownames(table)))),
    class = "summary.subglm")
}

show_fit <- function(x, digits, show_coefficients) {
  cat("Formula: ", text_of(as.call(as.list(x$formula))), "\nFamily:  ", x$details$family, ", link ", x$details$link,
    "\n\nCoefficients:\n", sep = "")
  show_coefficients()
  count <- function(n) format(n, big.mark = ",", scientific = FALSE)
  figure <- function(value) format(value, digits = digits + 3)
  cat("\nDispersion:        ", figure(number(x$details, "dispersion")),
    "\nNull deviance:     ", figure(x$null.deviance), " on ", count(x$df.null), " degrees of freedom",
    "\nResidual deviance: ", figure(x$deviance), " on ", count(x$df.residual), " degrees of freedom",
    "\nAIC:               ", figure(x$aic), "\n", sep = "")
  for (line in x$details$warnings) cat("Warning: ", line, "\n", sep = "")
  invisible(x)
}

print.subglm <- function(x, digits = max(3, getOption("digits") - 3), ...) {
  show_fit(x, digits, function() print(coef(x), digits = digits))
}

print.summary.subglm <- function(x, digits = max(3, getOption("digits") - 3), ...) {
  show_fit(x, digits, function() {
    printCoefmat(x$coefficients, digits = digits, na.print = "NA", ...)
    if (any(x$aliased)) cat("Aliased: ", paste(names(which(x$aliased)), collapse = ", "), "\n", sep = "")
  })
}

confint.subglm <- function(object, parm, level = 0.95, ...) {
  ends <- (1 + c(-1, 1) * level) / 2
  table <- coef(object) + numbers(object$details$coefficients, "std_error") %o% qt(ends, test_df(object$details))
  dimnames(table) <- list(names(coef(object)), paste(format(100 * ends, trim = TRUE, digits = 3), "%"))
  if (missing(parm)) table else table[parm, , drop = FALSE]
}

as_tidy <- function(frame) structure(frame, class = c("tbl_df", "tbl", "data.frame"))

tidy.subglm <- function(x, conf.int = FALSE, conf.level = 0.95, exponentiate = FALSE, ...) {
  brief <- summary(x)
  table <- matrix(NA_real_, length(brief$aliased), 4)
  table[!brief$aliased, ] <- brief$coefficients
  scale <- if (exponentiate) exp else identity
  frame <- data.frame(
    term = names(coef(x)), estimate = scale(unname(coef(x))), std.error = table[, 2], statistic = table[, 3], p.value = table[, 4])
  if (conf.int) frame[c("conf.low", "conf.high")] <- as.data.frame(scale(unname(confint(x, level = conf.level))))
  as_tidy(frame)
}

glance.subglm <- function(x, ...) {
  as_tidy(data.frame(
    null.deviance = x$null.deviance, df.null = x$df.null, logLik = as.numeric(logLik(x)), AIC = x$aic,
    BIC = number(x$details, "bic"), deviance = x$deviance, df.residual = x$df.residual, nobs = nobs(x)))
}
