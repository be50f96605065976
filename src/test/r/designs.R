# Generates formulas, and writes what R's model.matrix makes of them for GeneratedFormulasTest.
#
#   Rscript src/test/r/designs.R [FORMULAS [SEED [FOLDER]]]
#
# The defaults make the files that the test reads. For others, give it -Ddesigns=FOLDER.
#
# A line of designs.tsv has the formula, the subset, and then name, fit and new for the count of
# rows, the response, the offset and each column. "fit" is the sum of value * sin(row number) over
# the usable rows of designs-fit.csv. "new" is the same for designs-new.csv with what the fit learnt,
# or NA where R refuses those rows or would learn from them again.
library(splines)
suppressMessages(library(data.table))
invisible(Sys.setlocale("LC_COLLATE", "C"))
given <- commandArgs(TRUE)
count <- if (length(given) > 0) as.integer(given[1]) else 120
set.seed(if (length(given) > 1) as.integer(given[2]) else 1)
folder <- if (length(given) > 2) given[3] else "src/test/resources/r"

simulate <- function(name, n, spread) {
  gaps <- function(values) replace(values, runif(n) < 0.06, NA)
  time <- as.POSIXct("2019-11-20", tz = "UTC") + round(runif(n, 0, 200 * 86400))
  rows <- data.frame(
    y = rpois(n, 3), x = round(rnorm(n, 0, 2 * spread), 2), u = round(rlnorm(n, 2, spread), 3),
    k = sample(c(1:4, 10), n, TRUE), age = sample(18:80, n, TRUE), m = gaps(round(runif(n, -5, 5), 1)),
    g = sample(c("north", "South", "south-east", "West"), n, TRUE), h = gaps(sample(c("a", "b", "c"), n, TRUE)),
    b = runif(n) < 0.5, code = sample(c("A1", "A2", "B1", "b7"), n, TRUE),
    day = gaps(format(as.Date(time) - sample(0:30, n, TRUE))), stamp = format(time, "%Y-%m-%d %H:%M:%S"),
    written = format(time, "%d %b %Y"))
  path <- file.path(folder, name)
  write.csv(rows, path, row.names = FALSE, quote = FALSE)
  read.csv(path)
}
fit <- simulate("designs-fit.csv", 90, 1)
new <- simulate("designs-new.csv", 20, 2)

# In a template, {N} is a number, {S} one without gaps, {L} a logical value, {T} a text, {F} a
# factor, {D} a date and {B} a basis. The plain choices come first, and end the nesting.
grammar <- list(
  S = list(c("x", "u", "age"), c("log(u)", "sqrt(age)", "I({S} + 100)", "pmin({S}, 40)", "hour(stamp)")),
  N = list(c("x", "u", "k", "age", "m"), c(
    "{S}", "I({N} * {N})", "I(-{N}^2)", "I({N} - ({N} + 1e3))", "pmin({N}, 3)", "pmax({N}, {N}, -1.5)",
    "pmax(m, {N}, na.rm = TRUE)", "ifelse({L}, {N}, {N})", "ifelse(is.na(m), 0, m)", "ifelse({L}, NA, {N})",
    "I({N} %% 3)", "I({N} %/% 2L)", "I({N} %% -0.7)", "I(x %/% 0.1)", "floor({N})", "ceiling({N} / 3)",
    "trunc({N})", "round({N})", "round({N}, 1)", "round(u, digits = 2)", "round(age, -1)", "sign({N})",
    "log(u, 2)", "log(base = 3, age)", "log10(u)", "log2(k)", "log1p(abs({N}))", "expm1(sin({N}))",
    "base::cos(2 * pi * {N} / 7)", "as.numeric({L})", "as.numeric({F})", "as.integer({N})",
    "as.numeric(substr(code, 2, 2))", "nchar({T})", "as.numeric({D})", "I({D} - {D})", "yday({D})",
    "data.table::mday(stamp)", "minute(stamp)", "as.numeric(difftime(stamp, \"2020-01-01\", units = \"hours\"))",
    "cut({N}, c(-Inf, 2, 30, Inf), labels = FALSE)", "I({S} - mean({S}))", "I(age / sd(age))",
    "I(scale({S})^2)", "pmin(u, quantile(u, 0.9))", "I(m - median(m, na.rm = TRUE))", "I(x ** 2 / max(u))")),
  L = list(c("b", "is.na(m)", "is.na(h)"), c(
    "I({N} > 2)", "I({N} <= {N})", "I({L} & {L})", "I({L} | !{L})", "I({T} == \"a\")", "I({T} < {T})",
    "I(\"b\" >= {T})", "I({T} %in% c(\"a\", \"West\", \"A\"))", "I({N} %in% 1:3)", "I(h %in% c(\"a\", NA))",
    "I(!k %in% seq(2, 10, by = 2))", "I(k %in% c(\"1\", \"10\"))", "I(factor(k) != 2)", "is.na({F})",
    "I({D} >= \"2020-02-29\")", "I({D} < {D} + 10)", "I(b == T)", "ifelse({L}, {L}, FALSE)", "(x > 0.5)")),
  T = list(c("g", "h", "code"), c(
    "toupper({T})", "tolower({T})", "substr({T}, 1, 1)", "substr({T}, start = 2, stop = 4)",
    "ifelse({L}, {T}, \"other\")", "ifelse({L}, 'yes', 'no')", "ifelse(b, k, {T})", "as.character({F})",
    "substr(stamp, 1, 7)", "substr(age, 1, 1)", "ifelse({L}, {T}, NA)")),
  F = list(c("factor(k)", "as.factor(g)", "factor(h)"), c(
    "factor({T})", "factor({F})", "factor(pmin(k, 3) / 4)", "factor(sign({N}))", "factor(k, levels = c(10, 2, 1, 7))",
    "factor(h, c(\"c\", \"a\", \"b\"), c(\"C\", \"rest\", \"rest\"))", "factor(h, labels = c(\"one\", \"two\", \"three\"))",
    "factor({L}, labels = c(\"no\", \"yes\"))", "factor(k, 4:1, labels = \"L\")", "relevel(factor(g), \"north\")",
    "relevel({F}, ref = 2)", "relevel(factor(k), ref = \"3\")", "interaction({F}, {L})",
    "interaction(h, k / 2 > 1, sep = \"_\", lex.order = TRUE)", "interaction(b, {T}, drop = TRUE)",
    "cut({N}, c(-Inf, 0, 2.5, Inf))", "cut({N}, breaks = c(4, 1, 2, 1000.5), right = FALSE)",
    "cut(k, c(1, 2, 4, 10), include.lowest = TRUE)", "cut(k, c(1, 3, 10), include.lowest = T, right = F)",
    "cut({N}, 3)", "cut(age, seq(10, 90, length.out = 4))", "cut(age, seq(15, 85, 35), labels = c(\"young\", \"old\"))",
    "cut(u, c(0, 7.001, 7.002, 12345, Inf))", "cut(u * 1000, c(0, 5000, 12345, 1e6), dig.lab = 5)",
    "cut(u / 1e5, c(-Inf, 5e-5, 1e-4, 1))", "cut(u, quantile(u, 0:3 / 3), include.lowest = TRUE)",
    "relevel(cut(age, c(0, 30, 60, Inf)), \"(30,60]\")", "factor(month({D}))", "factor(wday(stamp))",
    "factor(year({D}))", "factor(quarter(day))", "factor(hour(stamp) %/% 6)")),
  D = list(c("as.Date(day)", "as.Date(stamp)"), c(
    "as.Date(written, format = \"%d %b %Y\")", "as.Date(substr(stamp, 3, 10), \"%y-%m-%d\")",
    "as.Date(age, origin = \"2020-01-15\")", "pmax({D}, as.Date(\"2020-01-01\"))", "as.Date({D} - k)")),
  B = list(c("ns(x, 3)", "bs(u)", "poly(age, 2)"), c(
    "ns({N}, df = 4)", "ns({S}, 1)", "ns({S}, 2)", "splines::ns({S}, df = 3, intercept = TRUE)", "ns(u, df = 18)",
    "ns(age, knots = c(50, 30))", "ns(x, 4, Boundary.knots = c(-2, 2))", "ns(pmax(x, 0), 4)",
    "ns(as.numeric({D}), 3)", "bs({N}, df = 5)", "bs({S}, 4, degree = 1)", "bs(x, df = 14)", "bs(u, df = 9, deg = 2)",
    "bs(x, knots = c(-1, 0, 0, 1), degree = 2, intercept = TRUE)", "bs(pmax(x, 0), 6)", "bs(pmin(age, 40), 7, degree = 2)",
    "bs(age, knots = 40, Boundary.knots = c(25, 70))", "bs(x, knots = quantile(x, c(0.3, 0.6)), degree = 5)",
    "poly({S}, 3)", "poly({S}, degree = 6)", "poly({S})", "poly({N}, 2, raw = TRUE)", "stats::poly(k, 4)",
    "scale({N})", "scale({N}, center = FALSE)", "scale({S}, scale = FALSE)", "scale({N}, 2, TRUE)")))

pick <- function(choices) choices[[sample.int(length(choices), 1)]]
expand <- function(text, depth = 0) {
  while ((at <- regexpr("\\{[A-Z]\\}", text)) > 0) {
    choices <- grammar[[substr(text, at + 1, at + 1)]]
    plain <- runif(1) < c(0.1, 0.55, 0.8, 1)[depth + 1]
    regmatches(text, at) <- expand(pick(choices[[if (plain) 1 else 2]]), depth + 1)
  }
  text
}
variable <- function() expand(pick(c("{N}", "{N}", "{L}", "{T}", "{F}", "{F}", "{B}", "{B}", "{D}")))
term <- function() {
  shape <- pick(c("@", "@", "@", "@", "@", "@", "@:@", "@ * @", "@ / @", "@ %in% @", "(@ + @ + b)^2"))
  while (grepl("@", shape)) regmatches(shape, regexpr("@", shape)) <- variable()
  shape
}

# R learns these again from new rows, and subglm keeps what the fit learnt.
relearns <- paste0(
  "mean\\(|sd\\(|median\\(|max\\(u\\)|quantile\\(|I\\(scale|cut\\(.*, 3\\)|as.numeric\\((as.factor|factor|relevel|interaction|cut)",
  "|labels = c\\(\"(one|no)|ref = 2")
sums <- function(frame, terms, rows) {
  matrix <- model.matrix(terms, frame)
  offset <- if (is.null(model.offset(frame))) 0 else model.offset(frame)
  all <- cbind("(response)" = as.numeric(model.response(frame)), "(offset)" = offset, matrix)
  stopifnot(is.finite(all), ncol(all) <= 45)
  c("(rows)" = nrow(all), colSums(all * sin(match(rownames(frame), rownames(rows)))))
}
line <- function() {
  text <- paste(
    pick(c("y", "y", "log(y + 1)", "pmin(y, 4)", "scale(y)", "is.na(m + y)")), "~",
    paste(replicate(sample(3, 1), term()), collapse = " + "),
    pick(c("", "", "", "", "- 1", "+ offset(log(pmin(u, 10)))")))
  subset <- if (runif(1) < 0.25) expand("{L}") else ""
  frame <- eval(bquote(model.frame(
    .(as.formula(text)), fit, subset = .(if (nzchar(subset)) str2lang(subset)), drop.unused.levels = TRUE)))
  terms <- attr(frame, "terms")
  # R breaks a name of 500 characters into lines, and takes a repeated variable with NA in it for two.
  stopifnot(nrow(frame) > 5, nchar(names(frame)) < 400, !anyDuplicated(names(frame)))
  fitted <- sums(frame, terms, fit)
  predicted <- tryCatch(sums(model.frame(terms, new, xlev = .getXlevels(terms, frame)), terms, new), error = function(e) NULL)
  if (grepl(relearns, text) || !identical(names(predicted), names(fitted))) predicted <- NA
  paste(c(trimws(text), subset, rbind(names(fitted), sprintf("%.12g", fitted), sprintf("%.12g", predicted))), collapse = "\t")
}

Sys.setenv(TZ = "UTC")
lines <- character()
while (length(lines) < count) {
  lines <- c(lines, tryCatch(suppressWarnings(line()), error = function(e) NULL))
}
writeLines(lines, file.path(folder, "designs.tsv"))
