# R's side of selection.sh: Rscript selection.R drop1|cv FILE FORMULA. It prints its answers as lines
# of numbers. The file has a column 'fold', which gives cv.glmnet the folds that subglm is given.
words <- commandArgs(trailingOnly = TRUE)
claims <- data.table::fread(words[2], stringsAsFactors = TRUE)
formula <- as.formula(words[3])
if (words[1] == "drop1") {
  cat(drop1(glm(formula, poisson, claims), test = "LRT")$LRT[-1], sep = "\n")
} else {
  frame <- model.frame(formula, claims)
  x <- Matrix::sparse.model.matrix(formula, frame)[, -1]
  cv <- glmnet::cv.glmnet(x, model.response(frame), family = "poisson",
                          offset = model.offset(frame), foldid = claims$fold)
  cat(sprintf("%.12g %.12g %.12g", cv$lambda, cv$cvm, cv$cvsd), sep = "\n")
}
