# What glm's objects have and ours lack. R's defaults would answer NULL, which sums to zero.

has_effects <- function(model) length(model[["absorbed"]]) + length(model[["random"]]) > 0

# The formula of a zero part, under the name of its kind.
zero_part_of <- function(model) unlist(list("zero-inflation" = model$settings[["subglm.zero-inflation"]], hurdle = model$settings[["subglm.hurdle"]]))

# The kinds of model that are more than a glm, each with a test of model.json and what its user can do instead.
KINDS <- list(
  joint = list(
    test = function(model) !is.null(model[["classes"]]) || !is.null(zero_part_of(model)),
    words = "classes or a zero part; it has predict(), drop1() and subglm_margins(), and anova() compares it with another"),
  absorbed = list(
    test = function(model) length(model[["absorbed"]]) > 0,
    words = "absorbed effects, which have no columns and no errors; write the factor before the bar"),
  smooth = list(
    test = function(model) !is.null(model[["edf"]]),
    words = "smooths, random effects or monotone terms; summary() and drop1() test its terms, and AIC() compares it with another"),
  shrunk = list(
    test = function(model) !is.null(model[["lambda"]]) || isTRUE(as.numeric(model$settings[["subglm.ridge"]]) > 0),
    words = "the penalty of 'lambda' or 'ridge'"),
  separated = list(
    test = function(model) "separated" %in% vapply(model$coefficients, `[[`, "", "status"),
    words = "separated coefficients, which have no estimate"))

refuse_kinds <- function(object, what, kinds = names(KINDS)) {
  for (kind in KINDS[kinds]) if (kind$test(object$details)) fail(what, " does not take a model with ", kind$words)
}

not_offered <- function(what) fail(what, " needs parts of a glm that a subglm model does not keep")

add1.subglm <- function(object, ...) fail("add1() is not offered; fit the larger model with update(), and test its terms with drop1()")
plot.subglm <- function(x, ...) fail("plot() is not offered; the plots are in report.html in ", x$folder)
dummy.coef.subglm <- function(object, ...) not_offered("dummy.coef()")
effects.subglm <- function(object, ...) not_offered("effects()")
profile.subglm <- function(fitted, ...) not_offered("profile()")
proj.subglm <- function(object, ...) not_offered("proj()")
simulate.subglm <- function(object, nsim = 1, seed = NULL, ...) fail("simulate() is not offered; draw from fitted() with rpois() or the like")

# The components of a glm that are computed when they are asked for.
COMPONENTS <- list(
  fitted.values = function(x) fitted(x),
  residuals = function(x) residuals(x, "working"),
  weights = function(x) weights(x, "working"),
  prior.weights = function(x) weights(x),
  linear.predictors = function(x) rows_of(x)$eta,
  y = function(x) rows_of(x)$y,
  model = function(x) model.frame(x),
  na.action = function(x) na.action(x),
  offset = function(x) if (grepl("offset(", x$details$formula, fixed = TRUE)) unname(own_design(x, "the offset")$offset),
  qr = function(x) qr(x),
  xlevels = function(x) factor_levels(x),
  family = function(x) family(x),
  terms = function(x) terms(x),
  rank = function(x) nobs(x) - df.residual(x))
LACKING_COMPONENTS <- c("effects", "R", "iter", "boundary", "data", "control", "method", "contrasts")

component <- function(x, name, exact) {
  known <- c(names(x), names(COMPONENTS), LACKING_COMPONENTS)
  name <- known[if (exact) match(name, known) else pmatch(name, known)]
  if (name %in% LACKING_COMPONENTS) fail("a subglm model does not keep glm's component '", name, "'")
  if (name %in% c("linear.predictors", "y")) refuse_kinds(x, paste0("The component '", name, "'"), "joint")
  if (name %in% names(COMPONENTS)) COMPONENTS[[name]](x) else .subset2(x, name)
}

`$.subglm` <- function(x, name) component(x, name, FALSE)

`[[.subglm` <- function(x, i, exact = TRUE) if (is.character(i) && length(i) == 1) component(x, i, exact) else NextMethod()

`$.summary.subglm` <- function(x, name) {
  if (name %in% c("deviance.resid", "family", "terms", LACKING_COMPONENTS)) {
    fail("the summary does not keep '", name, "'; the model has residuals(), family() and terms()")
  }
  NextMethod()
}
