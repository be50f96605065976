# mgcv's bam on a portfolio's CSV files, reading included. Prints "estimate error" for the plain
# coefficients after the intercept.
suppressMessages(library(mgcv))
invisible(Sys.setlocale("LC_COLLATE", "C"))
files <- list.files(commandArgs(TRUE)[1], "[.]csv$", recursive = TRUE, full.names = TRUE)
policies <- data.table::rbindlist(lapply(files, data.table::fread, nThread = 2))
for (name in c("Area", "VehBrand", "VehGas", "Region")) data.table::set(policies, j = name, value = factor(policies[[name]]))
fit <- bam(ClaimNb ~ Area + VehPower + VehBrand + VehGas + s(DrivAge) + s(VehAge) + s(BonusMalus) + s(log(Density)) +
             s(Region, bs = "re") + offset(log(Exposure)), poisson, policies, discrete = TRUE, nthreads = 2)
plain <- 2:fit$nsdf
cat(sprintf("%.17g %.17g\n", coef(fit)[plain], sqrt(diag(vcov(fit)))[plain]), sep = "")
