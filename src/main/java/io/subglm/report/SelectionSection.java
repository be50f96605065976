package io.subglm.report;

import io.subglm.fit.inference.TermTest;
import io.subglm.model.Model;
import io.subglm.report.layout.Figures;
import io.subglm.report.layout.Page;
import java.util.ArrayList;
import java.util.List;

/** The part of a summary or a report that shows the tests of terms, or the choice of a penalty. */
final class SelectionSection {
  private SelectionSection() {}

  static void appendTests(StringBuilder text, Model model) {
    List<TermTest> tests = model.selection().tests;
    if (!tests.isEmpty()) {
      text.append('\n').append(titleOf(tests)).append(":\n");
      SummaryTable.appendAligned(text, cells(tests));
    }
  }

  static void addTests(Page page, Model model) {
    List<TermTest> tests = model.selection().tests;
    if (!tests.isEmpty()) {
      page.heading("Tests of terms")
          .table(cells(tests))
          .note(titleOf(tests) + ". A term that is part of an interaction is not tested.");
    }
  }

  private static String titleOf(List<TermTest> tests) {
    return tests.get(0).wald
        ? "Wald tests of each term, since the errors do not come from the likelihood"
        : "Likelihood-ratio tests of leaving out each term";
  }

  private static List<List<String>> cells(List<TermTest> tests) {
    List<List<String>> cells = new ArrayList<>();
    cells.add(List.of("", "Df", tests.get(0).wald ? "Wald" : "LRT", "p-value", ""));
    for (TermTest test : tests) {
      cells.add(
          List.of(
              SummaryTable.printable(test.term),
              Integer.toString(test.degreesOfFreedom),
              Figures.significant(test.statistic, 4),
              Figures.pValue(test.pValue),
              SummaryTable.stars(test.pValue)));
    }
    return cells;
  }
}
