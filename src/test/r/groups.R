# Makes src/test/resources/r/groups.csv, and fits it with one dummy a level for GroupsAgainstRTest.
# Run it from the project's root. It needs MASS and sandwich.
set.seed(15)
n <- 900
d <- data.frame(a = sample(120, n, TRUE), b = sample(letters[1:9], n, TRUE), c = sample(4, n, TRUE),
                g = sample(c("p", "q", "r"), n, TRUE), w = sample(3, n, TRUE))
d$x <- round(rnorm(n) + sin(d$a), 3)
d$e <- round(runif(n, 0.5, 2), 2)
d$ofa <- d$a %% 7                            # absorbed by a
d$part <- paste0(d$a %% 3, d$b)              # with a, it forms three parts
d$sum <- match(d$b, letters) + d$c           # tied to b and c together, as a cohort to age and period
d$time <- 1.7e9 + round(1000 * rnorm(n))
eta <- 0.5 * d$x + 0.3 * (d$g == "q") + 0.7 * sin(d$a) + 0.1 * match(d$b, letters) - 0.8
d$y <- round(eta + rnorm(n), 3)
d$count <- rpois(n, d$e * exp(eta))
d$over <- rnbinom(n, size = 2, mu = exp(eta + 1))
d$yes <- rbinom(n, 1, plogis(eta))
d$word <- c("no", "yes")[d$yes + 1]
d$size <- round(rgamma(n, 3, 3 / exp(eta)), 4) + 0.001
d$flag <- as.numeric(d$count == 0 & seq_len(n) %% 40 == 0)   # separates its rows
d$rare <- ifelse(d$flag == 1, "z", d$g)
write.csv(d, "src/test/resources/r/groups.csv", row.names = FALSE, quote = FALSE)

lines <- character()
fit <- function(formula, options, family, absorbed = NULL, cluster = NULL, rows = d, weighted = FALSE, robust = FALSE) {
  formula <- paste(formula)
  y <- rows[[sub(" .*", "", formula)]]
  if (is.character(y)) rows$word <- y <- as.numeric(y == "yes")
  binary <- !is.null(family) && family$family == "binomial"
  groups <- lapply(strsplit(as.character(absorbed), "^", fixed = TRUE), function(parts) interaction(rows[parts]))
  keep <- rep(TRUE, nrow(rows))
  while (length(groups) && min(y) == 0) {
    before <- sum(keep)
    for (f in groups) keep <- keep & ave(keep & y != 0, f, FUN = any) & (!binary | ave(keep & y != 1, f, FUN = any))
    if (sum(keep) == before) break
  }
  rows <- rows[keep, ]
  rows$weight <- if (weighted) rows$w else 1
  full <- formula
  if (length(groups)) {
    dummies <- do.call(cbind, lapply(groups, function(f) model.matrix(~ factor(f[keep]) - 1)))
    free <- qr(cbind(1, dummies))
    rows$dummies <- cbind(1, dummies)[, free$pivot[2:free$rank]]
    full <- sub("~", "~ dummies +", formula)
  }
  control <- glm.control(1e-14, 200)
  run <- function(f) if (is.null(family)) MASS::glm.nb(f, rows, control = glm.control(1e-12, 200))
    else glm(f, family, rows, weights = weight, control = control)
  model <- run(as.formula(full))
  v <- if (robust) sandwich::vcovHC(model, "HC0") else if (is.null(cluster)) vcov(model) else
    sandwich::vcovCL(model, rows[cluster], type = "HC0", multi0 = FALSE)
  shown <- names(coef(model))
  if (length(groups)) shown <- shown[!grepl("^dummies|Intercept", shown)]
  figures <- c(nrow(rows), df.residual(model), deviance(model), AIC(model), fitted(model)[1],
               rbind(coef(model)[shown], sqrt(diag(v))[shown]))
  ours <- if (length(groups)) paste(formula, "|", paste(absorbed, collapse = " + ")) else formula
  lines <<- c(lines, paste(ours, options, rownames(rows)[1], paste(sprintf("%.12g", figures), collapse = " "), sep = ";"))
}
counts <- "count ~ x + g + offset(log(e))"
fit("y ~ x + g", "cluster=a", gaussian(), cluster = "a")
fit(counts, "family=poisson cluster=a,b weights=w", poisson(), cluster = c("a", "b"), weighted = TRUE)
fit("yes ~ x", "family=binomial link=probit cluster=part", binomial("probit"), cluster = "part")
fit("y ~ x + g", "weights=w", gaussian(), "a", weighted = TRUE)
fit("y ~ 1", "family=gaussian", gaussian(), "a")
fit("y ~ x + I(time - 1.7e9)", "se=robust", gaussian(), c("a", "b^c"), robust = TRUE)
fit("y ~ x", "family=gaussian", gaussian(), c("a", "part"))
fit("y ~ x", "family=gaussian", gaussian(), c("b", "a", "c", "sum"))
fit(counts, "family=poisson", poisson(), "a")
fit(counts, "family=poisson weights=w cluster=a,b blocks=3", poisson(), c("a", "b", "c"), c("a", "b"), weighted = TRUE)
fit("yes ~ x + g", "family=binomial cluster=a", binomial(), c("a", "part"), "a")
fit("word ~ x", "family=binomial link=probit", binomial("probit"), "a")
fit("yes ~ x", "family=binomial link=cloglog", binomial("cloglog"), "a")
fit("size ~ x + g", "family=gamma link=log cluster=b", Gamma("log"), c("a", "b"), "b")
fit("size ~ g", "family=gamma", Gamma(), "b")
fit("size ~ x", "family=inverse-gaussian link=log", inverse.gaussian("log"), "b")
fit("over ~ x + g", "family=negative-binomial", NULL, "a")
fit("count ~ x + rare", "family=poisson separation=drop", poisson(), rows = d[d$flag == 0, ])
writeLines(lines, "src/test/resources/r/groups.txt")
