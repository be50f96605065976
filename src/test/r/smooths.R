# Smooths by mgcv's bam, random effects by lme4's REML and bam, and monotone terms by quadprog.
# Run from the project's root: Rscript src/test/r/smooths.R (needs mgcv, lme4 and quadprog).
library(mgcv)
invisible(Sys.setlocale("LC_COLLATE", "C"))
set.seed(26)
n <- 2400
table <- data.frame(x = round(runif(n), 3), z = round(rexp(n), 2), hour = sample(0:23, n, TRUE), v = round(rnorm(n, 1), 2),
                    f = sample(c("a", "b", "c"), n, TRUE), g = sample(60, n, TRUE, 1:60), h = sample(letters[1:8], n, TRUE),
                    many = sample(1300, n, TRUE), step = sample(8, n, TRUE), w = sample(3, n, TRUE), e = round(runif(n, 0.5, 2), 2))
eta <- with(table, sin(5 * x) / 2 + x * sqrt(z) / 2 - log1p(z) / 2 + cos(hour * pi / 12) / 3 + (f == "b") * (0.3 - x^2) + v * x / 5 +
              rnorm(60, 0, 0.3)[g] + rnorm(8, 0, 0.2)[match(h, letters)] + rnorm(1300, 0, 0.3)[many] + c(0, 1, 0.6, 2, 3, 2.5, 2.4, 4)[step] / 10)
table$y <- round(eta + rnorm(n) / sqrt(table$w), 4)
table$count <- rnbinom(n, mu = table$e * exp(eta), size = 4)
table$yes <- rbinom(n, 1, plogis(2 * eta - 1))
table$amount <- signif(rgamma(n, 3, 3 / exp(eta)), 5)
write.csv(table, "src/test/resources/r/smooths.csv", row.names = FALSE, quote = FALSE)
# The last three lie outside the ranges, and the very last has new levels.
new <- table[1:30, ]
new[28:30, c("x", "z", "hour")] <- cbind(c(-0.2, 1.3, 0.5), c(1, 2, 11), c(25, -3, 23.5))
new[30, c("g", "many")] <- 9999
write.csv(new, "src/test/resources/r/smooths-new.csv", row.names = FALSE, quote = FALSE)

lines <- character()
writer <- function(kind, formula, options) function(name, values) {
  lines <<- c(lines, paste(c(kind, formula, options, name, sprintf("%.10g", values)), collapse = "\t"))
}
as_factors <- function(rows) transform(rows, f = factor(f), g = factor(g), h = factor(h), many = factor(many))

smooth <- function(formula, family = gaussian(), options = "", model = formula, rows = 30, knots = NULL) {
  put <- writer("smooth", formula, options)
  data <- transform(as_factors(table), .w = if (grepl("weights", options)) w else 1)
  fit <- bam(as.formula(model), family, data, weights = .w, chunk.size = n, knots = knots, control = list(epsilon = 1e-10))
  found <- predict(fit, transform(new[1:rows, ], g = factor(g), many = factor(many)), se.fit = TRUE)
  put("link", found$fit)
  if (!grepl("\\| g$", formula)) put("error", found$se.fit)
  put("edf", sum(fit$edf))
  put("deviance", deviance(fit))
  for (name in intersect(names(coef(fit))[seq_len(fit$nsdf)], if (grepl("\\| g$", formula)) "v" else names(coef(fit)))) {
    put(paste("coefficient", name), c(coef(fit)[name], sqrt(diag(vcov(fit)))[name]))
  }
  tests <- summary(fit, re.test = FALSE)$s.table
  for (one in fit$smooth) {
    if (inherits(one, "random.effect")) {
      put(paste("sd", one$term), sqrt(fit$sig2 / fit$sp[one$label]))
    } else if (one$label %in% rownames(tests)) {
      put(paste("edf", one$label), tests[one$label, "edf"])
      put(paste("p", one$label), tests[one$label, "p-value"])
      sp <- fit$sp[startsWith(names(fit$sp), one$label)]
      if (!inherits(one, "tprs.smooth") && length(sp) && max(sp) < 1e5) put(paste("sp", one$label), sp)
    }
  }
}
smooth("y ~ f + s(x) + s(z) + s(e)")
smooth('y ~ s(x, bs = "cr", k = 7) + s(z, bs = "ps") + s(hour, bs = "cc", k = 6)', options = "weights=w")
smooth('y ~ s(hour, bs = "cc", knots = c(0, 24))', model = 'y ~ s(hour, bs = "cc")', knots = list(hour = c(0, 24)))
smooth('y ~ s(x, bs = "cr", sp = 20) + s(z, bs = "ps", k = 6, sp = 3) + s(hour, bs = "cc", sp = 50) + s(v, bs = "cr", k = 4, sp = 0)')
smooth("y ~ te(x, z, k = c(5, 4), sp = c(2, 30))")
smooth("y ~ 0 + v + s(x, k = 6)")
smooth("count ~ f + s(x, by = f) + s(log1p(z), k = 5) + offset(log(e))", poisson(), "family=poisson")
smooth('count ~ s(x, by = v, bs = "cr") + te(z, hour, k = 4)', quasipoisson(), "family=quasipoisson weights=w")
smooth("count ~ s(x) + s(z)", negbin(3), "family=negative-binomial theta=3", model = "count ~ s(x) + s(z)")
smooth("yes ~ f + te(x, z, by = f, k = 3)", binomial("probit"), "family=binomial link=probit")
smooth("amount ~ s(round(x, 1), round(z, 1), k = 20)", Gamma("log"), "family=gamma link=log", rows = 27)
smooth("count ~ s(x) + (1 | g) + s(h, bs = \"re\")", poisson(), "family=poisson", rows = 29,
       model = 'count ~ s(x) + s(g, bs = "re") + s(h, bs = "re")')
smooth("count ~ v + s(x) + (1 | many) + (1 | h)", poisson(), "family=poisson", rows = 29,
       model = 'count ~ v + s(x) + s(many, bs = "re") + s(h, bs = "re")')
smooth("y ~ v + s(x) | g", rows = 29, model = "y ~ v + s(x) + g")

mixed <- function(formula, options = "") {
  put <- writer("mixed", formula, options)
  data <- transform(table, .w = if (grepl("weights", options)) w else 1, g = factor(g))
  fit <- lme4::lmer(as.formula(formula), data, weights = .w,
                    control = lme4::lmerControl(optimizer = "bobyqa", optCtrl = list(rhoend = 1e-10)))
  put("link", predict(fit, transform(new, g = factor(g)), allow.new.levels = TRUE))
  for (name in names(lme4::fixef(fit))) put(paste("coefficient", name), coef(summary(fit))[name, 1:2])
  for (name in names(lme4::VarCorr(fit))) {
    put(paste("sd", sub("^g:h$", "h:g", name)), attr(lme4::VarCorr(fit)[[name]], "stddev"))
  }
}
mixed("y ~ x + f + (1 | g) + (1 | h)")
mixed("y ~ x + (1 | many) + (1 | g)", "weights=w")
mixed("y ~ z + (1 | h/g)")

# Each step of the scoring is a quadratic programme. `rows` makes the constraints from the names.
monotone <- function(formula, family, options, rows) {
  put <- writer("monotone", formula, options)
  free <- glm(as.formula(formula), family, table)
  x <- model.matrix(free)
  beta <- coef(free)
  for (iteration in 1:50) {
    linear <- drop(x %*% beta)
    weights <- family$mu.eta(linear)^2 / family$variance(family$linkinv(linear))
    working <- linear + (free$y - family$linkinv(linear)) / family$mu.eta(linear)
    beta <- quadprog::solve.QP(crossprod(x, weights * x), crossprod(x, weights * working), t(rows(colnames(x))))$solution
  }
  for (j in seq_along(beta)) put(colnames(x)[j], c(beta[j], sqrt(diag(vcov(free)))[j]))
}
steps <- function(names, prefix) {
  own <- diag(length(names))[startsWith(names, prefix), , drop = FALSE]
  diff(rbind(if (names[1] == "(Intercept)") 0, own))
}
monotone("count ~ factor(step) + x", poisson(), "family=poisson increasing=step", function(names) steps(names, "factor"))
monotone("y ~ 0 + factor(step) + z", gaussian(), "increasing=step", function(names) steps(names, "factor"))
monotone("yes ~ cut(x, c(-1, 0.2, 0.4, 0.6, 0.8, 1)) + log1p(z) + v", binomial(), "family=binomial decreasing=x increasing=z,v",
         function(names) rbind(-steps(names, "cut"), steps(names, "log"), steps(names, "v")))
writeLines(lines, "src/test/resources/r/smooths.tsv")
