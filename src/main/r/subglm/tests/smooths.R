# Smooths against mgcv::bam, random effects against lme4::lmer, and monotone terms against pooled means.
library(subglm)
source("helpers/checks.R")

if (have("mgcv", "lme4", "emmeans", "generics")) {
  set.seed(5)
  n <- 900
  d <- data.frame(
    x = runif(n), z = runif(n), u = runif(n), a = factor(sample(c("two", "one"), n, TRUE), c("two", "one")),
    g = factor(sample(c(letters, "-1", "=x", "NA"), n, TRUE)), h = sample(12, n, TRUE))
  d$y <- rpois(n, exp(1 + sin(3 * d$x) * ifelse(d$a == "one", 1, 0.5) + (d$z - 0.5) * sin(2 * d$u)))
  d$v <- d$x + (d$a == "one") + rnorm(29)[d$g] + rnorm(12)[d$h] / 2 + rnorm(n)

  size <- 8
  f <- y ~ a + s(x, by = a, bs = "cr", k = size) + te(z, u, k = 4)
  ours <- subglm(f, poisson, d)
  theirs <- mgcv::bam(f, poisson, d)
  brief <- summary(ours)
  same(brief$s.table[, "edf"], summary(theirs)$s.table[, "edf"], 0.01)
  same(coef(brief)[, 1:2], summary(theirs)$p.table[, 1:2], 1e-3)
  same(c(df.residual(ours), deviance(ours)), c(df.residual(theirs), deviance(theirs)), 1e-3)
  printed <- c(capture.output(brief), capture.output(ours))
  stopifnot(sum(startsWith(printed, "s(x):aone ")) == 2, !any(grepl("aone.1", printed, fixed = TRUE)))
  stopifnot(identical(generics::tidy(ours, TRUE)$term, c("(Intercept)", "aone")), nrow(generics::tidy(ours, parametric = FALSE)) == 3)
  link <- lapply(predict(theirs, d[1:30, ], se.fit = TRUE), c)
  band <- exp(link$fit + outer(link$se.fit, c(fit = 0, lwr = -1, upr = 1)) * qnorm(0.95))
  same(predict(ours, d[1:30, ], "response", interval = "confidence", level = 0.9), band, 1e-3)
  same(lapply(predict(ours, d[1:30, ], "terms", se.fit = TRUE), c), lapply(predict(theirs, d[1:30, ], "terms", se.fit = TRUE), c), 0.01)
  means <- lapply(list(ours, theirs), function(model) summary(emmeans::emmeans(model, ~ a | x, at = list(x = 0.3))))
  same(cells(means[[1]][c("emmean", "SE")]), cells(means[[2]][c("emmean", "SE")]), 1e-3)
  for (generic in c(anova, hatvalues)) says(generic(ours), "error", "does not take a model with smooths")

  f <- v ~ x + a + (1 | g) + (1 | h)
  ours <- subglm(f, data = as_file(d), na = "none")
  theirs <- lme4::lmer(f, transform(d, a = as.character(a)))
  same(lme4::fixef(ours), lme4::fixef(theirs), 1e-4)
  same(vcov(ours), as.matrix(vcov(theirs)), 1e-3)
  same(summary(ours)$random$Std.Dev., as.data.frame(lme4::VarCorr(theirs))$sdcor[1:2], 1e-3)
  for (group in c("g", "h")) {
    effects <- cells(lme4::ranef(theirs)[[group]])
    same(cells(lme4::ranef(ours)[[group]])[rownames(effects), , drop = FALSE], effects, 1e-3)
  }
  stopifnot(all(subglm_effects(ours)$credibility > 0.5))
  same(residuals(ours), unname(residuals(theirs)), 1e-3)
  fresh <- transform(d[1:5, ], g = c("a", "b", "new", "=x", "c"))
  unlink(ours$folder, recursive = TRUE)
  same(predict(ours, fresh), predict(theirs, fresh, allow.new.levels = TRUE), 1e-3)
  fixed <- predict(ours, fresh[c("x", "a")], re.form = NA, interval = 0.95)
  x <- cbind(1, fresh$x, fresh$a == "two")
  same(fixed[, "fit"], predict(theirs, fresh, re.form = NA), 1e-4)
  same(unname(fixed[, "upr"] - fixed[, "fit"]), qt(0.975, ours$details$df_residual) * sqrt(rowSums(x %*% as.matrix(vcov(theirs)) * x)), 1e-3)
  same(deparse(update(ours, . ~ . - x - a - (1 | h), evaluate = FALSE)$formula), "v ~ (1 | g)")

  # Both ways to write a random factor, on a data frame. mgcv has the errors of predictions, which lme4 lacks.
  ours <- subglm(v ~ s(g, bs = "re") + (1 | a:h), data = d)
  same(fitted(ours), fitted(lme4::lmer(v ~ (1 | g) + (1 | a:h), d)), 1e-3)
  d$both <- interaction(d$a, d$h)
  theirs <- mgcv::gam(v ~ s(g, bs = "re") + s(both, bs = "re"), data = d, method = "REML")
  same(lapply(predict(ours, d[1:9, ], se.fit = TRUE), c), lapply(predict(theirs, d[1:9, ], se.fit = TRUE), c), 1e-3)
  stopifnot(identical(names(model.frame(ours)), c("v", "g", "a", "h")))

  # The levels rise in the factor's order, so the middle two share their mean.
  steps <- data.frame(size = factor(rep(c("s", "m", "l", "xl"), each = 2), c("s", "m", "l", "xl")), y = c(0, 2, 4, 6, 2, 4, 7, 9))
  same(coef(subglm(y ~ size, data = steps, increasing = ~size)), c("(Intercept)" = 1, sizem = 3, sizel = 3, sizexl = 7))
  same(unname(coef(subglm(I(-y) ~ size, data = steps, decreasing = "size"))), -c(1, 3, 3, 7))
}
