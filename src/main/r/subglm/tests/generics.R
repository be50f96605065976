# Every generic gives glm's answer, or stops with the reason.
library(subglm)
library(splines)
source("helpers/checks.R")

if (nzchar(Sys.getenv("SUBGLM_JAR"))) {
  Sys.setenv(TZ = "America/St_Johns")
  set.seed(2)
  n <- 300
  d <- data.frame(
    x = rnorm(n), z = rnorm(n), years = runif(n, 0.2, 1), w = sample(0:3, n, TRUE), g = sample(letters[1:4], n, TRUE),
    firm = sample(35, n, TRUE), row.names = paste0("r", seq_len(n)))
  d$y <- rpois(n, d$years * exp(2 + d$x / 3 + d$z / 5))
  d$x[7] <- NA

  same_rows <- function(ours, theirs) {
    for (type in c("deviance", "pearson", "working", "response")) same(residuals(ours, type), residuals(theirs, type))
    same(fitted(ours), fitted(theirs))
    same(weights(ours), weights(theirs))
    same(weights(ours, "working"), weights(theirs, "working"), 1e-4)
  }

  ours <- subglm(y ~ x + g, quasipoisson, d, weights = w, subset = z < 1, offset = log(years))
  theirs <- glm(y ~ x + g, quasipoisson, d, weights = w, subset = z < 1, offset = log(years), control = exact)
  same_rows(ours, theirs)
  same(sum(residuals(ours, "pearson")^2) / df.residual(ours), summary(ours)$dispersion)
  for (name in c("fitted.values", "residuals", "prior.weights", "linear.predictors", "y", "rank")) same(ours[[name]], theirs[[name]])
  same(c(ours$fitted, ours$coef), c(theirs$fitted, theirs$coef))
  same(predict(ours), predict(theirs))
  for (generic in c(sigma, formula, case.names, variable.names)) same(generic(ours), generic(theirs))
  same(family(ours)[c("family", "link")], family(theirs)[c("family", "link")])
  parts <- c("coefficients", "dispersion", "cov.scaled", "cov.unscaled", "correlation", "df")
  same(summary(ours, 4, TRUE)[parts], suppressWarnings(summary(theirs, 4, TRUE))[parts])
  stopifnot(any(grepl("^Dispersion: +4$", capture.output(summary(ours, dispersion = 4)))))
  # The offset must not come back twice.
  same(coef(update(ours, . ~ . + z, subset = NULL)), coef(update(theirs, . ~ . + z, subset = NULL)))

  # No method of glm or lm is left to a default, and none of glm's components is NULL.
  for (class in c("glm", "lm")) {
    known <- attr(methods(class = class), "info")
    for (generic in known$generic[!known$isS4]) stopifnot(is.function(getS3method(generic, "subglm")))
  }
  for (name in names(theirs)) stopifnot(!is.null(tryCatch(ours[[name]], error = identity)))
  says(summary(ours)$deviance.resid, "error", "residuals()")
  says(proj(ours), "error", "parts of a glm")
  says(summary(ours, symbolic.cor = TRUE), "error", "no argument 'symbolic.cor'")

  ours <- subglm(cbind(y, w) ~ x, binomial("cloglog"), d)
  theirs <- glm(cbind(y, w) ~ x, binomial("cloglog"), d, control = exact)
  same_rows(ours, theirs)
  same(extractAIC(ours, k = 3), extractAIC(theirs, k = 3))
  says(step(ours, trace = 0), "error", "no AIC for step()")
  for (ours in list(subglm(y ~ x, "tweedie", d, var_power = 1.4), subglm(I(y * w) ~ x + z, "negative-binomial", d))) {
    same(sum(residuals(ours)^2), deviance(ours))
  }
  # The smaller models keep the theta that the fit estimated.
  if (have("MASS")) {
    theirs <- MASS::glm.nb(I(y * w) ~ x + z, d, control = glm.control(1e-10, 100))
    same(cells(anova(ours, test = "Chisq")), cells(suppressWarnings(anova(theirs))), 1e-4)
  }

  ours <- subglm(y ~ x + g, data = d, anova = TRUE)
  theirs <- glm(y ~ x + g, data = d)
  for (test in c("LRT", "F")) same(unname(as.matrix(drop1(ours, test = test))), unname(as.matrix(drop1(theirs, test = test))[-1, c(1, 4, 5)]))

  # The temporary files of a model are gone in the session that reads it back.
  read_back <- function(model) {
    unlink(c(model$folder, dirname(model$details$settings$subglm.input)), recursive = TRUE)
    saveRDS(model, file <- tempfile())
    readRDS(file)
  }
  ours <- read_back(subglm(y ~ x + g, poisson, d, cluster = ~firm))
  tests <- drop1(ours)
  stopifnot(identical(names(tests), c("Df", "Wald", "F", "Pr(>F)")), grepl("Wald tests.*clustered", attr(tests, "heading")[1]))
  same(tests$Wald[2], drop(coef(ours)[3:5] %*% solve(vcov(ours)[3:5, 3:5], coef(ours)[3:5])))
  same(tests[["Pr(>F)"]], pf(tests$F, c(1, 3), 34, lower.tail = FALSE))
  says(summary(ours, dispersion = 4), "error", "do not depend on a dispersion")

  absorbing <- subglm(y ~ . | g, poisson, d[c("y", "x", "g")])
  ours <- read_back(update(absorbing, . ~ . + z | . + firm, data = d))
  theirs <- glm(y ~ x + z + g + factor(firm), poisson, d, control = exact)
  same(coef(ours), coef(theirs)[2:3], 1e-4)
  same(predict(ours, d[1:9, ], "response"), predict(theirs, d[1:9, ], "response"), 1e-4)
  same(sigma(ours), sigma(theirs))
  says(hatvalues(ours), "error", "does not take a model with absorbed effects")
  changed <- function(how) deparse(update(ours, how, evaluate = FALSE)$formula)
  same(changed(~ . - x), "y ~ z | g + firm")
  same(changed(. ~ . | . - g + g^w), "y ~ x + z | firm + g^w")
  same(changed(. ~ . | 0), "y ~ x + z")

  # Times in a zone of their own and in the session's, across a change of the clocks.
  hour <- function(x) as.POSIXlt(x)$hour
  d$start <- as.POSIXct("2024-03-29", "Europe/Paris") + runif(n, 0, 4 * 86400)
  d$end <- .POSIXct(as.numeric(d$start) + runif(n, 0, 86400))
  d$noted <- format(sample(d$end), "%d.%m.%Y %H:%M")
  f <- y ~ hour(start) + as.Date(start) + difftime(end, start, units = "hours") + I(end > "2024-03-31") +
    hour(end + 5400) + format(end, "%d") + ns(start, 2) + hour(as.POSIXct(noted, format = "%d.%m.%Y %H:%M"))
  ours <- suppressWarnings(subglm(f, poisson, d))
  theirs <- glm(f, poisson, d, control = exact)
  same(coef(ours), setNames(coef(theirs), sub("ns(start", "ns(as.numeric(start)", names(coef(theirs)), fixed = TRUE)), 1e-4)
  fresh <- d[1:20, ]
  attr(fresh$start, "tzone") <- "Asia/Tokyo"
  same(suppressWarnings(predict(ours, fresh)), suppressWarnings(predict(theirs, fresh)))

  # In UTC the saved model keeps the calls, and so predicts without the session that fitted it.
  attr(d$start, "tzone") <- "UTC"
  ours <- subglm(y ~ as.Date(start), poisson, d)
  says(predict(ours, fresh), "error", "were in UTC")
  opened <- read_subglm(ours$folder)
  same(predict(opened, d), predict(glm(y ~ as.Date(start), poisson, d, control = exact)))
}
