package io.subglm.evaluate;

import io.subglm.evaluate.sums.Bins;
import io.subglm.evaluate.sums.Cell;
import io.subglm.evaluate.sums.Ranking;
import io.subglm.evaluate.sums.ScoredRows;
import io.subglm.family.Outcomes;
import io.subglm.linalg.Vectors;
import io.subglm.report.layout.Figures;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the rows show of a model of classes: its confusion table, and each class's calibration. */
public final class ClassSums implements Serializable {
  private static final long serialVersionUID = 1L;

  /** By class. With half as many in use, an AUC is bounded to about 0.001. */
  private static final int RANKS = 1 << 11;

  private static final int GROUPS = 10;

  public final List<String> labels;

  /** The weight of the rows, by their class and then by their likeliest. */
  final double[][] confusion;

  /**
   * By class, and then by its probability. Actual is the weight of the rows that have the class.
   */
  private final Bins[] byChance;

  private transient ScoredRows @Nullable [] pending;

  ClassSums(List<String> labels) {
    this.labels = new ArrayList<>(labels);
    confusion = new double[labels.size()][labels.size()];
    byChance = Stream.generate(() -> new Bins(RANKS)).limit(labels.size()).toArray(Bins[]::new);
  }

  void accept(int actual, double weight, Outcomes chances) {
    if (pending == null) {
      pending = Stream.generate(ScoredRows::new).limit(labels.size()).toArray(ScoredRows[]::new);
    }
    confusion[actual][chances.likeliest()] += weight;
    for (int c = 0; c < pending.length; c++) {
      ScoredRows rows = pending[c];
      int row = rows.size++;
      rows.numbers[row] = Scorer.rounded(chances.values[c]);
      rows.exposure[row] = weight;
      rows.actual[row] = c == actual ? weight : 0;
      rows.expected[row] = weight * chances.values[c];
    }
  }

  void endBatch() {
    for (int c = 0; pending != null && c < pending.length; c++) {
      byChance[c].add(pending[c].numbers, pending[c]);
      pending[c].size = 0;
    }
  }

  void combine(ClassSums other) {
    for (int c = 0; c < byChance.length; c++) {
      byChance[c].combine(other.byChance[c]);
      Vectors.addTo(confusion[c], 1, other.confusion[c], byChance.length);
    }
  }

  /** The sums of a class over all rows. */
  Cell totalOf(int c) {
    return Cell.totalOf(byChance[c].sorted());
  }

  /** Its rows in groups of equal weight, by rising probability. */
  List<Cell> calibrationOf(int c) {
    return new Ranking(byChance[c]).groups(GROUPS);
  }

  /**
   * The header, and for each class the rows that have it, are expected to, and are predicted so.
   */
  List<List<String>> table() {
    List<List<String>> cells = new ArrayList<>();
    cells.add(new ArrayList<>(List.of("Class", "Actual", "Expected", "A/E")));
    labels.forEach(label -> cells.get(0).add("as " + label));
    for (int c = 0; c < labels.size(); c++) {
      Cell total = totalOf(c);
      List<String> row =
          new ArrayList<>(
              List.of(
                  labels.get(c),
                  weight(total.actual),
                  Figures.significant(total.expected, 6),
                  Evaluation.ratio(total)));
      Arrays.stream(confusion[c]).forEach(value -> row.add(weight(value)));
      cells.add(row);
    }
    return cells;
  }

  private static String weight(double value) {
    return value == Math.rint(value) ? Figures.count((long) value) : Figures.significant(value, 6);
  }
}
