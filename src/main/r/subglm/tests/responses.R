# Classes against nnet and ordinal, zero parts against pscl, and Tweedie's power against mgcv's density.
library(subglm)
source("helpers/checks.R")

if (have("nnet", "ordinal", "pscl", "mgcv")) {
  set.seed(6)
  n <- 500
  d <- data.frame(x = rnorm(n), z = rnorm(n), g = factor(sample(c("b", "a"), n, TRUE), c("b", "a")), years = runif(n, 0.5, 1))
  d$grade <- cut(d$x + (d$g == "a") + rlogis(n), c(-Inf, 0, 1.5, Inf), c("poor", "fair", "good"), ordered_result = TRUE)
  d$choice <- factor(d$grade, c("fair", "poor", "good"), c("NA", "2", "a, b"), ordered = FALSE)
  d$y <- rnbinom(n, 3, mu = d$years * exp(1.5 + d$x / 2)) * rbinom(n, 1, plogis(1 + d$z - (d$g == "a")))
  d$x[3] <- NA
  fresh <- d[4:12, ]

  ours <- subglm(choice ~ x + g, "multinomial", d)
  theirs <- nnet::multinom(choice ~ x + g, d, trace = FALSE, reltol = 1e-14, Hess = TRUE)
  same(unname(coef(ours)), c(t(coef(theirs))))
  same(vcov(ours), vcov(theirs), 1e-4)
  same(c(deviance(ours), AIC(ours)), c(deviance(theirs), AIC(theirs)))
  same(fitted(ours), fitted(theirs))
  same(predict(ours, fresh), predict(theirs, fresh))
  stopifnot(any(startsWith(capture.output(summary(ours)), "a, b:ga ")), colnames(coef(summary(ours)))[3] == "z value")
  for (generic in c(residuals, family, sigma, model.matrix, anova, hatvalues)) says(generic(ours), "error", "does not take a model with classes")
  says(predict(ours, fresh, "terms"), "error", "\"class\", \"probs\"")
  margins <- subglm_margins(ours, terms = "g")
  mean_at <- function(level) colMeans(predict(theirs, transform(d[-3, ], g = level), "probs"))
  same(setNames(margins$estimate, margins$class), mean_at("a") - mean_at("b"), 1e-4)

  ours <- subglm(grade ~ x + g, "ordinal", d, link = "probit")
  theirs <- ordinal::clm(grade ~ x + g, data = d, link = "probit")
  same(coef(summary(ours)), coef(summary(theirs)), 1e-4)
  same(lapply(predict(ours, fresh, "probs", se.fit = TRUE), c), lapply(predict(theirs, fresh[c("x", "g")], se.fit = TRUE), c), 1e-4)

  ours <- subglm(y ~ x + offset(log(years)), "negative-binomial", d, zero_inflation = ~ z + g)
  theirs <- pscl::zeroinfl(y ~ x + offset(log(years)) | z + g, d, dist = "negbin", reltol = 1e-14)
  same(coef(ours), coef(theirs), 1e-4)
  same(c(ours$details$theta, AIC(ours)), c(theirs$theta, AIC(theirs)), 1e-4)
  same(predict(ours, fresh), predict(theirs, fresh), 1e-4)
  same(predict(ours, fresh, "zero"), predict(theirs, fresh, "zero"), 1e-4)
  stopifnot(any(grepl("^Zeros: +zero-inflation ~z \\+ g$", capture.output(ours))), any(startsWith(capture.output(ours), "Theta: ")))

  ours <- subglm(y ~ x, poisson, d, hurdle = ~ z + g)
  theirs <- pscl::hurdle(y ~ x | z + g, d, reltol = 1e-14)
  same(vcov(ours), vcov(theirs), 1e-3)
  same(predict(ours, fresh, "positive"), 1 - predict(theirs, fresh, "prob")[, "0"], 1e-4)
  smaller <- subglm(y ~ x, poisson, as_file(d), hurdle = ~z)
  same(anova(smaller, ours)$Deviance[2], 2 * c(logLik(theirs) - logLik(pscl::hurdle(y ~ x | z, d, reltol = 1e-14))), 1e-4)

  d$cost <- rgamma(n, 2 * rpois(n, exp(d$z / 2)))
  ours <- subglm(cost ~ z, "tweedie", d)
  at_power <- function(power) glm(cost ~ z, mgcv::Tweedie(power, "log"), d, control = exact)
  profile <- function(power) {
    mu <- fitted(at_power(power))
    optimize(function(phi) sum(mgcv::ldTweedie(d$cost, mu, power, phi)[, 1]), c(0.2, 5), maximum = TRUE, tol = 1e-7)$objective
  }
  power <- optimize(profile, c(1.1, 1.9), maximum = TRUE, tol = 1e-6)$maximum
  same(ours$details$var_power, power, 1e-3)
  same(residuals(ours, "pearson"), residuals(at_power(power), "pearson"), 1e-3)
  stopifnot(any(startsWith(capture.output(ours), "Variance power: ")))
}
