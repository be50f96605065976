QUASI_FAMILIES <- c(
  constant = "gaussian", "mu(1-mu)" = "quasibinomial", mu = "quasipoisson", "mu^2" = "gamma", "mu^3" = "inverse-gaussian")
POWER_LINKS <- c("mu^0" = "log", "mu^1" = "identity", "mu^0.5" = "sqrt", "mu^-1" = "inverse", "mu^-2" = "inverse-squared")

family_options <- function(family) {
  if (is.character(family)) return(list(family = family))
  if (is.function(family)) family <- family()
  if (!inherits(family, "family")) fail("'family' must be a family, such as poisson or binomial(\"probit\")")
  link <- if (family$link %in% names(POWER_LINKS)) POWER_LINKS[[family$link]] else family$link
  kept <- environment(family$variance)
  if (startsWith(family$family, "Negative Binomial")) {
    list(family = "negative-binomial", link = link, theta = get(".Theta", kept))
  } else if (family$family == "Tweedie") {
    list(family = "tweedie", link = link, var_power = get("var.power", kept))
  } else if (family$family == "quasi" && family$varfun %in% names(QUASI_FAMILIES)) {
    list(family = QUASI_FAMILIES[[family$varfun]], link = link)
  } else {
    list(family = family$family, link = link)
  }
}

ZERO_PARTS <- c("zero_inflation", "hurdle")

subglm <- function(formula, family = gaussian, data, weights = NULL, subset = NULL, offset = NULL, output = NULL, ...) {
  local_utf8()
  more <- named_options(...)
  several <- intersect(names(more), c("by", "models"))
  if (length(several) > 0) fail("'", several[1], "' makes several models; fit them with the command, and open each with read_subglm()")
  # An update takes from the earlier fit whatever is not given.
  updates <- !is.null(more[["from"]])
  if (updates) more$from <- locate(if (inherits(more$from, "subglm")) more$from$folder else more$from)
  formula <- if (!updates || !missing(formula)) as.formula(formula, parent.frame())
  if (!is.null(formula) && length(formula) != 3) fail("the formula needs a response, as in y ~ x")
  if (missing(data) && is.null(more[["table"]]) && !updates) fail("'data' must be a data frame, a path or a Hadoop URI")
  family <- if (!updates || !missing(family)) family_options(family)
  weights <- substitute(weights)
  subset <- substitute(subset)
  offset <- substitute(offset)
  if (is.null(formula) && !is.null(offset)) fail("'offset' needs the formula")
  zeros <- lapply(more[intersect(ZERO_PARTS, names(Filter(Negate(is.null), more)))], as.formula)
  frame <- NULL
  if (!missing(data) && is.data.frame(data)) {
    if (updates || isTRUE(more[["updatable"]])) fail("an update reads the files that have changed, so 'data' must be a path")
    formula <- without_dot(formula, names(data))
    zeros <- lapply(zeros, without_dot, setdiff(names(data), all.vars(formula[[2]])))
    frame <- frame_of(with_offset(formula, offset), zeros, data, weights, subset, more$cluster, identical(family$family, "ordinal"))
    options <- frame_options(frame)
  } else {
    options <- c(lapply(zeros, formula_text), list(
      input = if (!missing(data)) locate(data), formula = if (!is.null(formula)) formula_text(with_offset(formula, offset)),
      weights = if (is.name(weights)) as.character(weights) else expression_text(weights), subset = expression_text(subset)))
  }
  more[ZERO_PARTS] <- NULL
  places <- c(input_of(c(options, more)), more[["from"]])
  output <- output_for(places, output)
  options <- utils::modifyList(c(options, family, output = output, json = TRUE), more)
  new_subglm(run_jar("fit", as_flags(options), any(is_remote(c(places, output)))), output, formula, match.call(), frame)
}

# The lines of a folder's model.json, which the jar has just written.
saved_json <- function(folder) {
  file <- file.path(local_path(folder), "model.json")
  if (!is_remote(folder) && file.exists(file)) readLines(file, encoding = "UTF-8", warn = FALSE) else checked_json(folder)
}

checked_json <- function(folder) run_jar("summary", as_flags(list(model = folder, json = TRUE)), is_remote(folder))

read_subglm <- function(folder) {
  local_utf8()
  folder <- locate(folder)
  json <- checked_json(folder)
  if (is.null(parsed(json)[["product"]])) new_subglm(json, folder) else new_product(json, folder)
}

# JSON's null is NA.
numbers <- function(items, field = NULL) {
  vapply(items, function(item) as.numeric(c(if (is.null(field)) item else item[[field]], NA)[1]), 0)
}

number <- function(model, field) numbers(list(model), field)

# The folder may be gone or hold another fit by the time that the model predicts.
copy_of_effects <- function(folder) {
  place <- local_path(folder)
  files <- if (!is_remote(folder)) list.files(if (dir.exists(place)) place else dirname(place), "^(frequency-|severity-)?effects[.]csv$", full.names = TRUE)
  lapply(setNames(as.character(files), basename(as.character(files))), function(file) memCompress(readBin(file, "raw", file.size(file))))
}

new_subglm <- function(json, folder, formula = NULL, call = NULL, frame = NULL) {
  json <- only_json(json)
  model <- parsed(json)
  if (is.null(model[["coefficients"]])) fail(folder, " holds the many models of --models or --by; name the folder of one")
  if (is.null(formula)) formula <- eval(str2lang(model$formula), globalenv())
  object <- list(
    coefficients = numbers(model$coefficients, "estimate"), converged = model$converged,
    deviance = number(model, "deviance"), null.deviance = number(model, "null_deviance"),
    df.residual = if (is.null(model[["edf"]])) number(model, "df_residual") else model$rows_used - model[["edf"]],
    df.null = number(model, "df_null"), aic = number(model, "aic"),
    formula = without_dot(formula, unlist(model$table_columns)), call = call, folder = folder, details = model, json = json,
    frame = frame, absorbed = if (has_effects(model)) copy_of_effects(folder), cache = new.env(parent = emptyenv()))
  names(object$coefficients) <- plain_names(vapply(model$coefficients, `[[`, "", "name"), object)
  structure(object, class = "subglm")
}
