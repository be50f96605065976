package io.subglm.evaluate.drift;

import io.subglm.report.layout.LevelPlot;
import io.subglm.report.layout.Page;
import io.subglm.report.layout.Svg;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** The report.html of a diff. */
final class DiffPage {
  /** A wider model has its largest shifts drawn. The table has all. */
  private static final int MOST_DRAWN = 96;

  private DiffPage() {}

  static String of(ModelDiff diff) {
    Page page = new Page("From " + diff.oldName + " to " + diff.newName);
    page.note(diff.oldName + ": " + diff.before.formula())
        .note(diff.newName + ": " + diff.now.formula());
    page.warnings("Limits exceeded", diff.limitsExceeded).warnings("Warnings", diff.warnings);
    Set<Shift> largest =
        diff.largestFirst().stream()
            .filter(one -> Double.isFinite(one.inErrors()))
            .limit(MOST_DRAWN)
            .collect(Collectors.toSet());
    List<Shift> drawn = diff.shifts.stream().filter(largest::contains).collect(Collectors.toList());
    if (!drawn.isEmpty()) {
      page.heading("Shifts")
          .note(
              "Each coefficient's change, in the new model's standard errors."
                  + (drawn.size() < diff.shifts.size()
                      ? " Only the " + drawn.size() + " largest that are known are drawn."
                      : ""));
      plot(drawn, diff.limit).panels().forEach(panel -> page.figure(panel, ""));
    }
    page.heading("What came and went").list(diff.changes());
    return page.heading("Coefficients").table(diff.table()).toString();
  }

  private static LevelPlot plot(List<Shift> drawn, Limit limit) {
    double[] values = drawn.stream().mapToDouble(Shift::inErrors).toArray();
    LevelPlot plot =
        new LevelPlot(
                "Shifts",
                "standard errors",
                drawn.stream().map(one -> one.name).collect(Collectors.toList()),
                false)
            .intervals(
                Arrays.stream(values).map(x -> Math.min(0, x)).toArray(),
                Arrays.stream(values).map(x -> Math.max(0, x)).toArray(),
                Svg.colour(0))
            .series("", values, Svg.colour(0), false);
    if (!limit.isSet()) {
      return plot.reference(0);
    }
    double[] beyond =
        Arrays.stream(values).map(x -> limit.isExceededBy(x) ? x : Double.NaN).toArray();
    return plot.reference(-limit.bound, limit.bound)
        .series(
            Arrays.stream(beyond).allMatch(Double::isNaN) ? "" : "beyond the dashed limit",
            beyond,
            Svg.colour(1),
            false);
  }
}
