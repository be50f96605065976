# The methods that give a number for each row that a model was fitted to.

tweedie_family <- function(power, link) {
  # The integral of t^(k - 1) from mu to y.
  rise <- function(y, mu, k) if (k == 0) log(y / mu) else (y^k - mu^k) / k
  quasi(link, list(
    name = paste0("mu^", power), varfun = function(mu) mu^power, validmu = function(mu) all(mu > 0),
    dev.resids = function(y, mu, wt) 2 * wt * (ifelse(y == 0, 0, y * rise(y, mu, 1 - power)) - rise(y, mu, 2 - power)),
    initialize = expression(n <- rep(1, nobs), mustart <- y + 0.1 * (y == 0))))
}

var_power_of <- function(model) {
  if (model$family == "tweedie") as.numeric(if (is.null(model[["var_power"]])) model$settings[["subglm.var-power"]] else model[["var_power"]])
}

link_of <- function(model) make.link(if (model$link == "inverse-squared") "1/mu^2" else model$link)

family.subglm <- function(object, ...) {
  refuse_kinds(object, "family()", "joint")
  model <- object$details
  link <- link_of(model)
  switch(model$family,
    gamma = Gamma(link),
    "inverse-gaussian" = inverse.gaussian(link),
    tweedie = tweedie_family(var_power_of(model), link),
    "negative-binomial" = MASS::negative.binomial(as.numeric(c(model$settings[["subglm.theta"]], model[["theta"]])[1]), link),
    "mean-only" = fail("the family mean-only assumes no variance, so only fitted values and response residuals exist"),
    getExportedValue("stats", model$family)(link))
}

# The response as a number, with the prior weights, as glm's families make them.
response_of <- function(y, weights) {
  if (is.character(y) || is.factor(y)) y <- as.integer(factor(y)) > 1
  if (NCOL(y) == 1) return(list(y = as.numeric(y), weights = weights))
  trials <- rowSums(y)
  list(y = ifelse(trials == 0, 0, y[, 1] / trials), weights = weights * trials)
}

# Stops unless R may hold this many numbers for each row of the fit.
check_room <- function(object, what, width, remedy = NULL) {
  model <- object$details
  rows <- if (is.null(object$frame)) model$rows_read - model$rows_dropped$subset else nobs(object)
  size <- function(bytes) format(structure(bytes, class = "object_size"), units = "auto", standard = "SI")
  limit <- getOption("subglm.max_bytes", 1e9)
  if (8 * rows * width > limit) {
    fail(what, " needs ", size(8 * rows * width), " for ", format(rows, big.mark = ",", scientific = FALSE), " rows, and options(subglm.max_bytes) allows ",
      size(limit), remedy)
  }
}

check_count <- function(object, rows) {
  if (rows != nobs(object)) {
    fail("R finds ", rows, " rows where the fit used ", nobs(object), "; the input has changed, or has malformed or separated rows that must be left out of it")
  }
}

cached <- function(object, name, value) {
  if (is.null(object$cache[[name]])) assign(name, value, object$cache)
  object$cache[[name]]
}

# Scores the rows of the fit's files that meet its conditions. Those that it dropped have no "(weight)".
score_files <- function(object, what, type, classes, ...) {
  input <- input_for(list(object), NULL)
  if (any(is_remote(input_of(input$options))) && !is.null(hadoop_program(jar_path()))) {
    fail(what, " cannot fetch rows from a cluster; predict() with an 'output' scores them there")
  }
  for (file in if (is.null(object$details[["snapshot"]])) object$details$inputs) {
    now <- if (startsWith(file$path, "file:")) file.info(local_path(file$path))
    if (isTRUE(now$size != file$length || abs(1000 * as.numeric(now$mtime) - file$modified) > 1000)) {
      fail(local_path(file$path), " has changed since the model was fitted")
    }
  }
  suppressWarnings(score(object, input, classes, NULL, type = type, subset = all_of(own_conditions(object)), unseen = "empty", ...))
}

rows_of_files <- function(object, what) {
  refuse_kinds(object, what, "joint")
  check_room(object, what, 6, "; predict() with an 'output' scores them into files")
  table <- score_files(object, what, "rows", "numeric")
  used <- which(!is.na(table[["(weight)"]]) & !is.na(table[["(response)"]]))
  check_count(object, length(used))
  list(
    used = used, omitted = setdiff(seq_len(nrow(table)), used), eta = table$prediction[used], y = table[["(response)"]][used],
    weights = table[["(weight)"]][used])
}

# As in glm, rows of weight zero are among them.
rows_of_frame <- function(object) {
  frame <- object$frame
  if (is.null(frame$response)) fail("R cannot compute the response ", text_of(object$formula[[2]]))
  weights <- if (is.null(frame$columns[[".weights"]])) rep(1, length(frame$row_names)) else frame$columns[[".weights"]]
  chosen <- which(if (is.null(frame$columns[[".subset"]])) rep(TRUE, length(weights)) else frame$columns[[".subset"]])
  used <- intersect(chosen, which(do.call(complete.cases, unname(c(list(frame$response, weights), frame$columns[frame$cluster])))))
  table <- suppressWarnings(score(object, own_input(object, used), NA, NULL, type = "link", unseen = "empty", max_bad_rows = length(used)))
  eta <- table[[1]][!is.na(table[[1]])]
  used <- used[!is.na(table[[1]])]
  rows <- response_of(if (NCOL(frame$response) == 1) frame$response[used] else frame$response[used, , drop = FALSE], weights[used])
  check_count(object, sum(rows$weights != 0))
  c(lapply(c(rows, list(eta = eta)), setNames, frame$row_names[used]),
    list(used = used, omitted = setNames(which(!chosen %in% used), frame$row_names[setdiff(chosen, used)])))
}

# The numbers of the `used` rows, with their `eta`, `mu`, `y` and `weights`; and the places of the `omitted` ones in the subset.
rows_of <- function(object, what = "this") {
  local_utf8()
  cached(object, "rows", {
    rows <- if (is.null(object$frame)) rows_of_files(object, what) else rows_of_frame(object)
    c(rows, list(mu = setNames(link_of(object$details)$linkinv(rows$eta), names(rows$eta))))
  })
}

fitted.subglm <- function(object, ...) {
  refuse_others("fitted", ...)
  if (KINDS$joint$test(object$details) && !is.null(object$frame)) predict(object, type = "response") else rows_of(object, "fitted()")$mu
}

na.action.subglm <- function(object, ...) {
  omitted <- rows_of(object, "na.action()")$omitted
  if (length(omitted) > 0) structure(omitted, class = "omit")
}

residuals.subglm <- function(object, type = c("deviance", "pearson", "working", "response", "partial"), ...) {
  type <- match.arg(type)
  refuse_others("residuals", ...)
  refuse_kinds(object, "residuals()", "joint")
  rows <- rows_of(object, "residuals()")
  gap <- rows$y - rows$mu
  switch(type,
    deviance = sign(gap) * sqrt(pmax(0, family(object)$dev.resids(rows$y, rows$mu, rows$weights))),
    pearson = gap * sqrt(rows$weights / family(object)$variance(rows$mu)),
    working = gap / link_of(object$details)$mu.eta(rows$eta),
    response = gap,
    partial = residuals(object, "working") + predict(object, type = "terms"))
}

weights.subglm <- function(object, type = c("prior", "working"), ...) {
  type <- match.arg(type)
  refuse_others("weights", ...)
  rows <- rows_of(object, "weights()")
  if (type == "prior") return(rows$weights)
  rows$weights * family(object)$mu.eta(rows$eta)^2 / family(object)$variance(rows$mu)
}

case.names.subglm <- function(object, full = FALSE, ...) {
  if (is.null(object$frame)) fail("the rows of files have no names")
  names(which(weights(object) != 0 | full))
}
