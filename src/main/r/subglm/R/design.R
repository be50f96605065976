# The design matrix, and what follows from it. The jar writes it, so R needs none of the formula's functions.

# The matrix `x` and the `offset`, from some rows of what `predict --type matrix` wrote.
as_design <- function(object, table, rows = seq_len(nrow(table))) {
  if (is.character(table)) fail("the design matrix is on the cluster, in ", table)
  places <- seq(to = ncol(table), length.out = length(object$coefficients))
  names <- attr(table, "named")[rows]
  x <- matrix(as.numeric(unlist(lapply(table[places], `[`, rows), use.names = FALSE)), length(rows), dimnames = list(names, names(object$coefficients)))
  attr(x, "assign") <- as.integer(sub("(?s):.*", "", names(table)[places], perl = TRUE))
  list(x = x, offset = table[["(offset)"]][rows])
}

# That of the rows which the fit used.
own_design <- function(object, what, remedy = NULL) {
  local_utf8()
  refuse_kinds(object, what, "joint")
  cached(object, "design", {
    check_room(object, what, length(object$coefficients) + 4, remedy)
    used <- rows_of(object, what)$used
    if (is.null(object$frame)) {
      as_design(object, score_files(object, what, "matrix", "numeric"), used)
    } else {
      as_design(object, suppressWarnings(score(object, own_input(object, used), "numeric", NULL, type = "matrix")))
    }
  })
}

design_for <- function(object, data, what, ...) {
  local_utf8()
  if (is.null(data)) {
    refuse_others(sub("[(].*", "", what), ...)
    return(own_design(object, what))
  }
  refuse_kinds(object, what, "joint")
  if (!is.data.frame(data)) fail(what, " takes new rows as a data frame; the command 'predict --type matrix' writes the design matrix of files")
  # The groups of random effects have no columns, so any value will do for those that the rest of the formula does not use.
  variables <- variables_of(terms(object))
  random <- vapply(variables, is_random, TRUE)
  others <- c(unlist(lapply(variables[!random], all.vars)), all.vars(absorbed_of(object$formula)), all.vars(object$call$offset))
  data[setdiff(unlist(lapply(variables[random], all.vars)), others)] <- 1
  as_design(object, score(object, input_for(list(object), data), "numeric", NULL, type = "matrix", ...))
}

model.matrix.subglm <- function(object, data = NULL, ...) design_for(object, data, "model.matrix()", ...)$x

# The term of each coefficient, for which one row of missing values is enough.
assign_of <- function(object) {
  cached(object, "assign", attr(which = "assign", if (!is.null(object$cache$design)) object$cache$design$x else {
    columns <- lapply(setNames(nm = unique(model_columns(object))), function(name) NA)
    as_design(object, suppressWarnings(score(object, columns_input(list(object), columns, 1), "numeric", NULL, type = "matrix")))$x
  }))
}

# The sum of some columns times their coefficients, and its standard error. An aliased coefficient counts as zero.
combination <- function(object, x, columns, se.fit) {
  columns <- columns & !is_aliased(object)
  x <- x[, columns, drop = FALSE]
  list(fit = drop(x %*% coef(object)[columns]), se.fit = if (se.fit) sqrt(rowSums(x %*% vcov(object)[columns, columns, drop = FALSE] * x)))
}

# As in predict.glm the terms are centred on the fit's rows, and as in mgcv they are not where the model has smooths.
predict_terms <- function(object, newdata, se.fit, terms, center, ...) {
  what <- "predict(type = \"terms\")"
  refuse_kinds(object, what, c("absorbed", "separated"))
  intercept <- attr(terms(object), "intercept") == 1
  if (is.null(center)) center <- !any(in_smooth(object))
  center <- center && intercept
  means <- if (center) colMeans(own_design(object, what, "; give 'newdata' and center = FALSE")$x)
  x <- design_for(object, newdata, what, ...)$x
  assign <- attr(x, "assign")
  labels <- c(plain_labels(object), unique(smooth_of(object)[in_smooth(object)]))
  if (is.null(terms)) terms <- labels
  if (is.numeric(terms)) terms <- labels[terms]
  if (!all(terms %in% labels)) fail("the model has no term ", setdiff(terms, labels)[1])
  if (center) x <- sweep(x, 2, means)
  parts <- lapply(match(terms, labels), function(term) combination(object, x, assign == term, se.fit))
  gathered <- function(field) matrix(as.numeric(unlist(lapply(parts, `[[`, field))), nrow(x), dimnames = list(rownames(x), terms))
  constant <- if (center) sum(means * coef(object), na.rm = TRUE) else sum(coef(object)[assign == 0])
  fit <- structure(gathered("fit"), constant = constant)
  if (se.fit) list(fit = fit, se.fit = gathered("se.fit")) else fit
}

# From the design matrix and the coefficients alone, and so with every random effect at 0.
predict_fixed <- function(object, newdata, type, se.fit, level, ...) {
  what <- "predict(re.form = NA)"
  refuse_kinds(object, what, c("absorbed", "separated"))
  design <- design_for(object, newdata, what, ...)
  linear <- combination(object, design$x, TRUE, TRUE)
  eta <- linear$fit + design$offset
  link <- if (type == "link") make.link("identity") else link_of(object$details)
  table <- list(prediction = link$linkinv(eta), std_error = linear$se.fit * abs(link$mu.eta(eta)))
  if (!is.null(level)) {
    if (!isTRUE(level > 0 && level < 1)) fail("'level' must be between 0 and 1")
    reach <- qt((1 + level) / 2, test_df(object$details)) * linear$se.fit
    # The inverse of a power link ends where the linear predictor changes its sign.
    inside <- function(end) if (link$name %in% c("inverse", "1/mu^2", "sqrt")) ifelse(end * eta > 0, end, 0 * eta) else end
    ends <- list(link$linkinv(inside(eta - reach)), link$linkinv(inside(eta + reach)))
    table <- c(table, list(lower = do.call(pmin, ends), upper = do.call(pmax, ends)))
  }
  as_prediction(structure(table, named = rownames(design$x)), se.fit)
}

factor_levels <- function(object) {
  levels <- lapply(object$details$levels, unlist)
  names(levels) <- plain_names(as.character(names(levels)), object)
  Filter(function(own) !identical(own, c("FALSE", "TRUE")), levels[names(levels) != text_of(object$formula[[2]])])
}

# The model's columns in the rows that the fit used.
own_columns <- function(object, what, remedy = NULL) {
  local_utf8()
  if (!is.null(object$frame)) {
    used <- rows_of(object, what)$used
    return(structure(lapply(object$frame$columns, `[`, used), class = "data.frame", row.names = object$frame$row_names[used]))
  }
  cached(object, "columns", {
    types <- object$details$columns
    check_room(object, what, length(types) + 6, remedy)
    used <- rows_of(object, what)$used
    table <- score_files(object, what, "link", "character", keep = as_list(names(types)))
    # The columns are copied as the files have them, perhaps with a decimal comma.
    columns <- Map(function(text, type, name) {
      if (type == "number") return(suppressWarnings(as.numeric(chartr(",", ".", text))))
      if (type == "logical") return(as.logical(toupper(text)))
      levels <- unlist(object$details$levels[[name]])
      if (!is.null(levels) && all(text %in% levels)) factor(text, levels) else text
    }, table[used, seq_along(types), drop = FALSE], types, names(types))
    structure(setNames(columns, names(types)), class = "data.frame", row.names = seq_along(used))
  })
}

# Smooths and groups stand there as their columns, as in mgcv and lme4.
model.frame.subglm <- function(formula, ...) {
  refuse_others("model.frame", ...)
  object <- formula
  formula <- without_bar(object$formula)
  columns_in <- function(node) call("(", joined(lapply(all.vars(node), as.name), "+"))
  formula[[3]] <- with_variables(formula[[3]], function(node) {
    if (is_random(node)) columns_in(node) else if (is_call_of(node, SMOOTHS)) call("(", joined(smoothed(node), "+")) else node
  })
  if (!is.null(absorbed_of(object$formula))) formula[[3]] <- call("+", formula[[3]], columns_in(absorbed_of(object$formula)))
  rows <- rows_of(object, "model.frame()")
  # As in glm, knots and the like come from all rows, and of files R holds only those that were used.
  if (is.null(object$frame) && length(object$details[["learnt_arguments"]]) > 0 && object$details$rows_read > nobs(object)) {
    fail("model.frame() would learn other knots or moments than the fit did from all rows of its files; model.matrix() has the fit's columns")
  }
  columns <- if (is.null(object$frame)) own_columns(object, "model.frame()") else object$frame$columns
  frame <- model.frame(formula, columns, na.action = na.pass)
  frame[["(weights)"]] <- if (is.null(object$frame)) given_weights(object, rows) else columns[[".weights"]]
  frame[["(offset)"]] <- eval(object$call$offset, columns, environment(formula))
  if (is.null(object$frame)) return(frame)
  row.names(frame) <- object$frame$row_names
  structure(droplevels(frame[rows$used, , drop = FALSE]), terms = attr(frame, "terms"), na.action = na.action(object))
}

given_weights <- function(object, rows) if (!is.null(object$details$settings[["subglm.weights"]])) unname(rows$weights)
