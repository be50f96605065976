# What a model holds of its smooths, and of its random and absorbed effects.

# For each coefficient, the smooth that it would belong to.
smooth_of <- function(object) sub("[.][0-9]+$", "", names(object$coefficients))

smooth_names <- function(object) plain_names(vapply(object$details[["smooths"]], `[[`, "", "term"), object)

in_smooth <- function(object) {
  if (length(object$details[["smooths"]]) == 0) return(logical(length(object$coefficients)))
  # Among classes or beside a zero part, a name may have its class or part in front.
  Reduce(`|`, lapply(smooth_names(object), endsWith, x = smooth_of(object))) & smooth_of(object) != names(object$coefficients)
}

smooth_table <- function(object) {
  smooths <- object$details[["smooths"]]
  if (length(smooths) == 0) return(NULL)
  matrix(c(numbers(smooths, "edf"), numbers(smooths, "p_value")), ncol = 2, dimnames = list(smooth_names(object), c("edf", "p-value")))
}

random_table <- function(object) {
  deviations <- object$details[["random_sd"]]
  if (length(deviations) > 0) data.frame(Levels = numbers(object$details[["random"]][names(deviations)]), Std.Dev. = numbers(deviations))
}

subglm_effects <- function(object) {
  if (!inherits(object, "subglm") || !has_effects(object$details)) fail("the model has no random or absorbed effects")
  if (length(object$absorbed) == 0) fail("the effects are in effects.csv in ", object$folder)
  folder <- saved_in(tempfile("subglm"), object, FALSE)
  on.exit(unlink(folder, recursive = TRUE))
  table <- utils::read.csv(
    file.path(folder, "effects.csv"), colClasses = c(factor = "character", level = "character"), na.strings = character(), encoding = "UTF-8")
  # The apostrophe that keeps a spreadsheet from running a name.
  table[c("factor", "level")] <- lapply(table[c("factor", "level")], sub, pattern = "^'(\\s*[-=+@])", replacement = "\\1")
  table[names(table) != "key"]
}

ranef.subglm <- function(object, ...) {
  refuse_others("ranef", ...)
  groups <- names(object$details[["random"]])
  if (length(groups) == 0) fail("the model has no random effects")
  table <- subglm_effects(object)
  lapply(setNames(nm = groups), function(group) {
    own <- table[table$factor == group, ]
    data.frame("(Intercept)" = own$effect, row.names = make.unique(own$level), check.names = FALSE)
  })
}

fixef.subglm <- function(object, ...) coef(object)[!in_smooth(object) & !is_aliased(object)]
