# Writes src/test/resources/r/likelihoods.csv and counts.csv. Run it from the project's root.
library(MASS)
set.seed(7)
n <- 400
d <- data.frame(x = round(rnorm(n), 3), g = sample(c("a", "b", "c"), n, TRUE),
                w = sample(1:3, n, TRUE), t = round(runif(n, 0.2, 2), 2), m = sample(1:6, n, TRUE))
mean <- exp(0.4 * d$x + 0.3 * (d$g == "b"))
d$few <- rnbinom(n, mu = d$t * mean, size = 1.2)
d$many <- rnbinom(n, mu = 900 * mean, size = 8)
d$wild <- rnbinom(n, mu = 20 * mean, size = 0.1)
d$tame <- rnbinom(n, mu = 2000 * mean, size = 20000)
# MASS takes the deviance of a response between 0 and 1 as if it were 1, so there is none.
d$halves <- d$few + 0.5 * (d$g == "c" & d$few > 0)
d$size <- round(rgamma(n, 3, 3 / mean), 4)
d$wins <- rbinom(n, d$m, mean / (1 + mean))
write.csv(d, "src/test/resources/r/counts.csv", row.names = FALSE, quote = FALSE)

control <- glm.control(epsilon = 1e-12, maxit = 100)
line <- function(formula, options, fit) {
  estimated <- inherits(fit, "negbin")
  # glm.nb takes theta's error one step before the last, which leaves it right to three digits.
  if (estimated) {
    fit$SE.theta <- attr(suppressWarnings(theta.ml(fit$y, fitted(fit), weights = fit$prior.weights,
                                                   limit = 100, eps = 1e-10)), "SE")
  }
  data.frame(formula, options, log_likelihood = c(logLik(fit)), aic = AIC(fit), bic = BIC(fit),
             deviance = deviance(fit), null_deviance = fit$null.deviance,
             x = coef(fit)[["x"]], x_error = sqrt(vcov(fit)["x", "x"]),
             theta = if (estimated) fit$theta else NaN, theta_error = if (estimated) fit$SE.theta else NaN)
}
plain <- function(formula, options, family, weighted = FALSE) {
  d$prior <- if (weighted) d$w else 1
  line(formula, paste0(options, if (weighted) " weights=w"),
       glm(as.formula(formula), family, d, weights = prior, control = control))
}
sized <- function(formula, weighted = FALSE) {
  d$prior <- if (weighted) d$w else 1
  line(formula, paste0("family=negative-binomial", if (weighted) " weights=w"),
       suppressWarnings(glm.nb(as.formula(formula), d, weights = prior, control = control)))
}
lines <- list(sized("few ~ x + g + offset(log(t))"), sized("few ~ x + g", TRUE), sized("many ~ x + g"),
              sized("wild ~ x + g"), sized("tame ~ x + g"), sized("halves ~ x + g"), sized("few ~ 0 + x"))
for (weighted in c(FALSE, TRUE)) {
  lines <- c(lines, list(
    plain("size ~ x + g", "family=gaussian", gaussian(), weighted),
    plain("size ~ x + g", "family=gamma link=log", Gamma("log"), weighted),
    plain("size ~ x + g", "family=inverse-gaussian link=log", inverse.gaussian("log"), weighted),
    plain("many ~ x + g", "family=poisson", poisson(), weighted),
    plain("few ~ x + g", "family=negative-binomial theta=2", negative.binomial(2), weighted),
    plain("I(few > 0) ~ x + g", "family=binomial", binomial(), weighted),
    plain("cbind(wins, m - wins) ~ x + g", "family=binomial", binomial(), weighted)))
}
lines <- c(lines, list(line("I(wins / m) ~ x + g", "family=binomial weights=m",
                            glm(I(wins / m) ~ x + g, binomial, d, weights = m, control = control))))
write.csv(do.call(rbind, lines), "src/test/resources/r/likelihoods.csv", row.names = FALSE, na = "NaN")
