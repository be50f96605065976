\name{subglm}
\alias{subglm}
\alias{read_subglm}
\title{Fit a Generalized Linear Model to a Very Large Table}
\description{
\code{subglm} runs the subglm program. \code{read_subglm} opens a model that it has saved.
}
\usage{
subglm(formula, family = gaussian, data, weights = NULL, subset = NULL,
  offset = NULL, output = NULL, ...)
read_subglm(folder)
}
\arguments{
\item{formula}{As for \code{\link{glm}}, with the functions that subglm's manual lists. It may
  have smooths as in mgcv, random intercepts as in lme4, and absorbed effects after a bar.}
\item{family}{A family, a function that makes one, or subglm's name for one, such as
  \code{"multinomial"}, \code{"ordinal"} or \code{"tweedie"}.}
\item{data}{A data frame, local paths or Hadoop URIs. For a table of the Hive metastore, give \code{table = "db.name"} instead.}
\item{weights, subset, offset}{As for \code{\link{glm}}. With a path they can use only its columns.}
\item{output}{The result folder. By default a temporary one, except on a cluster.}
\item{...}{Options of \code{subglm fit}, as in \code{cluster = ~id},
  \code{increasing = ~age} or \code{zero_inflation = ~z}. \code{from} takes a model that was fitted
  with \code{updatable = TRUE}, or its folder; whatever is not given is then that model's.}
\item{folder}{A result folder or its \file{model.json}, local or as a Hadoop URI.}
}
\details{
The option \code{subglm.jar}, or else the variable \env{SUBGLM_JAR}, names the jar. A jar called
\file{subglm.jar} is run by \command{hadoop jar}, and so is any jar if the option
\code{subglm.hadoop} names that program. Otherwise it is run by \command{java}, with the arguments in
the option \code{subglm.java}.
}
\value{
An object of class \code{"subglm"}, with the methods of \code{\link{predict.subglm}}. Its
\code{folder} holds the report, and its \code{details} are the fields of \file{model.json}.
\code{read_subglm} also opens a \code{\link{subglm_product}}.
}
\examples{
if (nzchar(Sys.getenv("SUBGLM_JAR"))) summary(subglm(breaks ~ wool + tension, poisson, warpbreaks))
}
