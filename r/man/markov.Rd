\name{markov}
\alias{markov}
\title{Markov Basis of a Matrix or a Hierarchical Model}
\description{
Computes moves that connect all non-negative integer tables with the same
sufficient statistics.
}
\usage{
markov(x, levels = NULL, max_moves = 1e5)
}
\arguments{
  \item{x}{an integer matrix with a column for each cell, or a hierarchical
    model: a formula such as \code{~ (A + B + C)^2}, or text such as
    \code{"[12][13][23]"}.}
  \item{levels}{for a model, the number of levels of each variable in the order
    in which they first appear, or in numeric order if they are numbers. A
    single number applies to all.}
  \item{max_moves}{the size past which a basis is an error.}
}
\value{
A matrix with a row for each move, up to its sign. For a model its columns are
in R's order, so that \code{array(moves[1, ], levels)} is a move. The attribute
\code{minimal} says whether no move can be dropped, and \code{trust} is as for
\code{\link{exact_test}}, which also says how the program is found.
}
\examples{
\dontrun{
markov(rbind(c(1, 1, 1, 1), c(0, 1, 2, 3)))
markov(~ (A + B + C)^2, levels = c(3, 3, 2))
}
}
