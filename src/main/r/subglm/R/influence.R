# The diagnostics of single rows. They are R's own methods, on a glm that is put together from the fit and not fitted again.

as_glm <- function(object, what) {
  refuse_kinds(object, what)
  x <- own_design(object, what)$x
  rows <- rows_of(object)
  working <- weights(object, "working")
  weighted <- (x * sqrt(working))[rows$weights > 0, , drop = FALSE]
  # So the decomposition leaves out the columns that the fit did.
  weighted[, is_aliased(object)] <- 0
  decomposition <- qr(weighted, tol = 1e-13)
  theta <- if (is.null(object$details$settings[["subglm.theta"]])) object$details[["theta"]]
  structure(
    c(unclass(object)[c("coefficients", "deviance", "null.deviance", "df.residual", "df.null", "aic", "call", "formula")],
      list(
        x = x, y = rows$y, fitted.values = rows$mu, linear.predictors = rows$eta, residuals = residuals(object, "working"),
        weights = working, prior.weights = rows$weights, qr = decomposition, rank = decomposition$rank, family = family(object),
        terms = terms(object), theta = theta)),
    class = c(if (!is.null(theta)) "negbin", "glm", "lm"))
}

alias.subglm <- function(object, ...) {
  whole <- as_glm(object, "alias()")
  whole$qr <- qr((whole$x * sqrt(whole$weights))[whole$prior.weights > 0, , drop = FALSE], tol = 1e-11)
  alias(whole, ...)
}
cooks.distance.subglm <- function(model, ...) cooks.distance(as_glm(model, "cooks.distance()"), ...)
dfbeta.subglm <- function(model, ...) dfbeta(as_glm(model, "dfbeta()"), ...)
dfbetas.subglm <- function(model, ...) dfbetas(as_glm(model, "dfbetas()"), ...)
hatvalues.subglm <- function(model, ...) hatvalues(as_glm(model, "hatvalues()"), ...)
influence.subglm <- function(model, ...) influence(as_glm(model, "influence()"), ...)
kappa.subglm <- function(z, ...) kappa(as_glm(z, "kappa()"), ...)
qr.subglm <- function(x, ...) as_glm(x, "qr()")$qr
rstandard.subglm <- function(model, ...) rstandard(as_glm(model, "rstandard()"), ...)
rstudent.subglm <- function(model, ...) rstudent(as_glm(model, "rstudent()"), ...)

estfun.subglm <- function(x, ...) sandwich::estfun(as_glm(x, "estfun()"), ...)
bread.subglm <- function(x, ...) sandwich::bread(as_glm(x, "bread()"), ...)
