# R's side of groups.sh: Rscript groups.R FILE. It fits y ~ x + z with a sparse dummy for each id by
# iteratively reweighted least squares, and prints the estimate and error of x and z.
library(Matrix)
rows <- data.table::fread(commandArgs(trailingOnly = TRUE)[1])
rows <- rows[id %in% id[y > 0]]
level <- match(rows$id, unique(rows$id))
design <- cbind(sparseMatrix(seq_along(level), level, x = 1), rows$x, rows$z)
mu <- rows$y + 0.1
deviance <- Inf
repeat {
  information <- Cholesky(crossprod(design * sqrt(mu)), perm = FALSE)
  beta <- solve(information, crossprod(design, mu * log(mu) + rows$y - mu))
  mu <- exp(as.vector(design %*% beta))
  before <- deviance
  deviance <- sum(poisson()$dev.resids(rows$y, mu, 1))
  if (abs(before - deviance) < 1e-8 * deviance) break
}
slopes <- ncol(design) - 1:0
variances <- diag(solve(information, sparseMatrix(slopes, 1:2, x = 1))[slopes, ])
cat(sprintf("%.12g %.12g", beta[slopes], sqrt(variances)), sep = "\n")
