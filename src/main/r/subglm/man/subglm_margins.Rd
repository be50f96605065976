\name{subglm_margins}
\alias{subglm_margins}
\alias{subglm_describe}
\alias{subglm_evaluate}
\alias{subglm_diff}
\alias{subglm_product}
\alias{subglm_effects}
\title{Before and After a Fit}
\description{
These run the commands of subglm that give average marginal effects, describe a table, judge models
on a table, compare two models, and multiply a frequency by a severity. \code{subglm_effects} lists a
model's random and absorbed effects.
}
\usage{
subglm_margins(model, data = NULL, terms = NULL, by = NULL, set = NULL,
  subset = NULL, ...)
subglm_describe(data, response = NULL, weights = NULL, subset = NULL,
  output = NULL, ...)
subglm_evaluate(models, data, by = NULL, subset = NULL, baseline = NULL,
  output = NULL, ...)
subglm_diff(old, new, output = NULL, ...)
subglm_product(frequency, severity, response, scale = 1, output = NULL, ...)
subglm_effects(object)
}
\arguments{
\item{model, old, new, frequency, severity}{A model, or its folder.}
\item{models}{A model, or a list of models or folders, whose names label them.}
\item{object}{A model.}
\item{data}{A data frame, local paths or Hadoop URIs. For margins, by default the rows of the fit.}
\item{terms}{The columns whose effects are wanted. By default all.}
\item{by}{For margins, a column within whose values to average. For an evaluation, the columns of the
  one-way tables.}
\item{set}{Changes to columns, as texts such as \code{"price = price * 1.05"}.}
\item{response, weights, subset}{Expressions in the table's columns, which the jar evaluates.}
\item{baseline}{An earlier evaluation, or its folder.}
\item{scale}{A constant that multiplies the product.}
\item{output}{A folder for the result and its report.}
\item{...}{Further options of the command, as in \code{max_shift = 5}. A limit that is exceeded gives
  a warning.}
}
\value{
\code{subglm_product} gives a model for \code{predict} and \code{subglm_evaluate}. The others give a
data frame. For a command, its attribute \code{"details"} is all of the command's JSON. Margins also have the
attribute \code{"means"}, with the mean predictions.
}
