# R's summaries of the numeric columns of the table of references.R.
# Run from the project's root: Rscript src/test/r/describe.R
table <- read.csv("src/test/resources/r/table.csv", check.names = FALSE)
figures <- t(sapply(Filter(is.numeric, table), function(column) {
  x <- na.omit(column)
  c(missing = sum(is.na(column)), distinct = length(unique(x)), min = min(x), max = max(x), mean = mean(x), sd = sd(x),
    quantile(x, c(0.01, 0.05, 0.25, 0.5, 0.75, 0.95, 0.99)))
}))
write.csv(cbind(name = rownames(figures), as.data.frame(figures)), "src/test/resources/r/describe.csv", row.names = FALSE, quote = FALSE)
