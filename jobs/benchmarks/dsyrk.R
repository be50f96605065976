# Prints the rows a microsecond at which R's BLAS takes X'X, for batches of 512 rows and 141 columns.
options(matprod = "blas")
x <- matrix(runif(512 * 141), 512)
times <- replicate(5, system.time(for (i in 1:1000) crossprod(x))[["elapsed"]])
cat(sprintf("dsyrk of %s, d = 141: %.2f rows a microsecond\n", sessionInfo()$BLAS, 512 / min(times) / 1000))
