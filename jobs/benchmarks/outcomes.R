# Prints R's fit of a table as lines of "estimate error", in the order of subglm's coefficients.
# The words are the CSV file or folder, the formula, the family, the link, and any option of a zero part with its formula.
words <- commandArgs(TRUE)
library(splines)
invisible(Sys.setlocale("LC_COLLATE", "C"))
files <- if (dir.exists(words[1])) list.files(words[1], "[.]csv$", full.names = TRUE, recursive = TRUE) else words[1]
read <- function(file) {
  source <- if (endsWith(file, ".gz")) list(cmd = paste("gzip -dc", shQuote(file))) else list(file = file)
  do.call(data.table::fread, c(source, stringsAsFactors = TRUE, showProgress = FALSE))
}
table <- data.table::rbindlist(lapply(files, read))
formula <- as.formula(words[2])
if (length(words) > 4) {
  fitter <- if (words[5] == "--hurdle") pscl::hurdle else pscl::zeroinfl
  both <- as.formula(paste(words[2], sub("~", "|", words[6])))
  fit <- fitter(both, table, dist = if (words[3] == "poisson") "poisson" else "negbin")
} else if (words[3] == "multinomial") {
  fit <- nnet::multinom(formula, table, trace = FALSE, Hess = TRUE, maxit = 1000, reltol = 1e-12)
} else if (words[3] == "ordinal") {
  fit <- ordinal::clm(formula, data = table, link = words[4])
} else {
  frame <- model.frame(formula, table)
  table$.offset <- if (is.null(model.offset(frame))) 0 else model.offset(frame)
  plain <- reformulate(labels(terms(formula)), formula[[2]])
  invisible(capture.output(profile <- tweedie::tweedie.profile(plain, data = table, offset = .offset, method = "series",
                                                               p.vec = seq(1.3, 1.8, 0.1), do.plot = FALSE)))
  fit <- glm(formula, statmod::tweedie(profile$p.max, 0), table)
}
cat(sprintf("%.15g %.15g\n", if (is.matrix(coef(fit))) t(coef(fit)) else coef(fit), sqrt(diag(vcov(fit)))), sep = "")
