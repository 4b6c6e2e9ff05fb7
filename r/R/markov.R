markov <- function(x, levels = NULL, max_moves = 1e5) {
  request <- list(op = "markov", max_moves = max_moves)
  if (is.matrix(x)) {
    check_whole(x, "the entries of the matrix")
    request$matrix <- unname(unclass(x))
    cells <- ncol(x)
  } else {
    check_whole(levels, "levels")
    request$model <- if (inherits(x, "formula")) bracket_text(x) else x
    request$levels <- I(unname(levels))
  }
  result <- run_request(request)
  moves <- result[["moves"]]
  if (result$count > 0 && length(moves) == 0) {
    stop("the basis has ", result$count, " moves; raise max_moves")
  }
  if (result$count > 0 && !is.numeric(moves)) {
    stop("a move has an entry that is too large for R's numbers")
  }
  if (!is.matrix(x)) {
    levels <- result[["design"]]$levels
    cells <- prod(levels)
  }
  moves <- matrix(as.numeric(unlist(moves)), result$count, cells)
  if (is.matrix(x)) {
    colnames(moves) <- colnames(x)
  } else {
    moves[, in_program_order(array(seq_len(cells), levels))] <- moves
  }
  structure(moves, minimal = result$minimal, trust = result$trust)
}

# Each variable comes alone first, which fixes the order of the levels.
bracket_text <- function(formula) {
  factors <- attr(stats::terms(formula), "factors")
  factors <- factors[rowSums(factors) > 0, , drop = FALSE]
  names <- gsub("`", "", rownames(factors), fixed = TRUE)
  facets <- apply(factors > 0, 2, function(has) toString(names[has]))
  paste0("[", c(names, facets), ",]", collapse = "")
}
