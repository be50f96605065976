package io.subglm.margins;

import io.subglm.design.encode.Coefficients;
import io.subglm.design.encode.Design;
import io.subglm.design.encode.DesignBatch;
import io.subglm.design.encode.Preconditioner;
import io.subglm.design.encode.Predictors;
import io.subglm.design.frame.FrameBatch;
import io.subglm.design.frame.ModelFrame;
import io.subglm.design.frame.Variable;
import io.subglm.formula.column.Expression;
import io.subglm.formula.function.Value;
import io.subglm.linalg.Vectors;
import io.subglm.model.Model;
import io.subglm.table.RowBatch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * A numeric column's effect, ∂μ/∂c = ψ'(η) ∂η/∂c, whose gradient by β is ψ''(η) (∂η/∂c) x + ψ'(η)
 * ∂x/∂c. The derivatives are exact, so no step has to suit the column's units.
 */
final class Slope implements MarginTerm {
  private static final long serialVersionUID = 1L;

  private final String name;
  private final int column;
  private final int[] users;

  /** By user that is a basis: the design in which that basis is differentiated. */
  private final Map<Integer, Design> differentiated = new HashMap<>();

  /** {@code users} are the predictors and offsets that move with the column. */
  Slope(Model model, ModelFrame frame, int column, int[] users) {
    name = frame.columns().get(column).name();
    this.column = column;
    this.users = users;
    for (int v : users) {
      if (frame.variables().get(frame.ownerOf(v)).isExpanded()) {
        differentiated.put(v, model.designOf(frame.differentiated(v)));
      }
    }
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public List<String> levels() {
    return List.of();
  }

  @Override
  public String whyUndefined() {
    return "in some row the mean or its slope is not finite, as that of sqrt(x) is at 0";
  }

  @Override
  public Consumer<Sum[]> adder(Rows rows) {
    ModelFrame frame = rows.design.frame();
    List<Predictor> predictors = new ArrayList<>();
    List<Expression> offsets = new ArrayList<>();
    for (int v : users) {
      Variable variable = frame.variables().get(v);
      Value value = variable.compile(frame.compiler());
      if (v < frame.predictorCount()) {
        predictors.add(new Predictor(rows, v, value.heldSlope(column)));
      } else {
        offsets.add(value.slope(column));
      }
    }
    double[][] ofEtas = new double[rows.observed.slopes[0].length][RowBatch.CAPACITY];
    return sums -> {
      int size = rows.size();
      Arrays.stream(ofEtas).forEach(ofEta -> Arrays.fill(ofEta, 0));
      offsets.forEach(slope -> Vectors.addTo(ofEtas[0], 1, slope.evaluate(rows.columns), size));
      predictors.forEach(predictor -> predictor.addTo(ofEtas, sums));
      for (int q = 0; q < sums.length; q++) {
        for (int k = 0; k < ofEtas.length; k++) {
          sums[q].value += Vectors.dot(rows.observed.slopes[q][k], ofEtas[k], size);
        }
      }
      rows.observed.addBends(ofEtas, sums);
    };
  }

  /**
   * One predictor's part of ∂x/∂c. A column of the design is a product with the predictor in it
   * once, so its derivative is that product with the predictor's derivative in its place.
   */
  private final class Predictor {
    private final Rows rows;
    private final int variable;
    private final Expression innerSlope;
    private final Design design;
    private final Preconditioner plain;
    private final DesignBatch matrix;

    /** The coefficients whose columns have the predictor, and β with zeros for the others. */
    private final int[] own;

    private final double[] ownBeta;
    private final double[] work = new double[RowBatch.CAPACITY];

    Predictor(Rows rows, int variable, Expression innerSlope) {
      this.rows = rows;
      this.variable = variable;
      this.innerSlope = innerSlope;
      design = differentiated.getOrDefault(variable, rows.design);
      plain = Preconditioner.plain(design);
      matrix = isBasis() ? design.newBatch() : rows.varied.matrix;
      Coefficients layout = new Coefficients(design, rows.glm);
      own =
          IntStream.range(0, layout.size())
              .filter(j -> !layout.isIntercept(j))
              .filter(
                  j ->
                      design
                          .partsOf(layout.columnOf(j))
                          .containsKey(design.frame().ownerOf(variable)))
              .toArray();
      ownBeta = new double[rows.beta.length];
      Arrays.stream(own).forEach(j -> ownBeta[j] = rows.beta[j]);
    }

    private boolean isBasis() {
      return differentiated.containsKey(variable);
    }

    /** Adds its part of ∂η/∂c for each row, and of Σ w ψ'(η) ∂x/∂c. */
    void addTo(double[][] ofEtas, Sum[] sums) {
      FrameBatch variables = rows.variables();
      if (!isBasis()) {
        Arrays.fill(work, 1);
        variables.numbers[variable] = work;
      }
      design.fill(variables, plain, matrix);
      double[] inner = innerSlope.evaluate(rows.columns);
      Predictors predictors = rows.observed.predictors;
      for (int k = 0; k < ofEtas.length; k++) {
        Arrays.fill(work, 0);
        predictors.addTimes(k, matrix, ownBeta, work);
        for (int i = 0; i < rows.size(); i++) {
          ofEtas[k][i] += inner[i] * work[i];
        }
      }
      double[] all = rows.varied.gradients[0];
      for (int q = 0; q < sums.length; q++) {
        Arrays.fill(all, 0);
        predictors.addWeightedSum(matrix, inner, rows.observed.slopes[q], all);
        for (int j : own) {
          sums[q].gradient[j] += all[j];
        }
      }
    }
  }
}
