\name{exact_test}
\alias{exact_test}
\alias{print.fiberlift_test}
\title{Exact Test of a Log-Linear or Logistic Model}
\description{
Tests whether a model fits a table of counts, given its sufficient statistics
and without the chi-squared approximation.
}
\usage{
exact_test(x, model = "independence", against = NULL,
           statistic = c("g2", "x2", "probability"),
           alternative = c("two.sided", "less", "greater"),
           conf.level = 0.95, zeros = NULL, design = NULL, steps = NULL,
           seed = NULL)

\method{print}{fiberlift_test}(x, ...)
}
\arguments{
  \item{x}{a table, matrix or array of counts, or a data frame. A data frame's
    counts are the left side of the formula, or else its column \code{Freq};
    without either, each row is one observation.}
  \item{model}{a formula such as \code{~ Hair * Eye + Sex}, or
    \code{cbind(events, others) ~ x} for a logistic regression on a data frame.
    Or any model of the program as text: \code{"independence"},
    \code{"no-three-way"}, \code{"symmetry"}, \code{"quasi-symmetry"},
    \code{"linear-by-linear"}, \code{"hardy-weinberg"},
    \code{"logistic(Y ~ X)"}, \code{"[1 2][3]"}. The table is summed over the
    variables that the model leaves out.}
  \item{against}{a larger model, inside which \code{model} is tested.}
  \item{statistic}{the likelihood ratio, Pearson's statistic, or the
    probability of the table as in \code{\link{fisher.test}}.}
  \item{alternative}{the side of the test, where one parameter is tested.}
  \item{conf.level}{the level of that parameter's confidence interval.}
  \item{zeros}{a logical array of the shape of the table, which is \code{TRUE}
    for the cells that cannot occur.}
  \item{design}{in place of \code{model}, an integer matrix with a row for each
    sufficient statistic. Its columns are the cells in the order of
    \code{as.vector(x)}, or the rows of a data frame.}
  \item{steps}{the steps of the Markov chains, if any are needed. By default
    they run until the error is small.}
  \item{seed}{the seed of the chains. By default it is drawn from R's
    generator, so that \code{\link{set.seed}} reproduces a result.}
  \item{...}{passed on to the print method of \code{"htest"}.}
}
\details{
The program is the one that \code{options(fiberlift.program = )} or the
environment variable \env{FIBERLIFT} names, or else \command{fiberlift} on the
\env{PATH} or in \file{~/go/bin}.
}
\value{
An object of class \code{"htest"}. Where one parameter is tested, it has that
parameter's conditional \code{estimate} and exact \code{conf.int}, as a ratio.
Its further components are:
  \item{trust, reason}{\code{"proved"}, \code{"checked"} or
    \code{"conditional"}, and why. The last also gives a warning.}
  \item{warnings}{what else bears on how the result may be read.}
  \item{p.value.se}{the Monte Carlo standard error, or 0.}
  \item{p.value.bound}{if the p-value is too small to be estimated, the bound
    to quote in its place.}
  \item{p.value.asymptotic}{the p-value of the chi-squared approximation.}
  \item{observed, expected, residuals}{the table as it was tested, the fitted
    values and Pearson's residuals.}
  \item{seed}{the seed that was used.}
}
\seealso{\code{\link{markov}}, \code{\link{mantelhaen.test}}}
\examples{
\dontrun{
exact_test(HairEyeColor, ~ (Hair + Eye + Sex)^2)
exact_test(mtcars, ~ cyl + gear, statistic = "probability")
exact_test(UCBAdmissions, ~ Admit * Dept + Gender * Dept, against = ~ .^2)
}
}
