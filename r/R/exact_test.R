exact_test <- function(x, model = "independence", against = NULL,
                       statistic = c("g2", "x2", "probability"),
                       alternative = c("two.sided", "less", "greater"),
                       conf.level = 0.95, # nolint: object_name_linter.
                       zeros = NULL, design = NULL, steps = NULL, seed = NULL) {
  data_name <- deparse1(substitute(x))
  statistic <- match.arg(statistic)
  alternative <- match.arg(alternative)
  if (inherits(x, "formula")) {
    stop("the table or data frame comes first, and then the formula")
  }
  if (!is.null(design) && !missing(model)) {
    stop("give either a model or a design")
  }
  x <- as_counts(x, model, against, by_row = !is.null(design))
  request <- list(
    op = "exact-test",
    model = if (is.null(design)) model_text(model),
    against = model_text(against),
    design = design_rows(design, x),
    variables = table_variables(x),
    counts = I(in_program_order(x)),
    zeros = zero_positions(zeros, x),
    statistic = statistic,
    alternative = if (alternative != "two.sided") alternative,
    confidence = conf.level,
    steps = steps,
    # So that set.seed() decides, as it does for any simulation in R.
    seed = if (is.null(seed)) sample.int(.Machine$integer.max, 1) else seed,
    samples = 0
  )
  as_htest(run_request(request), data_name, alternative)
}

as_counts <- function(x, model, against, by_row) {
  if (is.data.frame(x) && by_row) {
    x <- array(row_counts(x, NULL), nrow(x), list(row = rownames(x)))
  } else if (is.data.frame(x)) {
    x <- cross_tabulate(x, model, against)
  } else if (inherits(x, "ftable")) {
    x <- as.table(x)
  }
  check_whole(x, "counts")
  unclass(as.array(x))
}

design_rows <- function(design, x) {
  if (is.null(design)) {
    return(NULL)
  }
  check_whole(design, "the entries of the design")
  if (!is.matrix(design) || ncol(design) != length(x)) {
    stop(
      "the design needs a column for each of the ", length(x), " counts; ",
      "transpose one that comes from model.matrix()",
      call. = FALSE
    )
  }
  unname(design[, in_program_order(array(seq_along(x), dim(x))), drop = FALSE])
}

zero_positions <- function(zeros, x) {
  if (is.null(zeros)) {
    return(NULL)
  }
  if (!is.logical(zeros) || anyNA(zeros) || length(zeros) != length(x)) {
    stop("zeros must be TRUE or FALSE for each cell", call. = FALSE)
  }
  I(which(in_program_order(array(zeros, dim(x)))))
}

as_htest <- function(result, data_name, alternative) {
  tested <- result$table
  symbols <- c(g2 = "G-squared", x2 = "X-squared", probability = "-2 log(cP)")
  symbols[["sufficient"]] <- if (alternative == "less") "-z" else "z"
  test <- list(
    statistic = stats::setNames(
      result$statistic, symbols[[result$statistic_name]]
    ),
    parameter = c(df = result$df),
    p.value = result$p_value,
    method = paste("Exact test of the model", tested$model),
    data.name = data_name,
    trust = result$trust,
    reason = result$reason,
    warnings = result$warnings,
    p.value.se = result$standard_error,
    p.value.bound = result$p_below,
    p.value.asymptotic = result$p_asymptotic,
    observed = from_program_order(tested$counts, tested$variables),
    expected = from_program_order(tested$fitted, tested$variables),
    residuals = from_program_order(tested$residuals, tested$variables),
    seed = result$seed
  )
  if (!is.null(tested[["against"]])) {
    test$method <- paste(test$method, "against", tested$against)
  }
  parameter <- result[["parameter"]]
  if (!is.null(parameter)) {
    test$estimate <- stats::setNames(
      as.numeric(parameter$estimate), parameter$name
    )
    test$conf.int <- structure(
      as.numeric(parameter$interval),
      conf.level = parameter$confidence
    )
    test$null.value <- stats::setNames(1, parameter$name)
    test$alternative <- alternative
  }
  structure(test, class = c("fiberlift_test", "htest"))
}

print.fiberlift_test <- function(x, ...) {
  labels <- dimnames(x$observed)
  levels <- vapply(labels, toString, "", width = 60)
  cat("\nTested: ", format(sum(x$observed), scientific = FALSE), sep = "")
  cat(" observations of\n")
  writeLines(sprintf("  %s: %s", names(labels), levels))
  NextMethod()
  error <- if (!is.null(x$p.value.bound)) {
    sprintf("Quote only that p < %.2g.", x$p.value.bound)
  } else if (x$p.value.se > 0) {
    sprintf("The p-value has the standard error %.2g.", x$p.value.se)
  }
  trust <- paste0("Trust: ", x$trust, ". ", x$reason)
  writeLines(strwrap(c(trust, error, x$warnings)))
  invisible(x)
}
