# Classes, ordered ratings, counts with a zero part and Tweedie's power, fitted by nnet, ordinal, pscl and
# mgcv. Sandwiches, penalties, predictions' errors and margins are then taken from each model's own
# probabilities by numerical derivatives. Run from the project's root: Rscript src/test/r/outcomes.R
suppressMessages({library(nnet); library(ordinal); library(pscl); library(numDeriv); library(splines)})
invisible(Sys.setlocale("LC_COLLATE", "C"))
set.seed(27)
n <- 1500
table <- data.frame(x = round(rnorm(n), 2), year = sample(2001:2020, n, TRUE), g = sample(c("a", "b", "c"), n, TRUE),
                    w = sample(1:3, n, TRUE), e = round(runif(n, 0.3, 2), 2), k = sample(40, n, TRUE))
eta <- with(table, 0.6 * x + 0.3 * sin(2 * x) + 0.03 * (year - 2010) + 0.4 * (g == "b") + sin(k) / 4)
table$kind <- apply(cbind(0, eta, 0.5 - eta + (table$g == "c"), -1 + table$x), 1,
                    function(row) sample(c("bus", "car", "rail", "walk"), 1, prob = exp(row)))
table$stars <- findInterval(eta + rlogis(n), c(-1, 0, 0.4, 2)) + 1
table$visits <- rnbinom(n, 3, mu = 2 * table$e * exp(eta / 2)) * rbinom(n, 1, plogis(1 - 0.7 * table$x + (table$g == "c")))
table$cost <- round(rgamma(n, 1.5 * rpois(n, table$w * exp(eta / 2) / 2), scale = 300 * exp(eta / 2)) / table$w, 2)
write.csv(table, "src/test/resources/r/outcomes.csv", row.names = FALSE, quote = FALSE)

lines <- character()
note <- function(kind, formula, options, names, ...) {
  numbers <- apply(cbind(...), 1, function(row) paste(signif(row, 11), collapse = "\t"))
  lines <<- c(lines, paste(kind, formula, options, names, numbers, sep = "\t"))
}
columns <- function(formula, rows) {
  terms <- delete.response(terms(model.frame(as.formula(formula), table)))
  frame <- model.frame(terms, rows, xlev = list(g = c("a", "b", "c"))[intersect("g", all.vars(terms))])
  list(x = model.matrix(terms, frame), offset = if (is.null(model.offset(frame))) 0 else model.offset(frame))
}

# Each model has its estimates b, their covariance, each row's log-likelihood, and what it predicts by --type.
multinomial <- function(formula, w) {
  fit <- multinom(as.formula(formula), cbind(table, .w = w), weights = .w, trace = FALSE, Hess = TRUE, reltol = 1e-16, maxit = 5000)
  chances <- function(b, design) { odds <- exp(cbind(0, design$x %*% matrix(b, ncol = 3))); odds / rowSums(odds) }
  own <- columns(formula, table)
  list(b = setNames(c(t(coef(fit))), colnames(vcov(fit))), scales = rep(list(own$x), 3), classes = fit$lev,
       log = function(b) log(chances(b, own)[cbind(1:n, match(table$kind, fit$lev))]),
       of = function(rows, type) { design <- columns(formula, rows); function(b) chances(b, design) })
}
ordinal <- function(link) function(formula, w) {
  fit <- suppressWarnings(clm(update(as.formula(formula), factor(.) ~ .), data = cbind(table, .w = w), weights = .w, link = link))
  F <- list(logit = plogis, probit = pnorm, cloglog = function(z) -expm1(-exp(z)))[[link]]
  chances <- function(b, design) {
    upTo <- cbind(0, F(outer(-drop(design$x[, -1, drop = FALSE] %*% b[-(1:4)] + design$offset), b[1:4], "+")), 1)
    upTo[, -1] - upTo[, -6]
  }
  own <- columns(formula, table)
  list(b = coef(fit), scales = list(matrix(1, n, 4), own$x[, -1, drop = FALSE]), classes = 1:5,
       log = function(b) log(chances(b, own)[cbind(1:n, table$stars)]),
       of = function(rows, type) { design <- columns(formula, rows); function(b) chances(b, design) })
}
zeros <- function(fitter, dist, zero) function(formula, w) {
  whole <- as.formula(paste(formula, "|", zero))
  fit <- do.call(fitter, list(whole, cbind(table, .w = w), weights = quote(.w), dist = dist, reltol = 1e-15))
  b <- c(coef(fit), if (dist == "negbin") c(theta = unname(fit$theta)))
  parts <- function(b, count, other) {
    mu <- exp(drop(count$x %*% b[seq_len(ncol(count$x))]) + count$offset)
    p <- plogis(drop(other$x %*% b[ncol(count$x) + seq_len(ncol(other$x))]))
    f <- function(y) if (dist == "negbin") dnbinom(y, b[length(b)], mu = mu) else dpois(y, mu)
    ratio <- if (fitter == "hurdle") p / (1 - f(0)) else 1 - p
    list(response = ratio * mu, count = mu, zero = if (fitter == "hurdle") ratio else p, positive = ratio * (1 - f(0)),
         chance = function(y) ifelse(y > 0, ratio * f(y), 1 - ratio * (1 - f(0))))
  }
  count <- columns(formula, table)
  other <- columns(paste("~", zero), table)
  for (type in c("response", "count", "zero")) stopifnot(all.equal(parts(b, count, other)[[type]], predict(fit, type = type)))
  list(b = b, scales = list(count$x, other$x, matrix(1, n, dist == "negbin")), classes = "",
       log = function(b) log(parts(b, count, other)$chance(table$visits)),
       shares = sapply(0:9, function(y) weighted.mean(predict(fit, type = "prob")[, y + 1], w)),
       of = function(rows, type) {
         count <- columns(formula, rows)
         other <- columns(paste("~", zero), rows)
         function(b) cbind(parts(b, count, other)[[type]])
       })
}

# Newton's method to the last digits, in coordinates where the information is about the identity.
polished <- function(objective, b, root, passes = 2) {
  for (pass in seq_len(passes)) {
    inside <- function(z) objective(b + drop(root %*% z))
    curvature <- hessian(inside, 0 * b, method.args = list(eps = 0.05, r = 2))
    b <- b - drop(root %*% solve(curvature, grad(inside, 0 * b, method.args = list(eps = 0.05))))
    root <- root %*% backsolve(chol(curvature), diag(length(b)))
  }
  list(b = b, root = root, covariance = tcrossprod(root))
}
along <- function(f, fit) jacobian(function(z) c(f(fit$b + drop(fit$root %*% z))), 0 * fit$b, method.args = list(eps = 0.01, r = 2))
fitted <- function(maker, formula, w) {
  model <- maker(formula, w)
  scores <- jacobian(model$log, model$b, method.args = list(r = 2))
  fit <- polished(function(b) -sum(w * model$log(b)), model$b, backsolve(chol(crossprod(scores, w * scores)), diag(ncol(scores))), 3)
  # With weights, pscl's search for theta ends a little short of the maximum.
  gain <- 2 * sum(w * (model$log(fit$b) - model$log(model$b)))
  stopifnot(gain > -1e-8, gain < 0.2)
  c(fit, list(model = model, deviance = -2 * sum(w * model$log(fit$b))))
}

case <- function(maker, formula, options, types = "response", without = list()) {
  w <- table$w
  options <- paste(options, "weights=w")
  fit <- fitted(maker, formula, w)
  model <- fit$model
  note("fit", formula, options, names(fit$b), fit$b, sqrt(diag(fit$covariance)))
  note("fit", formula, options, "deviance", fit$deviance)
  if (!is.null(model$shares)) note("shares", formula, options, 0:9, model$shares)
  scores <- w * along(model$log, fit)
  errors <- function(meat) sqrt(diag(fit$root %*% meat %*% t(fit$root)))
  note("fit", formula, paste(options, "se=robust"), names(fit$b), fit$b, errors(crossprod(scores)))
  note("fit", formula, paste(options, "cluster=k"), names(fit$b), fit$b, errors(crossprod(rowsum(scores, table$k)) * 40 / 39))
  for (term in names(without)) {
    smaller <- without[[term]]
    note("tests", formula, options, term, fitted(if (length(smaller) > 1) smaller[[2]] else maker, smaller[[1]], w)$deviance - fit$deviance)
  }

  scales <- unlist(lapply(model$scales, function(x) apply(x, 2, function(v) sqrt(weighted.mean((v - weighted.mean(v, w))^2, w)))))
  scales[scales < 1e-9] <- 0
  ridged <- polished(function(b) -sum(w * model$log(b)) + 50 * sum((scales * b)^2) / 2, fit$b, fit$root, 3)
  note("penalised", formula, paste(options, "ridge=50"), names(fit$b), ridged$b, sqrt(diag(fit$covariance)))
  # The lasso by proximal Newton steps, whose quadratic problems coordinate descent solves.
  b <- fit$b
  information <- solve(fit$covariance)
  for (step in 1:400) {
    before <- b
    slope <- drop(solve(t(fit$root), colSums(w * along(model$log, list(b = b, root = fit$root)))))
    free <- scales == 0
    solved <- solve(information[free, free], cbind(information[free, !free], slope[free]))
    reduced <- information[!free, !free] - information[!free, free] %*% solved[, -ncol(solved)]
    left <- slope[!free] - drop(information[!free, free] %*% solved[, ncol(solved)])
    target <- b[!free]
    for (sweep in 1:20) for (j in seq_along(target)) {
      pull <- left[j] - sum(reduced[j, ] * (target - b[!free])) + reduced[j, j] * target[j]
      target[j] <- sign(pull) * max(0, abs(pull) - sum(w) * 0.02 * scales[!free][j]) / reduced[j, j]
    }
    b[free] <- b[free] + drop(solved %*% c(b[!free] - target, 1))
    b[!free] <- target
    moved <- max(abs(b - before) / sqrt(diag(fit$covariance)))
    if (moved < 1e-5) break
    b <- (b + before) / 2
  }
  stopifnot(moved < 1e-5)
  note("penalised", formula, paste(options, "lambda=0.02"), names(b), b, sqrt(diag(fit$covariance)))

  spread <- function(f) sqrt(rowSums(along(f, fit)^2))
  for (type in types) {
    f <- model$of(table[1:3, ], type)
    note("predict", formula, options, paste(type, 0:2, rep(model$classes, each = 3), sep = "/"), c(f(fit$b)), spread(f))
  }
  margin <- function(name, from, to, width) {
    low <- model$of(from, "response")
    high <- model$of(to, "response")
    f <- function(b) colSums(w * (high(b) - low(b))) / sum(w) / width
    note("margins", formula, options, paste(name, model$classes, sep = "/"), f(fit$b), spread(f))
  }
  for (column in intersect(c("x", "year", "e"), all.vars(as.formula(formula))))
    margin(paste0(column, "/"), replace(table, column, table[column] - 1e-4), replace(table, column, table[column] + 1e-4), 2e-4)
  for (level in c("b", "c")) margin(paste0("g/", level), replace(table, "g", "a"), replace(table, "g", level), 1)
}

case(multinomial, "kind ~ ns(x, 2) + g + I(year - 1900)", "family=multinomial", without = list(g = list("kind ~ ns(x, 2) + I(year - 1900)")))
case(ordinal("logit"), "stars ~ x * g + I(year - 1900)", "family=ordinal", without = list("x:g" = list("stars ~ x + g + I(year - 1900)")))
case(ordinal("probit"), "stars ~ x + g + offset(e / 4)", "family=ordinal link=probit")
case(ordinal("cloglog"), "stars ~ x + g", "family=ordinal link=cloglog")
for (fitter in c("zeroinfl", "hurdle")) for (dist in c("poisson", "negbin")) {
  case(zeros(fitter, dist, "g + x"), "visits ~ x + I(year - 1900) + offset(log(e))",
       paste0("family=", c(poisson = "poisson", negbin = "negative-binomial")[dist], if (fitter == "hurdle") " hurdle" else " zero-inflation", "=~g+x"),
       c("response", "count", "zero", "positive"),
       list(count_x = list("visits ~ I(year - 1900) + offset(log(e))"),
            zero_x = list("visits ~ x + I(year - 1900) + offset(log(e))", zeros(fitter, dist, "g"))))
}

# Tweedie's density as what it is: a Poisson number of gamma amounts. A weight divides the dispersion.
x <- model.matrix(~ x + g, table)
power <- polished(function(b) {
  mu <- exp(drop(x %*% b[1:4]))
  p <- b[6]
  phi <- exp(b[5]) / table$w
  rate <- mu^(2 - p) / (phi * (2 - p))
  mixture <- sapply(1:60, function(claims) dpois(claims, rate) * dgamma(table$cost, claims * (2 - p) / (p - 1), scale = phi * (p - 1) * mu^(p - 1)))
  -sum(ifelse(table$cost > 0, log(rowSums(mixture)), -rate))
}, c(coef(glm(cost ~ x + g, statmod::tweedie(1.4, 0), table, weights = w)), log(60), 1.41), diag(0.01, 6), 7)
given <- glm(cost ~ x + g, statmod::tweedie(power$b[6], 0), table, weights = w, control = list(epsilon = 1e-14))
stopifnot(max(abs(coef(given) - power$b[1:4])) < 1e-4)
note("fit", "cost ~ x + g", "family=tweedie weights=w", c(names(coef(given)), "power"), c(coef(given), power$b[6]),
     c(sqrt(diag(vcov(given))), sqrt(power$covariance[6, 6])))
note("fit", "cost ~ x + g", "family=tweedie weights=w", c("deviance", "null", "dispersion"),
     c(given$deviance, given$null.deviance, summary(given)$dispersion))

suppressMessages(library(mgcv))
smooth <- function(formula, options, fit, classes) {
  odds <- if (is.matrix(fit$linear.predictors)) exp(cbind(0, fit$linear.predictors[1:3, ]))
  chances <- if (is.null(odds)) predict(fit, table[1:3, ], type = "response") else odds / rowSums(odds)
  note("smooth", formula, options, paste("response", 0:2, rep(classes, each = 3), sep = "/"), c(chances))
}
table$code <- as.integer(factor(table$kind)) - 1
smooth("kind ~ s(x) + g", "family=multinomial",
       gam(list(code ~ s(x) + g, ~ s(x) + g, ~ s(x) + g), multinom(3), table), levels(factor(table$kind)))
smooth("stars ~ s(x) + g", "family=ordinal", gam(stars ~ s(x) + g, ocat(R = 5), table, method = "REML"), 1:5)
smooth("cost ~ s(x) + g", "family=tweedie", gam(cost ~ s(x) + g, tw(), table, method = "REML"), "")
writeLines(lines, "src/test/resources/r/outcomes.tsv")
