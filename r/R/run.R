# Returns the path of the program, or "" if there is none.
find_program <- function() {
  named <- getOption("fiberlift.program", Sys.getenv("FIBERLIFT"))
  if (nzchar(named)) {
    return(unname(Sys.which(path.expand(named))))
  }
  # Desktop sessions of R often lack the folder of `go install` in their PATH.
  found <- Sys.which(c("fiberlift", path.expand("~/go/bin/fiberlift")))
  unname(c(found[nzchar(found)], "")[1])
}

# Runs one request, and returns the result as a list.
run_request <- function(request) {
  program <- find_program()
  if (!nzchar(program)) {
    stop(
      "the fiberlift program was not found; put it on the PATH, ",
      "or give its path as options(fiberlift.program = )",
      call. = FALSE
    )
  }
  files <- tempfile(c("request", "result", "messages"))
  on.exit(unlink(files))
  json <- jsonlite::toJSON(
    Filter(Negate(is.null), request),
    auto_unbox = TRUE, digits = NA
  )
  writeLines(enc2utf8(json), files[1], useBytes = TRUE)
  status <- system2(
    program, c("run", "-q", shQuote(files[1])),
    stdout = files[2], stderr = files[3]
  )
  if (status != 0) {
    lines <- readLines(files[3], encoding = "UTF-8", warn = FALSE)
    lines <- sub(paste0(files[1], ": "), "", lines, fixed = TRUE)
    lines <- c(sub("^fiberlift: ", "", lines), "the program was stopped")
    stop(lines[1], call. = FALSE)
  }
  result <- jsonlite::read_json(
    files[2],
    simplifyVector = TRUE, simplifyDataFrame = FALSE, bigint_as_char = TRUE
  )
  if (identical(result$trust, "conditional")) {
    warning(result$reason, call. = FALSE)
  }
  result
}

# Refuses what JSON would round, or the program would not take.
check_whole <- function(x, what) {
  whole <- is.numeric(x) && all(is.finite(x)) && all(x == round(x))
  if (!whole || any(abs(x) >= 1e15)) {
    stop(what, " must be whole numbers below 1e15, without NA", call. = FALSE)
  }
}
