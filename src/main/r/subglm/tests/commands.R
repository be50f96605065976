# margins, describe, product, evaluate, diff and updates, against R's own arithmetic.
library(subglm)
source("helpers/checks.R")

if (have()) {
  set.seed(4)
  n <- 400
  d <- data.frame(x = rnorm(n), years = runif(n, 0.5, 1), g = factor(sample(c("b", "a"), n, TRUE), c("b", "a")), part = rep(1:2, n / 2))
  d$claims <- rpois(n, d$years * exp(d$x / 3 + (d$g == "a") / 2))
  d$cost <- ifelse(d$claims > 0, rgamma(n, 2 * d$claims, 2 * d$claims / exp(5 + d$x / 5)), NA)
  d$amount <- ifelse(d$claims > 0, d$claims * d$cost, 0)
  frequency <- subglm(claims ~ x + g + offset(log(years)), poisson, d)
  severity <- subglm(cost ~ x, Gamma("log"), d, weights = claims, subset = claims > 0)
  counts <- glm(claims ~ x + g + offset(log(years)), poisson, d, control = exact)
  costs <- glm(cost ~ x, Gamma("log"), d, weights = claims, subset = claims > 0, control = exact)

  # Under the log link the slope is the coefficient times the mean.
  margins <- subglm_margins(frequency, d, c("x", "g"), by = "part", set = "years = 1")
  mean_at <- function(...) predict(counts, transform(d[d$part == 2, ], years = 1, ...), "response")
  own <- margins[margins$group == "2", ]
  stopifnot(identical(own$term, c("x", "g")), identical(own$level, c(NA, "a")))
  same(own$estimate, c(coef(counts)[["x"]] * mean(mean_at()), mean(mean_at(g = "a") - mean_at(g = "b"))))
  gradient <- coef(counts)[["x"]] * colMeans(mean_at() * model.matrix(counts)[d$part == 2, ]) + c(0, mean(mean_at()), 0)
  same(own$std_error[1], sqrt(drop(gradient %*% vcov(counts) %*% gradient)), 1e-4)
  same(attr(margins, "means")$estimate[2], mean(mean_at()))
  # By default the rows and weights are those of the fit.
  same(subglm_margins(severity)$estimate, coef(costs)[["x"]] * weighted.mean(fitted(costs), weights(costs)))

  described <- subglm_describe(d, response = claims / years, weights = years, subset = part == 1)
  stopifnot(identical(described$name, names(d)))
  same(described$mean[1], mean(d$x[d$part == 1]))
  same(attr(described, "details")$response$mean_response, sum(d$claims[d$part == 1]) / sum(d$years[d$part == 1]))

  premium <- subglm_product(frequency, severity, amount, scale = 1.1)
  expected <- 1.1 * predict(counts, d, "response") * predict(costs, d, "response")
  unlink(premium$folder, recursive = TRUE)
  same(predict(premium, d), expected)
  stopifnot(any(grepl("Severity: +cost ~ x", capture.output(premium))))
  said <- character()
  noting <- function(expression) withCallingHandlers(expression, warning = function(w) {
    said <<- c(said, conditionMessage(w))
    invokeRestart("muffleWarning")
  })
  judged <- noting(subglm_evaluate(list(loaded = premium), d, subset = part == 2, max_bias = 1e-6))
  same(judged[c("model", "actual", "expected")], data.frame(model = "loaded", actual = sum(d$amount[d$part == 2]), expected = sum(expected[d$part == 2])))
  stopifnot(sum(grepl("--max-bias", said)) == 1)

  later <- update(frequency, subset = part == 1)
  theirs <- update(counts, subset = part == 1)
  shifts <- noting(subglm_diff(frequency, later))
  same(setNames(shifts$shift, shifts$name)[names(coef(theirs))], (coef(theirs) - coef(counts)) / sqrt(diag(vcov(theirs))), 1e-4)

  # An update takes the formula, the family and the input from the earlier fit.
  dir.create(days <- tempfile())
  write.csv(d[d$part == 1, ], file.path(days, "1.csv"), row.names = FALSE)
  first <- subglm(claims ~ x + offset(log(years)), poisson, days, updatable = TRUE)
  write.csv(d[d$part == 2, ], file.path(days, "2.csv"), row.names = FALSE)
  both <- subglm(from = first)
  theirs <- update(counts, . ~ . - g)
  stopifnot(nobs(both) == n, abs(coef(both) - coef(theirs)) < 0.05 * sqrt(diag(vcov(theirs))))
  same(drop1(both)$LRT, drop1(theirs, test = "LRT")$LRT[2], 1e-4)
  says(subglm(claims ~ x, poisson, d, from = first), "error", "'data' must be a path")
}
