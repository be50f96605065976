package io.subglm.report;

import io.subglm.model.Coefficient;
import io.subglm.model.Model;
import io.subglm.report.layout.Escape;
import io.subglm.report.layout.Figures;

/** coefficients.csv, with the column names of broom's tidy(). */
final class CoefficientsCsv {
  static final String HEADER =
      "term,estimate,std.error,statistic,p.value,conf.low,conf.high,subsampling.error\n";

  private CoefficientsCsv() {}

  static String of(Model model) {
    StringBuilder text = new StringBuilder(HEADER);
    appendRows(text, model, "");
    return text.toString();
  }

  /** Each line begins with the prefix. */
  static void appendRows(StringBuilder text, Model model, String prefix) {
    double critical = model.criticalValue(0.95);
    for (Coefficient coefficient : model.coefficients()) {
      text.append(prefix).append(Escape.spreadsheet(coefficient.name()));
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
  }
}
