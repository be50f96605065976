# Starts the jar, and turns what it says into R's conditions.

fail <- function(...) stop(..., call. = FALSE)

# An argument that a method passed over would leave its caller with the answer to another question.
refuse_others <- function(method, ...) {
  if (...length() > 0) fail(method, "() of a subglm model has no argument '", c(Filter(nzchar, names(list(...))), "...")[1], "'")
}

# Under the C locale R writes an accent as <U+00E9>. This holds until the caller returns.
local_utf8 <- function(caller = parent.frame()) {
  before <- Sys.getlocale("LC_CTYPE")
  if (before %in% c("C", "POSIX")) {
    suppressWarnings(Sys.setlocale("LC_CTYPE", "C.UTF-8"))
    do.call(on.exit, list(call("Sys.setlocale", "LC_CTYPE", before), add = TRUE), envir = caller)
  }
}

is_remote <- function(path) grepl("^[A-Za-z][A-Za-z0-9+.-]+:/", path) & !startsWith(path, "file:")

# A path without a scheme is local, whatever Hadoop's default file system is.
locate <- function(path) {
  if (!is.character(path) || length(path) == 0 || anyNA(path)) fail("a path must be text")
  path <- path.expand(path)
  ifelse(grepl("^([A-Za-z][A-Za-z0-9+.-]*:)?[/\\\\]", path), path, file.path(getwd(), path))
}

local_path <- function(path) sub("^file:(//)?", "", path)

hadoop_program <- function(jar) {
  getOption("subglm.hadoop", if (basename(jar) == "subglm.jar") "hadoop")
}

jar_path <- function() {
  jar <- path.expand(getOption("subglm.jar", Sys.getenv("SUBGLM_JAR")))
  if (!nzchar(jar)) fail("name the jar with options(subglm.jar = ) or the variable SUBGLM_JAR")
  if (!file.exists(jar)) fail("there is no jar at ", jar)
  jar
}

# The program and its first arguments. A cluster cannot see local files, so they are read here.
launcher <- function(remote) {
  jar <- jar_path()
  hadoop <- hadoop_program(jar)
  if (!is.null(hadoop)) return(c(hadoop, "jar", jar, if (!remote) c("-fs", "file:///", "-jt", "local")))
  home <- Sys.getenv("JAVA_HOME")
  c(if (nzchar(home)) file.path(home, "bin", "java") else "java", getOption("subglm.java"), "-jar", jar)
}

named_options <- function(...) {
  options <- list(...)
  if (sum(nzchar(names(options))) < length(options)) fail("subglm's options must be named, as in se = \"robust\"")
  setNames(options, gsub("[.-]", "_", names(options)))
}

# The input's paths. A table of the metastore counts as a remote one.
input_of <- function(options) c(character(), options[["input"]], if (!is.null(options[["table"]])) "thrift:/")

# list(se = "robust", max_rounds = 3, multiline = TRUE) as flags. A vector is a list with commas.
as_flags <- function(options) {
  unlist(Map(function(name, value) {
    flag <- paste0("--", gsub("[._]", "-", name))
    if (is.null(value) || isFALSE(value)) return(NULL)
    if (isTRUE(value)) return(flag)
    if (inherits(value, "formula")) value <- gsub("`", "", strsplit(text_of(value[[2]]), " + ", fixed = TRUE)[[1]])
    if (is.numeric(value)) value <- vapply(as.numeric(value), text_of, "")
    if (name %in% c("input", "model", "set")) return(paste0(flag, "=", value))
    paste0(flag, "=", if (length(value) > 1) as_list(value) else value)
  }, names(options), options), use.names = FALSE)
}

as_list <- function(items) paste(gsub(",", "\\,", items, fixed = TRUE), collapse = ",")

text_of <- function(expression) {
  paste(trimws(deparse(expression, 500L, backtick = TRUE, control = c("keepInteger", "keepNA", "digits17"))), collapse = " ")
}

# An argument that is an expression in the table's columns, or the text of one.
expression_text <- function(argument) if (is.language(argument)) text_of(argument) else argument

# Returns standard output. Exit codes 3 and 4 still have a result. Warnings that match `muffled` are not passed on.
run_jar <- function(command, flags, remote, muffled = NULL) {
  words <- c(launcher(remote), command, "--quiet", flags)
  if (!nzchar(Sys.which(words[1]))) fail("the program ", words[1], " was not found")
  out <- tempfile()
  err <- tempfile()
  on.exit(unlink(c(out, err)))
  # Under the C locale Java would garble the accents in its arguments.
  inherited <- Filter(nzchar, c(Sys.getenv(c("LC_ALL", "LC_CTYPE", "LANG")), "C"))[1]
  locale <- if (.Platform$OS.type == "unix" && inherited %in% c("C", "POSIX")) "LC_ALL=C.UTF-8"
  status <- suppressWarnings(system2(words[1], shQuote(words[-1]), out, err, env = as.character(locale)))
  said <- readLines(err, encoding = "UTF-8", warn = FALSE)
  if (!status %in% c(0, 3, 4)) {
    first <- c(grep("^subglm: ", said), 1)[1]
    if (length(said) == 0) fail("subglm stopped with exit code ", status)
    fail(sub("^subglm: ", "", paste(said[first:length(said)], collapse = "\n")))
  }
  for (line in grep("^Warning: ", said, value = TRUE)) {
    if (is.null(muffled) || !grepl(muffled, line)) warning(substring(line, 10), call. = FALSE)
  }
  readLines(out, encoding = "UTF-8", warn = FALSE)
}

# Hadoop's launcher may print lines of its own first.
only_json <- function(lines) lines[cumsum(startsWith(lines, "{")) > 0]

parsed <- function(lines) jsonlite::parse_json(paste(only_json(lines), collapse = "\n"))

# A new local folder, unless the job runs on a cluster, whose tasks could not write there.
output_for <- function(input, output) {
  if (!is.null(output)) return(locate(output))
  if (any(is_remote(input)) && !is.null(hadoop_program(jar_path()))) {
    fail("a job on a cluster needs 'output', a folder on the cluster's file system")
  }
  tempfile("subglm")
}
