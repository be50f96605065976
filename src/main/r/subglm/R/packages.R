# The methods for broom, lmtest and emmeans. R registers each once its package is loaded.

as_tidy <- function(frame) {
  row.names(frame) <- NULL
  structure(frame, class = c("tbl_df", "tbl", "data.frame"), terms = NULL, na.action = NULL)
}

tidy.subglm <- function(x, conf.int = FALSE, conf.level = 0.95, exponentiate = FALSE, parametric = TRUE, ...) {
  brief <- summary(x, ...)
  if (!parametric) {
    if (is.null(brief$s.table)) fail("the model has no smooths")
    return(as_tidy(data.frame(term = rownames(brief$s.table), edf = brief$s.table[, "edf"], p.value = brief$s.table[, "p-value"])))
  }
  plain <- !in_smooth(x)
  table <- matrix(NA_real_, sum(plain), 4)
  table[!brief$aliased, ] <- brief$coefficients
  scale <- if (exponentiate) exp else identity
  frame <- data.frame(term = names(brief$aliased), estimate = scale(unname(coef(x)[plain])), std.error = table[, 2], statistic = table[, 3], p.value = table[, 4])
  if (conf.int) frame[c("conf.low", "conf.high")] <- as.data.frame(scale(unname(confint(x, plain, conf.level, ...))))
  as_tidy(frame)
}

glance.subglm <- function(x, ...) {
  as_tidy(data.frame(
    null.deviance = x$null.deviance, df.null = x$df.null, logLik = as.numeric(logLik(x)), AIC = x$aic,
    BIC = number(x$details, "bic"), deviance = x$deviance, df.residual = x$df.residual, nobs = nobs(x)))
}

augment.subglm <- function(x, data = model.frame(x), newdata = NULL, type.predict = c("link", "response"),
                           type.residuals = c("deviance", "pearson"), se_fit = FALSE, ...) {
  refuse_kinds(x, "augment()", "joint")
  type.predict <- match.arg(type.predict)
  type.residuals <- match.arg(type.residuals)
  if (!is.null(newdata)) data <- newdata
  if (!is.data.frame(data)) fail("augment() takes its rows as a data frame; predict() scores files")
  if (is.null(newdata) && nrow(data) != length(fitted(x))) fail("'data' must have the ", length(fitted(x)), " rows that the fit used")
  fitted <- if (!is.null(newdata) || se_fit && !is.null(x$frame)) {
    predict(x, newdata, type.predict, se_fit, ...)
  } else if (se_fit) {
    if (has_effects(x$details)) fail("for a fit to files with random or absorbed effects, se_fit needs 'newdata'")
    predict_fixed(x, NULL, type.predict, TRUE, NULL)
  } else {
    rows_of(x)[[if (type.predict == "link") "eta" else "mu"]]
  }
  added <- if (se_fit) list(.fitted = fitted$fit, .se.fit = fitted$se.fit) else list(.fitted = fitted)
  if (is.null(newdata)) added$.resid <- residuals(x, type.residuals)
  if (is.null(newdata) && !any(vapply(KINDS, function(kind) kind$test(x$details), TRUE))) {
    whole <- as_glm(x, "augment()")
    # R leaves out the rows of weight zero, which have no influence.
    spread <- function(values) replace(numeric(nrow(data)), whole$prior.weights > 0, values)
    measures <- influence(whole, do.coef = FALSE)
    added <- c(added, lapply(FUN = spread, list(
      .std.resid = rstandard(whole, measures, type = type.residuals), .hat = measures$hat, .sigma = measures$sigma,
      .cooksd = cooks.distance(whole, measures))))
  }
  if (!identical(row.names(data), as.character(seq_len(nrow(data))))) {
    data$.rownames <- row.names(data)
    data <- data[c(ncol(data), seq_len(ncol(data) - 1))]
  }
  data[names(added)] <- lapply(added, unname)
  as_tidy(data)
}

# lmtest takes z for any glm. The model's own clustered errors keep their t.
wald_df <- function(object, own_errors) if (own_errors && length(object$details$clusters) > 0) test_df(object$details) else Inf

coeftest.subglm <- function(x, vcov. = NULL, df = NULL, ...) {
  lmtest::coeftest.default(x, vcov., if (is.null(df)) wald_df(x, is.null(vcov.)) else df, ...)
}

coefci.subglm <- function(x, parm = NULL, level = 0.95, vcov. = NULL, df = NULL, ...) {
  lmtest::coefci.default(x, parm, level, vcov., if (is.null(df)) wald_df(x, is.null(vcov.)) else df, ...)
}

waldtest.subglm <- function(object, ..., test = c("F", "Chisq")) {
  refuse_kinds(object, "waldtest()", c("smooth", "shrunk", "separated"))
  if (any(is_aliased(object))) fail("waldtest() does not take a model with aliased coefficients")
  test <- match.arg(test)
  table <- lmtest::waldtest.default(object, ..., test = test)
  df <- wald_df(object, !"vcov" %in% names(list(...)))
  if (test == "F" && is.finite(df)) table[["Pr(>F)"]] <- pf(table$F, abs(table$Df), df, lower.tail = FALSE)
  table
}

# emmeans evaluates the terms on a few rows to find the factors. So it gets the columns in place of the bases, and no groups.
grid_terms <- function(object, columns) {
  formula <- without_bar(object$formula)
  formula[[3]] <- with_variables(formula[[3]], function(node) {
    if (is.name(node) || is_call_of(node, "offset")) return(node)
    names <- lapply(intersect(all.vars(node), columns), as.name)
    if (is_random(node) || length(names) == 0) return(as.numeric(attr(terms(object), "intercept")))
    if (is_call_of(node, c(FACTOR_MAKERS, "cut"))) names <- lapply(names, function(name) call("factor", name))
    call("(", joined(names, "*"))
  })
  delete.response(terms(formula))
}

recover_data.subglm <- function(object, data = NULL, ...) {
  # emmeans hides an error of this method, and shows a text that it returns.
  tryCatch(error = conditionMessage, {
    refuse_kinds(object, "emmeans", c("joint", "absorbed", "separated"))
    own <- is.null(data)
    if (own) data <- droplevels(own_columns(object, "emmeans", "; give it a sample of them as 'data'"))
    terms <- grid_terms(object, c(names(object$frame$columns), model_columns(object)))
    data <- data[complete.cases(data[all.vars(terms)]), , drop = FALSE]
    frame <- model.frame(terms, data)
    frame[["(offset)"]] <- eval(object$call$offset, data, environment(terms))
    table <- emmeans::recover_data(call("subglm", formula = without_bar(object$formula)), terms, NULL, data = data, frame = frame, ...)
    weights <- if (own) given_weights(object, rows_of(object))
    if (length(weights) == nrow(table)) table[["(weights)"]] <- weights
    table
  })
}

emm_basis.subglm <- function(object, trms, xlev, grid, vcov. = NULL, ...) {
  model <- object$details
  # emmeans adds the argument `offset` itself, so any usable values will do for its columns.
  for (name in setdiff(intersect(all.vars(object$call$offset), model_columns(object)), names(grid))) {
    grid[[name]] <- if (is.null(object$frame)) 1 else own_columns(object, "emmeans")[[name]][1]
  }
  # The grid has dates and times as numbers.
  for (name in intersect(names(Filter(is.numeric, grid)), names(object$frame$columns))) {
    column <- object$frame$columns[[name]]
    if (inherits(column, "POSIXct")) grid[[name]] <- .POSIXct(grid[[name]], attr(column, "tzone"))
    if (inherits(column, "Date")) {
      if (any(grid[[name]] %% 1 != 0)) message("NOTE: '", name, "' is taken at the nearest whole day")
      grid[[name]] <- .Date(round(grid[[name]]))
    }
  }
  aliased <- any(is_aliased(object))
  residual_df <- from_likelihood(model) && model$family %in% c("gaussian", "gamma")
  list(
    X = withCallingHandlers(design_for(object, grid, "emmeans")$x, warning = function(w) {
      if (startsWith(conditionMessage(w), "Aliased")) invokeRestart("muffleWarning")
    }),
    bhat = unname(coef(object)),
    nbasis = if (aliased) estimability::nonest.basis(own_design(object, "emmeans with aliased coefficients")$x) else estimability::all.estble,
    V = if (is.null(vcov.)) vcov(object, complete = FALSE) else if (is.function(vcov.)) vcov.(object) else vcov.,
    dffun = function(k, dfargs) dfargs$df, dfargs = list(df = if (residual_df) object$df.residual else wald_df(object, is.null(vcov.))),
    misc = emmeans::.std.link.labels(list(family = model$family, link = link_of(model)$name), list()))
}
