package io.subglm.evaluate;

import io.subglm.design.frame.FrameBatch;
import io.subglm.error.InputException;
import io.subglm.family.RowDerivatives;
import io.subglm.formula.column.Expression;
import io.subglm.formula.function.Compiler;
import io.subglm.formula.function.Value;
import io.subglm.formula.learn.Learnt;
import io.subglm.formula.syntax.Formula;
import io.subglm.formula.syntax.Schema;
import io.subglm.formula.syntax.Syntax;
import io.subglm.model.Product;
import io.subglm.model.Result;
import io.subglm.predict.PredictionSummary;
import io.subglm.predict.ProductScoring;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.table.ColumnNames;
import io.subglm.table.RowBatch;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the tasks need of a product. Its weights and its exposure are those of the frequency. */
final class EvaluatedProduct implements Evaluated {
  private static final long serialVersionUID = 1L;

  private final EvaluatedModel frequency;
  private final EvaluatedModel severity;
  private final ProductScoring scoring;
  private final int[] places;
  private final RowExpression response;
  private final double scale;

  EvaluatedProduct(Product product, Settings settings, Schema schema, ColumnList columns) {
    frequency = new EvaluatedModel(product.frequency, settings, schema, columns, false);
    // The severity's weights are its numbers of claims, which a policy without any need not have.
    severity = EvaluatedModel.unweighted(product.severity, settings, schema, columns);
    scoring =
        new ProductScoring(
            product, settings.without(Option.TYPE).without(Option.SE_FIT).without(Option.INTERVAL));
    places = columns.placesOf(scoring.columns(), schema);
    scale = product.scale;
    Syntax written =
        schema.has(product.response)
            ? Formula.parse("y ~ 1").response().derive(Syntax.Kind.NAME, product.response)
            : Formula.parseExpression("the product's response", product.response);
    response = new RowExpression(written, Learnt.NOTHING, schema, columns);
    Compiler compiler = response.compiler();
    Value value = compiler.compile(response.syntax);
    RowExpression.checkNothingToLearn(written, "the product's response", compiler);
    if (!value.type.isNumeric()) {
      throw new InputException(
          "the product's response " + written + " is " + value.type.words() + ", and not a number");
    }
  }

  @Override
  public Scorer newScorer() {
    return new ProductScorer();
  }

  @Override
  public PredictionSummary newSummary(Result saved) {
    return new PredictionSummary((Product) saved, scoring, false);
  }

  @Override
  public Map<Integer, Boolean> predictorColumns() {
    Map<Integer, Boolean> found = frequency.predictorColumns();
    severity
        .predictorColumns()
        .forEach((place, levels) -> found.merge(place, levels, Boolean::logicalOr));
    return found;
  }

  @Override
  public List<String> target() {
    List<String> names = new ArrayList<>(List.of(ColumnNames.fold(response.syntax.toString())));
    names.addAll(frequency.target());
    return names;
  }

  @Override
  public @Nullable String absentWeight() {
    return frequency.absentWeight();
  }

  @Override
  public boolean offsetIsExposure() {
    return frequency.offsetIsExposure();
  }

  @Override
  public boolean isBinomial() {
    return false;
  }

  @Override
  public boolean hasPositiveMeans() {
    return frequency.hasPositiveMeans() && severity.hasPositiveMeans();
  }

  private final class ProductScorer extends Scorer {
    private final ProductScoring.Multiplier multiplier = scoring.scorer();
    private final RowBatch predictors = new RowBatch(scoring.columns());
    private final Expression responses = response.compiler().compile(response.syntax).numbers();
    private final RowDerivatives terms = new RowDerivatives();

    ProductScorer() {
      super(frequency);
      sums.tallies.add(multiplier.tally());
      // A product has no likelihood.
      sums.deviance = Double.NaN;
    }

    @Override
    void score(RowBatch batch, FrameBatch usable) {
      predictors.show(batch, places);
      double[] predicted = multiplier.predict(predictors)[0];
      double[] actual = responses.evaluate(batch);
      for (int i = 0; i < usable.size; i++) {
        int row = usable.sourceRows[i];
        if (!Double.isNaN(predicted[row]) && Double.isFinite(actual[row])) {
          // For a sum of N claims X: Var(N) E(X)² + E(N) Var(X).
          double claim = multiplier.meanOf(1, row);
          double variance =
              varianceOf(frequency, 0, row) * claim * claim
                  + multiplier.meanOf(0, row) * varianceOf(severity, 1, row);
          add(i, row, actual[row], predicted[row], scale * scale * variance);
        }
      }
    }

    private double varianceOf(EvaluatedModel model, int part, int row) {
      model.glm.evaluate(
          multiplier.meanOf(part, row), multiplier.linearPredictorOf(part, row), terms);
      return model.varianceOf(terms);
    }
  }
}
