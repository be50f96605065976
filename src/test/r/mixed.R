# Random intercepts beside classes, ratings and zero parts, by penalised quasi-likelihood from its definition:
# Newton's method on numerical derivatives of each row's log-likelihood, and Schall's fixed point for the
# variances. Run from the project's root: Rscript src/test/r/mixed.R
invisible(Sys.setlocale("LC_COLLATE", "C"))
set.seed(26)
n <- 1500
table <- data.frame(x = round(rnorm(n), 2), z = round(runif(n, 10, 12), 2), w = sample(1:3, n, TRUE),
                    k = sample(20, n, TRUE), h = sample(letters[1:8], n, TRUE))
effects <- function() rnorm(20, sd = 0.5)[table$k] + rnorm(8, sd = 0.4)[match(table$h, letters)]
eta <- 0.5 * table$x + effects()
table$kind <- apply(cbind(0, eta, effects() - table$x), 1, function(row) sample(c("bus", "car", "rail"), 1, prob = exp(row)))
table$stars <- findInterval(eta + rlogis(n), c(-1, 0, 1.5)) + 1
table$visits <- rnbinom(n, 3, mu = 3 * exp(eta / 2)) * rbinom(n, 1, plogis(12 - table$z))
table$cost <- round(rgamma(n, 1.5 * rpois(n, table$w * exp(eta / 2) / 2), scale = 300 * exp(eta / 2)) / table$w, 2)
write.csv(table, "src/test/resources/r/mixed.csv", row.names = FALSE, quote = FALSE)

lines <- character()
note <- function(formula, options, names, ...) {
  numbers <- apply(cbind(...), 1, function(row) paste(signif(row, 11), collapse = "\t"))
  lines <<- c(lines, paste("mixed", formula, options, names, numbers, sep = "\t"))
}
one <- matrix(1, n, 1)
slope <- cbind("(Intercept)" = 1, x = table$x)
named <- function(x, prefix) `colnames<-`(x, paste0(prefix, colnames(x)))
levels_of <- function(name, prefix = "") {
  x <- model.matrix(~ factor(table[[name]]) - 1)
  `colnames<-`(x, rep(paste0("sd/", prefix, name), ncol(x)))
}

# designs: a matrix for each predictor. log and each of types take the predictors as the columns of a matrix.
case <- function(formula, options, designs, start, log, types) {
  owner <- rep(seq_along(designs), sapply(designs, ncol))
  names <- unlist(lapply(designs, colnames))
  factors <- unique(grep("^sd/", names, value = TRUE))
  etas <- function(b) sapply(seq_along(designs), function(k) designs[[k]] %*% b[owner == k])
  step <- function(k) matrix(1e-3 * (seq_along(designs) == k), n, length(designs), byrow = TRUE)
  slope_of <- function(f, k) function(e) (8 * (f(e + step(k)) - f(e - step(k))) - f(e + 2 * step(k)) + f(e - 2 * step(k))) / 12e-3
  b <- replace(numeric(length(owner)), match(names(start), names), start)
  lambda <- setNames(rep(10, length(factors)), factors)
  for (iteration in 1:200) {
    e <- etas(b)
    penalty <- ifelse(names %in% factors, lambda[names], 0)
    score <- unlist(lapply(seq_along(designs), function(k) crossprod(designs[[k]], table$w * slope_of(log, k)(e))))
    curvature <- do.call(rbind, lapply(seq_along(designs), function(k) do.call(cbind, lapply(seq_along(designs), function(m)
      -crossprod(designs[[k]], table$w * slope_of(slope_of(log, k), m)(e) * designs[[m]])))))
    # Far from the maximum the curvature may be negative in some direction.
    covariance <- with(eigen(curvature + diag(penalty), TRUE), vectors %*% (t(vectors) / abs(values)))
    move <- drop(covariance %*% (score - penalty * b))
    b <- b + move / max(2, abs(etas(move)))
    if (iteration > 20 && max(abs(move)) < 1e-8) break
    if (iteration > 10) lambda <- sapply(factors, function(f) sum((1 - penalty * diag(covariance))[names == f]) / sum(b[names == f]^2))
  }
  stopifnot(max(abs(move)) < 1e-8)
  options <- paste(options, "weights=w")
  shown <- !(names %in% c(factors, "log theta"))
  note(formula, options, names[shown], b[shown], sqrt(diag(covariance))[shown])
  note(formula, options, factors, 1 / sqrt(lambda))
  for (type in names(types)) {
    f <- function(b) types[[type]](etas(b))[1:3, , drop = FALSE]
    slopes <- numDeriv::jacobian(function(b) c(f(b)), b)
    note(formula, options, paste(type, 0:2, rep(colnames(f(b)), each = 3), sep = "/"), c(f(b)), sqrt(rowSums(slopes %*% covariance * slopes)))
  }
}
single <- function(values) matrix(values, dimnames = list(NULL, ""))

chances <- function(e) `colnames<-`(exp(cbind(0, e)) / (1 + rowSums(exp(e))), c("bus", "car", "rail"))
case("kind ~ x + (1 | k) + (1 | h)", "family=multinomial",
     lapply(c("car:", "rail:"), function(class) cbind(named(slope, class), levels_of("k", class), levels_of("h", class))), c("car:x" = 0),
     function(e) log(chances(e)[cbind(1:n, as.integer(factor(table$kind)))]), list(response = chances))

cuts <- c("1|2" = -1, "2|3" = 0, "3|4" = 1.5)
for (link in c("logit", "probit")) {
  ratings <- function(e) {
    upTo <- cbind(0, (if (link == "logit") plogis else pnorm)(e[, 1:3] - e[, 4]), 1)
    `colnames<-`(upTo[, -1] - upTo[, -5], 1:4)
  }
  case("stars ~ z + x + (1 | k) + (1 | h)", paste0("family=ordinal link=", link),
       c(lapply(names(cuts), function(cut) `colnames<-`(one, cut)), list(cbind(z = table$z, x = table$x, levels_of("k"), levels_of("h")))), cuts,
       function(e) log(ratings(e)[cbind(1:n, table$stars)]), list(response = ratings, link = function(e) single(e[, 4])))
}

for (part in c("zero-inflation", "hurdle")) for (family in c("poisson", "negative-binomial")) {
  density <- function(y, e) if (family == "poisson") dpois(y, exp(e[, 1])) else dnbinom(y, exp(e[, 3]), mu = exp(e[, 1]))
  ratio <- function(e) if (part == "hurdle") plogis(e[, 2]) / (1 - density(0, e)) else plogis(-e[, 2])
  case("visits ~ x + (1 | k)", paste0("family=", family, " ", part, "=~z"),
       c(list(cbind(named(slope, "count_"), levels_of("k")), named(cbind("(Intercept)" = 1, z = table$z), "zero_")),
         if (family != "poisson") list(`colnames<-`(one, "log theta"))),
       c("count_(Intercept)" = 1, c("zero_(Intercept)" = 12, zero_z = -1) * (if (part == "hurdle") 1 else -1),
         if (family != "poisson") c("log theta" = 1)),
       function(e) log(ifelse(table$visits > 0, ratio(e) * density(table$visits, e), 1 - ratio(e) * (1 - density(0, e)))),
       list(response = function(e) single(ratio(e) * exp(e[, 1])), positive = function(e) single(ratio(e) * (1 - density(0, e)))))
}

# Tweedie's power and the variance in turns: the power by its likelihood at the means, and the rest by mgcv's bam.
table$level <- factor(table$k)
power <- 1.5
for (turn in 1:8) {
  fit <- mgcv::bam(cost ~ x + s(level, bs = "re"), mgcv::Tweedie(power), table, weights = w, method = "fREML", control = list(epsilon = 1e-12))
  power <- optim(c(power, log(fit$sig2)), function(at) -sum(sapply(1:3, function(w)
    sum(mgcv::ldTweedie(table$cost[table$w == w], fitted(fit)[table$w == w], at[1], exp(at[2]) / w)[, 1]))),
    method = "L-BFGS-B", lower = c(1.1, -5), upper = c(1.9, 10), control = list(factr = 100))$par[1]
}
note("cost ~ x + (1 | k)", "family=tweedie weights=w", names(coef(fit))[1:2], coef(fit)[1:2], sqrt(diag(vcov(fit)))[1:2])
note("cost ~ x + (1 | k)", "family=tweedie weights=w", c("power", "sd/k"), c(power, sqrt(fit$sig2 / fit$sp)))
writeLines(lines, "src/test/resources/r/mixed.tsv")
