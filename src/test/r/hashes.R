# hash() as docs/formulas.md defines it, on whole numbers of 64 bits held as four digits of 16.
# Run from the project's root: Rscript src/test/r/hashes.R
carried <- function(x) {
  for (k in 1:3) x[k + 1] <- x[k + 1] + x[k] %/% 65536
  x %% 65536
}
hex <- function(text) as.numeric(rev(strtoi(substring(text, 1 + 4 * 0:3, 4 + 4 * 0:3), 16L)))
times <- function(a, b) carried(sapply(1:4, function(k) sum(a[1:k] * b[k:1])))
bits <- function(x) as.vector(sapply(x, function(digit) digit %/% 2^(0:15) %% 2))
fold <- function(x, shift) colSums(matrix((bits(x) + c(bits(x)[-(1:shift)], rep(0, shift))) %% 2, 16) * 2^(0:15))

uniform <- function(key) {
  z <- carried(key + hex("9e3779b97f4a7c15"))
  z <- times(fold(z, 30), hex("bf58476d1ce4e5b9"))
  z <- times(fold(z, 27), hex("94d049bb133111eb"))
  sum(bits(fold(z, 31))[12:64] * 2^(-53:-1))
}
of_number <- function(x) uniform(colSums(matrix(as.integer(writeBin(x, raw(), endian = "little")), 2) * c(1, 256)))
of_text <- function(text) {
  key <- hex("cbf29ce484222325")
  for (byte in as.integer(charToRaw(enc2utf8(text)))) {
    key[1] <- bitwXor(key[1], byte)
    key <- times(key, hex("00000100000001b3"))
  }
  uniform(key)
}

day <- as.numeric(as.Date("2024-03-09"))
hashes <- c(
  "0" = of_number(0), "-0.0" = of_number(0), "1" = of_number(1), "TRUE" = of_number(1),
  "7" = of_number(7), "007" = of_number(7), "7.0" = of_number(7), "-2.5" = of_number(-2.5),
  "1e5" = of_number(1e5), "0.1" = of_number(0.1), "9007199254740991" = of_number(2^53 - 1),
  "9007199254740993" = of_text("9007199254740993"), "012345678901234567890.0" = of_text("12345678901234567890"),
  "2024-03-09" = of_number(day), "2024-03-09T12:00:00" = of_number(day + 0.5), "2024-03-09 12:00" = of_number(day + 0.5),
  "P-1001" = of_text("P-1001"), "p-1001" = of_text("p-1001")
)
labels <- c(names(hashes), "Z\u00fcrich", "Zu\u0308rich")
hashes <- c(hashes, rep(of_text("Z\u00fcrich"), 2))
writeLines(c("x,hash", paste0(enc2utf8(labels), ",", sprintf("%.17g", hashes))), "src/test/resources/r/hashes.csv", useBytes = TRUE)
