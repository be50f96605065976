package io.subglm.evaluate;

import io.subglm.formula.syntax.Schema;
import io.subglm.model.Model;
import io.subglm.model.Product;
import io.subglm.model.Result;
import io.subglm.predict.PredictionSummary;
import io.subglm.settings.Settings;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the tasks need of anything that predicts a mean: a fitted model, or a product of two. */
interface Evaluated extends Serializable {
  static Evaluated of(Result saved, Settings settings, Schema schema, ColumnList columns) {
    return saved instanceof Product
        ? new EvaluatedProduct((Product) saved, settings, schema, columns)
        : new EvaluatedModel((Model) saved, settings, schema, columns, true);
  }

  Scorer newScorer();

  /** An empty summary for the tallies of its scorers. {@code saved} is what it was made of. */
  PredictionSummary newSummary(Result saved);

  /** The places of the predictors' columns, each with whether every value of it is a level. */
  Map<Integer, Boolean> predictorColumns();

  /** The names of the response and of any weights. */
  List<String> target();

  /** A column of the prior weights that the table lacks. */
  @Nullable String absentWeight();

  /** Whether a row's exposure is more than its weight. */
  boolean offsetIsExposure();

  boolean isBinomial();

  boolean hasPositiveMeans();
}
