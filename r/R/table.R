# Writes a model as the program reads it. A formula with cbind(events, others)
# on its left is a logistic regression, as in glm().
model_text <- function(model) {
  if (!inherits(model, "formula")) {
    return(model)
  }
  right <- deparse1(model[[length(model)]], backtick = TRUE)
  outcomes <- outcome_columns(model)
  if (is.null(outcomes)) {
    return(paste("~", right))
  }
  sprintf("logistic(`%s` ~ %s)", outcomes[1], right)
}

left_side <- function(model) {
  if (inherits(model, "formula") && length(model) == 3) model[[2]]
}

outcome_columns <- function(model) {
  left <- left_side(model)
  if (is.call(left) && identical(left[[1]], quote(cbind))) {
    vapply(as.list(left)[-1], deparse1, "")
  }
}

# Returns the columns that the models name, or all if one of them names none.
named_columns <- function(columns, models) {
  named <- lapply(models, function(model) {
    if (inherits(model, "formula")) {
      words <- all.vars(model[[length(model)]])
      return(if ("." %in% words) columns else intersect(words, columns))
    }
    pattern <- paste0("(^|[^\\w.-])\\Q", columns, "\\E($|[^\\w.-])")
    found <- vapply(pattern, grepl, NA, model, perl = TRUE, ignore.case = TRUE)
    if (any(found)) columns[found] else columns
  })
  unique(unlist(named))
}

# Returns the counts of a data frame's rows: the left side of the formula, or a
# column Freq, or else 1 for each.
row_counts <- function(data, model) {
  left <- left_side(model)
  if (is.null(left)) {
    return(if ("Freq" %in% names(data)) data$Freq else rep(1, nrow(data)))
  }
  counts <- eval(left, data, environment(model))
  if (!is.numeric(counts) || NCOL(counts) > 2) {
    stop(
      "the left side of a formula has the counts, or cbind(events, others); ",
      "for a logistic regression write \"logistic(Y ~ X)\"",
      call. = FALSE
    )
  }
  counts
}

cross_tabulate <- function(data, model, against) {
  counts <- row_counts(data, model)
  check_whole(counts, "counts")
  if (any(counts < 0)) {
    stop("counts cannot be negative", call. = FALSE)
  }
  counted <- all.vars(left_side(model))
  columns <- setdiff(names(data), c(counted, "Freq"))
  models <- Filter(Negate(is.null), list(model, against))
  models <- Filter(function(m) !identical(m, "saturated"), models)
  factors <- lapply(data[named_columns(columns, models)], factor)
  incomplete <- names(Filter(anyNA, factors))
  if (length(incomplete) > 0) {
    stop(incomplete[1], " has missing values; see na.omit()", call. = FALSE)
  }
  if (NCOL(counts) == 2) {
    factors <- lapply(factors, rep, times = 2)
    outcome <- gl(2, nrow(data), labels = c("yes", "no"))
    factors[[outcome_columns(model)[1]]] <- outcome
  }
  if (prod(vapply(factors, nlevels, 0)) > 1e6) {
    stop("the table has too many cells; name its variables", call. = FALSE)
  }
  tapply(as.numeric(counts), factors, sum, default = 0)
}

# The program has the last variable fastest, and R the first.
in_program_order <- function(x) as.vector(aperm(x))

from_program_order <- function(values, variables) {
  labels <- lapply(variables, `[[`, "labels")
  names(labels) <- vapply(variables, `[[`, "", "name")
  aperm(array(values, rev(unname(lengths(labels))), rev(labels)))
}

table_variables <- function(x) {
  lapply(seq_along(dim(x)), function(v) {
    name <- c(names(dimnames(x))[v], "")[1]
    labels <- dimnames(x)[[v]]
    if (is.null(labels)) {
      labels <- seq_len(dim(x)[v])
    }
    list(
      name = if (nzchar(name)) name else as.character(v),
      labels = I(paste(labels))
    )
  })
}
