skip_without_program <- function() {
  testthat::skip_if(
    !nzchar(fiberlift:::find_program()),
    "the fiberlift program is not installed"
  )
}

# R finds its estimates and bounds to about four digits.
expect_like_r <- function(ours, theirs) {
  testthat::expect_equal(ours$p.value / theirs$p.value, 1, tolerance = 1e-6)
  testthat::expect_equal(
    unname(c(ours$estimate, ours$conf.int)),
    unname(c(theirs$estimate, theirs$conf.int)),
    tolerance = 5e-3
  )
}
