# The design matrix, the tests of terms, and other packages' functions give what they give for a glm.
library(subglm)
library(splines)
source("helpers/checks.R")

if (have("broom", "car", "emmeans", "lmtest", "sandwich")) {
  set.seed(3)
  n <- 300
  d <- data.frame(
    x = rnorm(n), z = rnorm(n), years = runif(n, 0.2, 1), w = sample(1:3, n, TRUE), k = sample(3, n, TRUE), firm = sample(40, n, TRUE),
    g = factor(sample(c("low", "mid", "high"), n, TRUE), c("low", "mid", "high")), row.names = paste0("r", seq_len(n)))
  d$y <- rpois(n, d$years * exp(2 + sin(d$x) / 3 + (d$g == "mid") * d$x / 4 + d$k / 9))
  d$x[7] <- NA
  f <- y ~ factor(k) + g * ns(x, 2) + offset(log(years))
  ours <- subglm(f, quasipoisson, d, weights = w, subset = z < 1)
  theirs <- glm(f, quasipoisson, d, weights = w, subset = z < 1, control = exact)

  same(model.matrix(ours), structure(model.matrix(theirs), contrasts = NULL))
  same(lapply(model.frame(ours), as.vector), lapply(model.frame(theirs), as.vector))
  for (name in c("na.action", "xlevels", "offset")) same(ours[[name]], theirs[[name]])
  same(predict(ours, type = "terms", se.fit = TRUE), predict(theirs, type = "terms", se.fit = TRUE)[1:2], 1e-4)
  same(predict(ours, d[8:12, ], "terms", terms = "g"), predict(theirs, d[8:12, ], "terms", terms = "g"))
  same(residuals(ours, "partial"), residuals(theirs, "partial"))
  for (generic in c(hatvalues, cooks.distance, rstandard, rstudent, dfbeta, dfbetas)) same(generic(ours), generic(theirs), 1e-4)
  same(sandwich::vcovCL(ours, d$firm[d$z < 1]), sandwich::vcovCL(theirs, d$firm[d$z < 1]), 1e-4)

  # The smaller models lack x, and must still leave out the row that misses it.
  same(cells(anova(ours, test = "F")), cells(anova(theirs, test = "F")), 1e-4)
  same(cells(car::Anova(ours)), cells(car::Anova(theirs)), 1e-4)
  for (type in 2:3) same(cells(car::Anova(ours, type, "Wald")), cells(car::Anova(theirs, type, test.statistic = "Wald")), 1e-4)
  says(car::Anova(ours, 3), "error", "only as test.statistic = \"Wald\"")
  same(cells(car::linearHypothesis(ours, "gmid = ghigh")), cells(car::linearHypothesis(theirs, "gmid = ghigh")), 1e-4)

  same_means <- function(ours, theirs, ...) {
    both <- lapply(list(ours, theirs), function(model) suppressMessages(emmeans::emmeans(model, ...)))
    for (view in c(identity, pairs)) same(as.list(summary(view(both[[1]])))[], as.list(summary(view(both[[2]])))[], 1e-4)
  }
  same_means(ours, theirs, ~ g | x, at = list(x = c(-1, 1)), type = "response", weights = "proportional")

  augmented <- broom::augment(theirs)
  stopifnot(identical(names(broom::augment(ours)), names(augmented)))
  measures <- c(".fitted", ".resid", ".std.resid", ".hat", ".sigma", ".cooksd")
  same(cells(broom::augment(ours)[measures]), cells(augmented[measures]), 1e-4)
  same(broom::tidy(ours), broom::tidy(theirs), 1e-4)
  same(broom::glance(ours), broom::glance(theirs))

  # A fit to a file, with an expression as its weights and an aliased column, fetches its rows through predict.
  d$twice <- 2 * d$z
  d$g <- as.character(d$g)
  file <- as_file(d)
  f <- y ~ x + g + z + twice
  ours <- suppressWarnings(subglm(f, poisson, file, weights = w * years, subset = k < 3, offset = log(years), anova = TRUE))
  theirs <- glm(f, poisson, d, weights = w * years, subset = k < 3, offset = log(years), control = glm.control(1e-10))
  same(coef(ours), coef(theirs))
  same(fitted(ours), unname(fitted(theirs)))
  same(residuals(ours, "pearson"), unname(residuals(theirs, "pearson")))
  same(c(model.matrix(ours)), c(model.matrix(theirs)))
  same(unname(cooks.distance(ours)), unname(cooks.distance(theirs)), 1e-4)
  same(alias(ours)$Complete, alias(theirs)$Complete)
  same(cells(car::Anova(ours, test.statistic = "F")), cells(car::Anova(theirs, test.statistic = "F")), 1e-4)
  same_means(ours, theirs, ~g, type = "response")
  same(cells(broom::augment(ours, se_fit = TRUE)[c("x", ".fitted", ".se.fit")]), cells(broom::augment(theirs, se_fit = TRUE)[c("x", ".fitted", ".se.fit")]))

  ours <- subglm(y ~ g + z, poisson, file)
  theirs <- glm(y ~ g + z, poisson, d, control = exact)
  smaller <- list(ours = update(ours, . ~ . - g), theirs = update(theirs, . ~ . - g))
  same(cells(anova(smaller$ours, ours, test = "LRT")), cells(anova(smaller$theirs, theirs, test = "LRT")), 1e-4)
  same(cells(lmtest::lrtest(ours, smaller$ours)), cells(lmtest::lrtest(theirs, smaller$theirs)), 1e-4)
  same(cells(lmtest::waldtest(ours, "g")), cells(lmtest::waldtest(theirs, "g")), 1e-4)
  same(lmtest::coeftest(ours), lmtest::coeftest(theirs), 1e-4)
  same(lmtest::coefci(ours), lmtest::coefci(theirs))

  # What needs every row says how much room that takes: 300 rows of 4 columns and 4 more numbers.
  options(subglm.max_bytes = 1e4)
  says(model.matrix(ours), "error", "needs 19.2 kB for 300 rows")
  says(fitted(ours), "error", "needs 14.4 kB")
  says(emmeans::emmeans(ours, ~g), "error", "as 'data'")
  same_means(ours, theirs, ~g, data = d[1:50, ])
  options(subglm.max_bytes = NULL)

  # Clustered errors reach every test, with the t and F of 39 degrees of freedom.
  clustered <- update(ours, cluster = ~firm)
  covariance <- sandwich::vcovCL(theirs, d$firm, "HC0")
  same(lmtest::coeftest(clustered), lmtest::coeftest(theirs, covariance, 39), 1e-4)
  tests <- car::Anova(clustered)
  same(tests$Chisq, car::Anova(theirs, test.statistic = "Wald", vcov. = covariance)$Chisq, 1e-4)
  same(tests[["Pr(>F)"]], pf(tests$Chisq / c(2, 1), c(2, 1), 39, lower.tail = FALSE))
  same(lmtest::waldtest(clustered, smaller$ours)[["Pr(>F)"]][2], tests[["Pr(>F)"]][1])
  says(anova(smaller$ours, clustered, test = "LRT"), "error", "would ignore the robust or clustered errors")

  cat("1,1,1,1,1,1,low,1,2\n", file = file, append = TRUE)
  says(fitted(ours), "error", "has changed since the model was fitted")
}
