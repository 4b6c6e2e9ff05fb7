test_that("two-way tables agree with fisher.test", {
  skip_without_program()
  set.seed(1)
  for (alternative in rep(c("two.sided", "less", "greater"), 3)) {
    x <- matrix(rpois(4, 8) + 1, 2)
    expect_like_r(
      exact_test(
        x,
        statistic = "probability", alternative = alternative, conf.level = 0.9
      ),
      fisher.test(x, alternative = alternative, conf.level = 0.9)
    )
  }
  expect_equal(
    exact_test(mtcars, ~ cyl + gear, statistic = "probability")$p.value,
    fisher.test(mtcars$cyl, mtcars$gear)$p.value
  )
})

test_that("a common odds ratio agrees with mantelhaen.test", {
  skip_without_program()
  for (alternative in c("two.sided", "less", "greater")) {
    expect_like_r(
      exact_test(
        UCBAdmissions, ~ Admit * Dept + Gender * Dept,
        against = ~ .^2, statistic = "probability", alternative = alternative
      ),
      mantelhaen.test(UCBAdmissions, exact = TRUE, alternative = alternative)
    )
  }
})

test_that("symmetry of a 2 x 2 table agrees with binom.test", {
  skip_without_program()
  pairs <- matrix(c(20, 3, 11, 9), 2)
  expect_equal(
    exact_test(pairs, "symmetry")$p.value, binom.test(3, 14)$p.value
  )
})

test_that("a table and its data frame give the fit of loglin", {
  skip_without_program()
  fit <- loglin(HairEyeColor, list(1:2, 3), fit = TRUE, print = FALSE)
  for (x in list(HairEyeColor, as.data.frame(HairEyeColor))) {
    test <- exact_test(x, Freq ~ Hair * Eye + Sex, steps = 2e5, seed = 1)
    expect_s3_class(test, "htest")
    expect_equal(unname(c(test$statistic, test$parameter)), c(fit$lrt, fit$df))
    expect_equal(test$expected, unclass(fit$fit), tolerance = 1e-6)
  }
  expect_output(print(test), "Tested: 592 observations.*Trust: ")
})

test_that("a logistic regression has the deviance of glm", {
  skip_without_program()
  trial <- data.frame(dose = 1:4, dead = c(1, 2, 5, 5), alive = c(6, 4, 3, 1))
  fit <- glm(cbind(dead, alive) ~ dose, binomial, trial)
  test <- exact_test(trial, cbind(dead, alive) ~ dose)
  expect_equal(unname(test$statistic), deviance(fit), tolerance = 1e-6)
  slope <- exact_test(
    trial, cbind(dead, alive) ~ 1,
    against = cbind(dead, alive) ~ dose
  )
  expect_equal(unname(log(slope$estimate)), coef(fit)[[2]], tolerance = 0.1)
})

test_that("a design and structural zeros are in R's order of cells", {
  skip_without_program()
  x <- matrix(c(3, 0, 2, 5, 1, 4, 6, 2), 2)
  cells <- as.data.frame(as.table(x))
  design <- t(model.matrix(~ Var1 + Var2, cells))
  expect_equal(exact_test(x, design = design)$p.value, exact_test(x)$p.value)
  expect_equal(
    exact_test(cells, design = design)$p.value, exact_test(x)$p.value
  )
  expect_equal(exact_test(x, zeros = x == 0)$expected[2, 1], 0)
})

test_that("bad input is named", {
  expect_error(exact_test(matrix(c(1.5, 2, 3, 4), 2)), "whole numbers")
  expect_error(exact_test(airquality, ~ Ozone + Month), "Ozone has missing")
  expect_error(exact_test(iris, Species ~ Sepal.Width), "left side")
  skip_without_program()
  expect_error(exact_test(HairEyeColor, ~ Hair + Age), "Age")
})
