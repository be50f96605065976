\name{predict.subglm}
\alias{predict.subglm}
\alias{predict.subglm_product}
\alias{anova.subglm}
\alias{drop1.subglm}
\alias{confint.subglm}
\title{Methods for Models from subglm}
\description{
A model has most methods of \code{\link{glm}}, and works with broom, car, emmeans, lmtest and
sandwich. One with random effects has nlme's and lme4's \code{ranef} and \code{fixef}. A method that
cannot serve a model stops, and says why.
}
\usage{
\method{predict}{subglm}(object, newdata = NULL, type = NULL, se.fit = FALSE,
  output = NULL, interval = "none", level = 0.95, terms = NULL, center = NULL,
  re.form = NULL, ...)
\method{predict}{subglm_product}(object, newdata = NULL, type = c("response", "link"),
  se.fit = FALSE, output = NULL, interval = "none", level = 0.95, ...)
\method{anova}{subglm}(object, ..., dispersion = NULL, test = NULL, output = NULL)
\method{drop1}{subglm}(object, scope, test = c("LRT", "Chisq", "F"), output = NULL,
  ...)
\method{confint}{subglm}(object, parm, level = 0.95, ...)
}
\arguments{
\item{object}{A model from \code{\link{subglm}}, \code{\link{subglm_product}} or \code{\link{read_subglm}}.}
\item{newdata}{A data frame, local paths or Hadoop URIs. By default the rows that the fit used of
  its data frame, or every row of its files, whatever the subset.}
\item{type}{\code{"link"}, \code{"response"} or \code{"terms"}. For classes, \code{"class"},
  \code{"probs"} or \code{"link"}. With a zero part, \code{"response"}, \code{"count"}, \code{"zero"},
  \code{"positive"} or \code{"link"}. The first is the default.}
\item{se.fit, terms}{As for \code{\link{predict.glm}}.}
\item{output}{The job's folder. By default a temporary one, except on a cluster.}
\item{interval}{\code{"confidence"}, or the level itself, adds an interval for the mean.}
\item{level}{The level of an interval.}
\item{center}{Whether the terms are centred on the fit's rows. By default they are, unless the model
  has smooths.}
\item{re.form}{\code{NA} sets every random effect to 0.}
\item{dispersion}{As for \code{\link{anova.glm}}.}
\item{scope}{The terms to show, as labels or a formula.}
\item{test}{As for \code{\link{anova.glm}} and \code{\link{drop1.glm}}. With smooths, or with robust
  or clustered errors, the tests of \code{drop1} are Wald's.}
\item{parm}{As for \code{\link{confint}}.}
\item{...}{Options of the command, as in \code{unseen = "empty"}. For \code{anova}, further models.}
}
\details{
Methods that need every row, such as \code{residuals} and \code{model.matrix}, fetch the rows through
the jar. They stop where those would take more than the option \code{subglm.max_bytes}, which is
\code{1e9} by default.
}
\value{
\code{predict} gives a number, a class or a row of a matrix for each row, or the folder where that is
on a cluster. \code{anova} and \code{drop1} give tables of tests, for which they may fit again.
\code{confint} gives Wald intervals.
}
