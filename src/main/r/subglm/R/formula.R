# Formulas with a bar. R's own functions would take `x | g` for one variable.

formula_text <- function(formula) text_of(as.call(as.list(formula)))

# What follows the bar, or NULL.
absorbed_of <- function(formula) {
  right <- formula[[length(formula)]]
  if (is.call(right) && identical(right[[1]], as.name("|"))) right[[3]]
}

without_bar <- function(formula) {
  if (!is.null(absorbed_of(formula))) formula[[length(formula)]] <- formula[[length(formula)]][[2]]
  formula
}

with_bar <- function(formula, absorbed) {
  if (!is.null(absorbed)) formula[[3]] <- call("|", formula[[3]], absorbed)
  formula
}

with_offset <- function(formula, offset) {
  if (is.null(offset)) return(formula)
  plain <- without_bar(formula)
  plain[[3]] <- call("+", plain[[3]], call("offset", offset))
  with_bar(plain, absorbed_of(formula))
}

# Writes out a dot as the columns that are neither in the response nor absorbed.
without_dot <- function(formula, names) {
  if (!"." %in% all.vars(formula)) return(formula)
  names <- setdiff(names, all.vars(absorbed_of(formula)))
  empty <- data.frame(matrix(0, 0, length(names), dimnames = list(NULL, names)), check.names = FALSE)
  with_bar(formula(terms(without_bar(formula), data = empty, simplify = TRUE)), absorbed_of(formula))
}

# Each side of the bar has its own dot, and a new formula without a bar keeps the absorbed effects.
updated_formula <- function(old, new) {
  new <- as.formula(new)
  absorbed <- absorbed_of(old)
  if (!is.null(absorbed_of(new))) {
    # The ^ of a combination is no power here, so the terms are not left to update.formula.
    listed <- function(node) {
      if (identical(node, as.name("."))) return(if (!is.null(absorbed)) listed(absorbed))
      if (identical(node, 0)) return(list())
      switch(if (is.call(node) && length(node) == 3) function_name(node) else "",
        "+" = unique(c(listed(node[[2]]), listed(node[[3]]))),
        "-" = Filter(function(one) !list(one) %in% listed(node[[3]]), listed(node[[2]])),
        list(node))
    }
    absorbed <- joined(listed(absorbed_of(new)), "+")
  }
  with_bar(update.formula(without_bar(old), without_bar(new)), absorbed)
}

update.subglm <- function(object, formula., ..., evaluate = TRUE) {
  call <- object$call
  if (is.null(call)) fail("a model from read_subglm() has no call to update; fit it with subglm()")
  if (!missing(formula.)) call$formula <- updated_formula(object$formula, formula.)
  changes <- match.call(expand.dots = FALSE)$...
  if (sum(nzchar(names(changes))) < length(changes)) fail("the arguments to change must be named")
  for (name in names(changes)) {
    if (!is.null(changes[[name]]) || name %in% names(call)) call[[name]] <- changes[[name]]
  }
  if (evaluate) eval(call, parent.frame()) else call
}

formula.subglm <- function(x, ...) x$formula

terms.subglm <- function(x, ...) terms(without_bar(x$formula), ...)

labels.subglm <- function(object, ...) labels(terms(object))

SMOOTHS <- c("s", "te")

is_call_of <- function(node, names) is.call(node) && function_name(node) %in% names

is_random <- function(node) is_call_of(node, "|") || is_call_of(node, "s") && identical(node$bs, "re")

# The arguments of a smooth that are columns.
smoothed <- function(node) {
  arguments <- as.list(node)[-1]
  unname(if (is.null(names(arguments))) arguments else arguments[names(arguments) %in% c("", "by")])
}

joined <- function(nodes, operator) Reduce(function(left, right) call(operator, left, right), nodes)

variables_of <- function(terms) as.list(attr(terms, "variables"))[-1]

# For each term, the places of its variables.
term_variables <- function(terms) lapply(seq_along(labels(terms)), function(term) which(attr(terms, "factors")[, term] > 0))

# The labels of the terms that are neither smooth nor random, in the order of their columns.
plain_labels <- function(object) {
  terms <- terms(object)
  special <- vapply(variables_of(terms), function(node) is_random(node) || is_call_of(node, SMOOTHS), TRUE)
  labels(terms)[!vapply(term_variables(terms), function(places) any(special[places]), TRUE)]
}

# The right side of a formula with `change` applied to each variable.
with_variables <- function(node, change) {
  if (!is_call_of(node, TERM_OPERATORS)) return(if (is.language(node)) change(node) else node)
  as.call(c(node[[1]], lapply(as.list(node)[-1], with_variables, change)))
}
