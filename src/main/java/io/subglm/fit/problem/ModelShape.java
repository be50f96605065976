package io.subglm.fit.problem;

import io.subglm.design.frame.FrameReader;
import io.subglm.design.frame.ModelFrame;
import io.subglm.design.frame.Variable;
import io.subglm.formula.syntax.Limits;
import java.io.Serializable;

/** How large a model is, as far as the table's head shows it. */
public final class ModelShape implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The values that hold one row of the design. */
  public final int width;

  /** About d. Levels that come later are not in it. */
  public final double coefficients;

  final boolean hasSmooths;

  ModelShape(int width, double coefficients) {
    hasSmooths = false;
    this.width = width;
    this.coefficients = coefficients;
  }

  /** For a frame that has yet to learn its columns: as if each term gave one. */
  public ModelShape(ModelFrame frame) {
    this(1 + frame.terms().size(), 1 + frame.terms().size());
  }

  /** {@code head} has read the table's first batch. */
  public ModelShape(ModelFrame frame, FrameReader head) {
    int values = 1;
    double count = 1;
    for (int[] term : frame.terms()) {
      int numbers = 1;
      double cells = 1;
      for (int v : term) {
        Variable variable = frame.variables().get(v);
        if (variable.isFactor()) {
          cells *= Math.max(1, head.levels(v).size() - 1);
        } else {
          numbers = Math.min(numbers * variable.columnCount(), Limits.COEFFICIENTS);
        }
      }
      values += numbers;
      count += numbers * cells;
    }
    width = values;
    hasSmooths = !frame.smooths().isEmpty();
    Variable response = frame.variables().get(frame.response());
    coefficients =
        count
            * (response.isUnordered() ? Math.max(1, head.levels(frame.response()).size() - 1) : 1);
  }
}
