test_that("the twisted cubic has its three quadrics", {
  skip_without_program()
  cubic <- rbind(1, 0:3)
  moves <- markov(cubic)
  expect_equal(dim(moves), c(3, 4))
  expect_true(all(cubic %*% t(moves) == 0))
  expect_equal(dim(markov(diag(2))), c(0, 2))
})

test_that("the moves of a model are arrays in R's order", {
  skip_without_program()
  moves <- markov(~ B * A + C, levels = c(2, 3, 4))
  expect_equal(nrow(moves), choose(6, 2) * choose(4, 2))
  for (i in seq_len(nrow(moves))) {
    move <- array(moves[i, ], c(2, 3, 4))
    expect_true(all(apply(move, 1:2, sum) == 0, apply(move, 3, sum) == 0))
  }
  expect_equal(nrow(markov("[12][13][23]", 3)), 81)
  expect_error(markov("[12][13][23]", 3, max_moves = 80), "has 81 moves")
})
