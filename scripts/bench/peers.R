# The benchmark's jobs as an R user would write them.
library(data.table)
setDTthreads(0)
job <- commandArgs(TRUE)[1]
path <- commandArgs(TRUE)[2]

if (job == "regression") {
  answer <- coef(lm(log(f) ~ log(Re) + log(Cw), fread(path)))
} else if (job == "fit") {
  answer <- coef(minpack.lm::nlsLM(f ~ a * Re^b * Cw^c, fread(path), list(a = 0.3, b = -0.25, c = 0.1)))
} else {
  spaced <- function(low, high) exp(seq(log(low), log(high), length.out = 1000))
  rows <- CJ(Re = spaced(4e3, 1e8), eD = spaced(1e-6, 0.05))
  rows[, f := 0.25 / log10(eD / 3.7065 - 5.0452 / Re * log10(eD^1.1098 / 2.8257 + (7.149 / Re)^0.8981))^2]
  timed <- function() {
    unlink(path)
    system.time(fwrite(rows, path))[["elapsed"]]
  }
  answer <- median(replicate(if (length(commandArgs(TRUE)) > 2) 7 else 1, timed()))
}
cat(format(answer, digits = 17), "\n")
