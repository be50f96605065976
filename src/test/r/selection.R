# Writes src/test/resources/r/selection.tsv: drop1's, glmnet's and cv.glmnet's answers on table.csv.
# Run it from the project's root. Each line is: kind, formula, options, name and numbers.
library(splines)
library(glmnet)
d <- read.csv("src/test/resources/r/table.csv")
d$g <- factor(d$g, sort(unique(d$g), method = "radix"))
d$fold <- (seq_len(nrow(d)) - 1) %% 5 + 1
out <- file("src/test/resources/r/selection.tsv", "w")
put <- function(kind, text, options, names, ...) {
  numbers <- lapply(list(...), sprintf, fmt = "%.12g")
  writeLines(do.call(paste, c(list(kind, text, options, names), numbers, sep = "\t")), out)
}
exact <- glm.control(1e-13, 200)

# The change of deviance, and the dispersion that divides it.
tests <- function(text, options, family, weights = rep(1, nrow(d)), fit = NULL) {
  d$weights <- weights
  if (is.null(fit)) fit <- glm(as.formula(text), family, d, weights = weights, control = exact)
  table <- drop1(fit)
  put("anova", text, options, rownames(table)[-1], table$Df[-1],
      pmax(0, table$Deviance[-1] - table$Deviance[1]), summary(fit)$dispersion)
}
tests("count ~ x + g * h + ns(u, df = 3) + offset(log(w + 1))", "family=poisson", poisson)
tests("event ~ x + u + g + flag", "family=binomial link=probit", binomial("probit"))
tests("amount ~ x + u + g + stamp", "family=gamma link=log weights=w", Gamma("log"), d$w)
tests("amount ~ x + u + h", "family=gamma", Gamma)
# So small an epsilon would also hide the aliases from R.
text <- "amount ~ x + twice + g + I(g == 'c') + u"
tests(text, "family=gaussian", fit = glm(as.formula(text), gaussian, d))
tests("count ~ I(x + 100) + I((x + 100)^2) + h", "family=quasipoisson", quasipoisson)
tests("count ~ 0 + g + x", "family=poisson", poisson)
text <- "I(count * w) ~ x + g + u"
tests(text, "family=negative-binomial", fit = MASS::glm.nb(as.formula(text), d, control = glm.control(1e-11, 200)))

text <- "count ~ x + g + h"
fit <- glm(as.formula(text), poisson, d, control = exact)
covariance <- sandwich::vcovHC(fit, "HC0")
for (t in 1:3) {
  own <- attr(model.matrix(fit), "assign") == t
  put("wald", text, "family=poisson se=robust", labels(terms(fit))[t], sum(own),
      drop(coef(fit)[own] %*% solve(covariance[own, own], coef(fit)[own])))
}

arguments <- function(text, family, alpha, weights) {
  frame <- model.frame(as.formula(text), d)
  x <- model.matrix(as.formula(text), frame)
  intercept <- colnames(x)[1] == "(Intercept)"
  list(x = if (intercept) x[, -1] else x, y = as.numeric(model.response(frame)), family = family,
       alpha = alpha, weights = weights, offset = model.offset(frame), intercept = intercept,
       thresh = 1e-20, maxit = 1e8)
}
glmnet.control(epsnr = 1e-14, mxitnr = 500)
net <- function(text, options, family, lambda, alpha, weights = rep(1, nrow(d))) {
  given <- arguments(text, family, alpha, weights)
  beta <- coef(do.call(glmnet, c(given, list(lambda = lambda))))[, 1]
  if (!given$intercept) beta <- beta[-1]
  put("net", text, sprintf("%s lambda=%g alpha=%g", options, lambda, alpha), names(beta), beta)
}
net("count ~ x + u + g * h + stamp + offset(log(w + 1))", "family=poisson weights=w", "poisson", 0.1, 1, d$w)
net("event ~ x + u + g + h + one", "family=binomial", "binomial", 0.03, 0.5)
net("I(x > 0) ~ x + u + g", "family=binomial", "binomial", 0.01, 1)
net("amount ~ x + twice + u + g", "family=gaussian", gaussian(), 0.2, 0.5)
net("amount ~ x + u + g + flag", "family=gamma link=log", Gamma("log"), 0.05, 1)
net("event ~ x + u + h", "family=binomial link=cloglog", binomial("cloglog"), 0.05, 0)
net("count ~ x + u + g", "family=negative-binomial theta=3", MASS::negative.binomial(3), 0.05, 0.8)
net("count ~ 0 + x + u + k", "family=poisson", poisson(), 0.1, 1)

validate <- function(text, options, family, alpha, weights = rep(1, nrow(d))) {
  given <- modifyList(arguments(text, family, alpha, weights), list(thresh = 1e-13))
  lambda <- do.call(glmnet, given)$lambda
  cv <- do.call(cv.glmnet, c(given, list(lambda = lambda, foldid = d$fold)))
  shown <- seq(1, length(lambda), 3)
  put("cv", text, sprintf("%s alpha=%g", options, alpha), shown - 1,
      cv$lambda[shown], cv$cvm[shown], cv$cvsd[shown], cv$nzero[shown])
}
validate("count ~ x + u + g + h + flag + offset(log(w + 1))", "family=poisson weights=w", "poisson", 1, d$w)
validate("event ~ x + u + g * h", "family=binomial", "binomial", 0.5)
validate("amount ~ x + u + g + stamp", "family=gaussian", "gaussian", 1)
close(out)
