library(testthat)
library(fiberlift)

test_check("fiberlift")
