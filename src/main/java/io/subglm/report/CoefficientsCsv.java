package io.subglm.report;

import io.subglm.model.Coefficient;
import io.subglm.model.Model;
import io.subglm.report.layout.Escape;
import io.subglm.report.layout.Figures;

/** coefficients.csv, with the column names of broom's tidy(). */
final class CoefficientsCsv {
  private CoefficientsCsv() {}

  static String of(Model model) {
    StringBuilder text =
        new StringBuilder(
            "term,estimate,std.error,statistic,p.value,conf.low,conf.high,subsampling.error\n");
    double critical = model.criticalValue(0.95);
    for (Coefficient coefficient : model.coefficients()) {
      text.append(Escape.spreadsheet(coefficient.name()));
      double estimate = coefficient.estimate();
      double error = coefficient.standardError();
      for (double value :
          new double[] {
            estimate,
            error,
            coefficient.statistic(),
            coefficient.pValue(),
            estimate - critical * error,
            estimate + critical * error,
            coefficient.subsamplingError()
          }) {
        text.append(',').append(Figures.exact(value));
      }
      text.append('\n');
    }
    return text.toString();
  }
}
