same <- function(ours, theirs, tolerance = 1e-5) {
  verdict <- all.equal(theirs, ours, tolerance = tolerance)
  if (!isTRUE(verdict)) stop(deparse(substitute(ours)), ": ", paste(verdict, collapse = "; "))
}
says <- function(expression, kind, words) {
  condition <- tryCatch(expression, condition = identity)
  stopifnot(inherits(condition, kind), grepl(words, conditionMessage(condition), fixed = TRUE))
}
exact <- glm.control(1e-12, 100)

# The tables are small, so the jar spends its time on starting.
options(subglm.java = c("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"))
# From Java 13 on, the classes that one fit loads can be kept for all the tests' runs.
if (nzchar(Sys.getenv("SUBGLM_JAR")) && nzchar(Sys.getenv("_R_CHECK_PACKAGE_NAME_"))) local({
  usual <- c(getOption("subglm.java"), "-XX:+IgnoreUnrecognizedVMOptions", "-Xlog:disable")
  archive <- file.path(getwd(), "classes.jsa")
  options(subglm.java = c(usual, paste0("-XX:ArchiveClassesAtExit=", archive)))
  if (!file.exists(archive)) subglm(breaks ~ tension, poisson, warpbreaks)
  options(subglm.java = c(usual, paste0("-XX:SharedArchiveFile=", archive)))
})

# Whether the tests that need the jar and these packages can run.
have <- function(...) nzchar(Sys.getenv("SUBGLM_JAR")) && all(vapply(c(...), requireNamespace, TRUE, quietly = TRUE))

# The numbers of a table, with its names of rows and columns.
cells <- function(table) as.matrix(as.data.frame(table))

as_file <- function(data) {
  write.csv(data, file <- tempfile(fileext = ".csv"), row.names = FALSE)
  file
}
