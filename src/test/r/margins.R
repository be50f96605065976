# Average marginal effects of R's own fits to the table of references.R, by central differences of
# its design matrices. Run from the project's root: Rscript src/test/r/margins.R (needs sandwich).
library(splines)
invisible(Sys.setlocale("LC_COLLATE", "C"))
table <- read.csv("src/test/resources/r/table.csv", check.names = FALSE)
lines <- character()

# The weighted mean of the predictions, and then its gradient by the coefficients.
average <- function(fit, rows, weights) {
  terms <- delete.response(terms(fit))
  frame <- model.frame(terms, rows, xlev = fit$xlevels)
  x <- model.matrix(terms, frame)
  eta <- drop(x %*% coef(fit)) + if (is.null(model.offset(frame))) 0 else model.offset(frame)
  colSums(weights * cbind(fit$family$linkinv(eta), fit$family$mu.eta(eta) * x)) / sum(weights)
}

# `factors` gives each factor's column a value for each level, and may have its `term` in the output.
case <- function(formula, family, options, numbers, factors = list(), weights = NULL, covariance = vcov,
                 by = NULL, set = NULL, subset = NULL, model = formula) {
  table$.weights <- if (is.null(weights)) 1 else eval(str2lang(weights), table)
  fit <- glm(as.formula(model), family, table, weights = .weights, control = list(epsilon = 1e-15, maxit = 100))
  used <- table[names(fitted(fit)), ]
  chosen <- if (is.null(subset)) TRUE else eval(str2lang(subset), used)
  groups <- if (is.null(by)) rep("", nrow(used)) else used[[by]]
  if (!is.null(set)) used <- eval(str2lang(paste0("within(used, {", paste(set, collapse = ";"), "})")))
  lines <<- c(lines, paste("case", formula, paste0(options, if (!is.null(weights)) paste0(" weights=", weights)),
                           paste(by, collapse = ""), paste(set, collapse = ", "), paste(subset, collapse = ""), sep = "\t"))
  for (group in sort(unique(groups[chosen]))) {
    own <- chosen & groups == group
    at <- function(column, value) average(fit, replace(used[own, ], column, list(value)), fit$prior.weights[own])
    show <- function(term, level, result) {
      error <- sqrt(drop(result[-1] %*% covariance(fit) %*% result[-1]))
      lines <<- c(lines, sprintf("%s\t%s\t%s\t%.12g\t%.12g", term, level, group, result[1], error))
    }
    show("", "", at(".weights", 1))
    for (column in numbers) {
      step <- 1e-6 * sd(table[[column]], na.rm = TRUE)
      value <- used[own, column]
      show(column, "", (at(column, value + step) - at(column, value - step)) / ((value[1] + step) - (value[1] - step)))
    }
    for (column in names(factors)) {
      values <- factors[[column]]
      term <- if (is.null(attr(values, "term"))) column else attr(values, "term")
      for (k in seq_along(values)[-1]) {
        show(term, if (is.null(names(values))) values[k] else names(values)[k], at(column, values[[k]]) - at(column, values[[1]]))
      }
    }
  }
}

# sandwich() counts the rows of weight zero in its meat and not in its bread, which scales it.
robust <- function(fit) vcov(fit) %*% crossprod(sandwich::estfun(fit)) %*% vcov(fit)

g <- list(g = c("B", "a", "c"))
h <- list(h = c("p", "q"))
k <- list(k = c(1, 2, 10))
flag <- list(flag = c(FALSE, TRUE))

case("event ~ ns(x, 3) * g + u", binomial(), "family=binomial", c("x", "u"), g)
case("count ~ x * h + factor(k) + flag + offset(log(u))", poisson(), "family=poisson", c("x", "u"), c(h, k, flag))
case("count ~ x + g + log(u) + offset(log(u))", poisson(), "family=poisson se=robust", c("x", "u"), g,
     weights = "w", covariance = robust, by = "k")
case("answer ~ x * u + h", binomial("probit"), "family=binomial link=probit cluster=I(stamp%%20)", c("x", "u"), h,
     model = "factor(answer) ~ x * u + h", covariance = function(fit) sandwich::vcovCL(fit, table$stamp %% 20, type = "HC0"))
case("event ~ poly(x, 3) + scale(u):x + g", binomial("cloglog"), "family=binomial link=cloglog", c("x", "u"), g,
     weights = "w*u", subset = "k > 1", by = "g")
case("amount ~ bs(log(u), 9) + x + I(x^2)", Gamma(), "family=gamma", c("u", "x"))
case("cbind(count, w) ~ x + sqrt(gap) + h", binomial("cauchit"), "family=binomial link=cauchit", c("x", "gap"), h)
case("count ~ x * g + h + offset(log(u))", poisson(), "family=poisson", c("x", "u"), c(g, h),
     set = c("u = pmin(u * 1.05, 1.5)", "x = x + u", "g = ifelse(k == 1, 'a', g)"), by = "g", subset = "u < 1.6")
case("amount ~ 0 + g + h + x", Gamma("log"), "family=gamma link=log", "x", c(g, h), weights = "u")
# Units that no fixed step would suit.
case("event ~ ns(stamp, 2) + rate + I(rate^2)", binomial(), "family=binomial", c("stamp", "rate"))
# Columns that are used in two ways.
case("count ~ factor(k) + k:x + g + I(u * (g == 'a')) + I(flag * x)", poisson("sqrt"), "family=poisson link=sqrt",
     c("x", "u"), c(k, g, flag))
case("amount ~ 0 + relevel(factor(g), 'c') * x + I(u - mean(u))", gaussian(), "family=gaussian", c("x", "u"),
     list(g = c("c", "B", "a")), model = sprintf("amount ~ 0 + g * x + I(u - %.17g)", mean(table$u)))
case("event ~ cut(u, c(0, 0.5, 1, 9)) * I(x > 0) + `odd name`", binomial(), "family=binomial", "odd name",
     list(u = structure(c("(0,0.5]" = 0.2, "(0.5,1]" = 0.7, "(1,9]" = 2), term = "cut(u, c(0, 0.5, 1, 9))"),
          x = structure(c("FALSE" = -1, "TRUE" = 1), term = "I(x > 0)")))
# Corners on which many rows lie.
case("amount ~ pmax(2, w) + ifelse(flag, x, 0) + bs(count, knots = 2, degree = 1)", gaussian(), "family=gaussian",
     c("w", "x", "count"), flag)
writeLines(lines, "src/test/resources/r/margins.tsv")
