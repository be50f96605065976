# Fits src/test/resources/r/groups.csv with one free dummy a level, under penalties and without
# each term, for CombinedAgainstRTest. Run it from the project's root. It needs MASS.
options(warn = 2)
d <- read.csv("src/test/resources/r/groups.csv")
lines <- character()
note <- function(kind, formula, options, name, ...) {
  lines <<- c(lines, paste(c(kind, formula, options, name, sprintf("%.12g", c(...))), collapse = "\t"))
}

# The rows whose level of a has a finite effect.
finite <- function(y, binary = FALSE) d[ave(y != 0, d$a, FUN = any) & (!binary | ave(y != 1, d$a, FUN = any)), ]
dummies <- function(rows, absorbed) model.matrix(reformulate(c("1", sprintf("factor(%s)", absorbed))), rows)

# Reweighted least squares, each by coordinate descent once the free columns are projected out.
# Without a family it is a negative binomial, whose theta is estimated in turn.
net <- function(x, free, y, w, family, lambda, alpha, ridge) {
  s <- sqrt(diag(cov.wt(x, w, method = "ML")$cov))
  beta <- setNames(numeric(ncol(x)), colnames(x))
  theta <- 1
  own <- function() if (is.null(family)) MASS::negative.binomial(theta) else family
  eta <- own()$linkfun((y + mean(y)) / 2)
  for (iteration in 1:500) {
    mu <- own()$linkinv(eta)
    v <- w * own()$mu.eta(eta)^2 / own()$variance(mu)
    z <- eta + (y - mu) / own()$mu.eta(eta)
    left <- lm.wfit(free, cbind(z, x), v)$residuals
    h <- crossprod(left, v * left)
    for (sweep in 1:300) for (j in seq_along(beta)) {
      slope <- h[1, j + 1] - sum(h[-1, j + 1][-j] * beta[-j])
      beta[j] <- sign(slope) * max(0, abs(slope) - sum(w) * lambda * alpha * s[j]) /
        (h[j + 1, j + 1] + (sum(w) * lambda * (1 - alpha) + ridge) * s[j]^2)
    }
    rest <- lm.wfit(free, drop(z - x %*% beta), v)
    before <- eta
    eta <- drop(x %*% beta) + rest$fitted.values
    if (is.null(family)) theta <- c(MASS::theta.ml(y, exp(eta), sum(w), w, limit = 100, eps = 1e-10))
    if (max(abs(eta - before)) < 1e-10) break
  }
  stopifnot(iteration < 500)
  list(beta = beta, intercept = rest$coefficients[1], theta = theta,
       deviance = sum(own()$dev.resids(y, own()$linkinv(eta), w)),
       errors = sqrt(diag(solve(h[-1, -1] + diag(ridge * s^2 + 1e-12)))))
}

penalised <- function(plain, options, family, absorbed, rows, lambda = 0, alpha = 1, ridge = 0) {
  frame <- model.frame(as.formula(plain), rows)
  w <- if (grepl("weights", options)) rows$w else rep(1, nrow(rows))
  fit <- net(model.matrix(as.formula(plain), frame)[, -1], dummies(rows, absorbed), frame[[1]], w, family, lambda, alpha, ridge)
  formula <- if (length(absorbed)) paste(plain, "|", paste(absorbed, collapse = " + ")) else plain
  options <- paste0(options, if (lambda) sprintf(" lambda=%g alpha=%g", lambda, alpha), if (ridge) paste0(" ridge=", ridge))
  note("penalty", formula, options, "deviance", fit$deviance)
  for (name in names(fit$beta)) note("penalty", formula, options, name, fit$beta[name], fit$errors[name])
}
penalised("y ~ x + g + c", "family=gaussian", gaussian(), "a", d, lambda = 0.04)
penalised("y ~ x + g + ofa + time", "weights=w", gaussian(), c("a", "b"), d, lambda = 0.05, alpha = 0.5, ridge = 40)
penalised("count ~ x + g + ofa", "family=poisson weights=w", poisson(), "a", finite(d$count), ridge = 100)
penalised("count ~ x + g + c + time", "family=poisson", poisson(), c("a", "b"), finite(d$count), lambda = 0.05)
penalised("count ~ x + flag", "family=poisson", poisson(), "a", finite(d$count), ridge = 0.01)
penalised("yes ~ x + g + c", "family=binomial link=probit", binomial("probit"), "a", finite(d$yes, TRUE), lambda = 0.03, alpha = 0.7)
penalised("over ~ x + g + c", "family=negative-binomial", NULL, "a", finite(d$over), lambda = 0.03)
penalised("count ~ x + g + c + time", "family=poisson", poisson(), NULL, d, lambda = 0.05, alpha = 0.8, ridge = 50)
penalised("over ~ x * g + c", "family=negative-binomial", NULL, NULL, d, lambda = 0.03, ridge = 5)

tests <- function(plain, options, family, absorbed, rows) {
  rows$free <- dummies(rows, absorbed)[, -1]
  full <- as.formula(sub("~", "~ free +", plain))
  if (is.null(family)) family <- MASS::negative.binomial(MASS::glm.nb(full, rows, control = glm.control(1e-12, 200))$theta)
  fit <- glm(full, family, rows, control = glm.control(1e-9, 200))
  dispersion <- if (grepl("binomial|=poisson", options)) 1 else summary(fit)$dispersion
  table <- drop1(fit, setdiff(drop.scope(fit), "free"))
  for (term in rownames(table)[-1]) {
    note("anova", paste(plain, "|", paste(absorbed, collapse = " + ")), options, term,
         table[term, "Df"], max(0, table[term, "Deviance"] - deviance(fit)) / dispersion)
  }
}
tests("y ~ x + g + ofa + c", "family=gaussian", gaussian(), c("a", "b"), d)
tests("count ~ x + g + c + w + I(c + w) + offset(log(e))", "family=poisson", poisson(), "a", finite(d$count))
tests("yes ~ x * g + c", "family=binomial link=cloglog", binomial("cloglog"), "a", finite(d$yes, TRUE))
tests("size ~ x + g + time", "family=gamma link=log", Gamma("log"), c("a", "b"), d)
tests("size ~ g + c", "family=gamma", Gamma(), "b", d)
tests("over ~ x + g", "family=negative-binomial", NULL, "a", finite(d$over))

# Column c holds the folds. A held-out row counts twice its loss of likelihood from a perfect Poisson fit.
validated <- function(plain, options, family, ridge, places) {
  x <- model.matrix(as.formula(plain), d)[, -1]
  y <- model.frame(as.formula(plain), d)[[1]]
  fit <- function(rows, lambda) net(x[rows, ], matrix(1, sum(rows)), y[rows], rep(1, sum(rows)), family, lambda, 1, ridge)
  spread <- if (is.null(family)) mean(y) / fit(y >= 0, 100)$theta else 0
  largest <- max(abs(crossprod(x, y - mean(y))) / sqrt(diag(cov.wt(x, method = "ML")$cov))) / (1 + spread) / nrow(d)
  for (place in places) {
    lambda <- largest * 1e-4^(place / 99)
    means <- sapply(1:4, function(k) {
      out <- d$c == k
      trained <- fit(!out, lambda)
      mu <- exp(trained$intercept + x[out, ] %*% trained$beta)
      own <- if (is.null(family)) dnbinom(y[out], trained$theta, mu = mu, log = TRUE) else dpois(y[out], mu, log = TRUE)
      2 * mean(dpois(y[out], y[out], log = TRUE) - own)
    })
    mean <- weighted.mean(means, table(d$c))
    note("cv", plain, options, place, lambda, mean, sqrt(weighted.mean((means - mean)^2, table(d$c)) / 3))
  }
}
validated("over ~ x + g + e + w", "family=negative-binomial", NULL, 0, c(0, 3, 10, 20, 35))
validated("count ~ x + g + e + w", "family=poisson ridge=300", poisson(), 300, c(0, 3, 10, 20, 35))
writeLines(lines, "src/test/resources/r/penalties.tsv")
