# Prints the Poisson regression of a CSV file as lines of "estimate error", intercept first.
# Without a formula it is y on all other columns. glm.fit spares R the null model's second fit.
words <- commandArgs(TRUE)
table <- data.table::fread(words[1], nThread = parallel::detectCores(), showProgress = FALSE)
if (length(words) > 1) {
  frame <- model.frame(as.formula(words[2]), table)
  y <- model.response(frame)
  offset <- model.offset(frame)
  x <- model.matrix(terms(frame), frame)
  dimnames(x) <- names(y) <- NULL
  rm(frame)
} else {
  y <- table$y
  offset <- NULL
  table$y <- 1
  x <- as.matrix(table)
}
rm(table)
fit <- glm.fit(x, y, offset = offset, family = poisson())
cat(sprintf("%.15g %.15g\n", fit$coefficients, sqrt(diag(chol2inv(fit$R)))), sep = "")
