package io.subglm.formula.library;

import io.subglm.formula.function.Call;
import io.subglm.formula.function.Definition;
import io.subglm.formula.function.Takes;
import io.subglm.formula.function.Type;
import io.subglm.formula.function.Value;
import io.subglm.formula.learn.Learnt;
import io.subglm.formula.learn.Moments;
import io.subglm.formula.learn.Quantiles;
import io.subglm.formula.learn.Statistic;
import io.subglm.formula.syntax.Limits;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Summaries of a whole column, as in {@code I(x - mean(x))}. Once learnt, each is a constant. */
final class Summaries {
  private static final double[] QUARTILES = {0, 0.25, 0.5, 0.75, 1};

  static final List<Definition> DEFINITIONS =
      List.of(
          summary("mean", () -> new Moments(0), 1, 2),
          summary("min", Quantiles::new, 0, 1),
          summary("max", Quantiles::new, 1, 2),
          summary("range", Quantiles::new, 0, 2),
          summary("median", () -> new Quantiles(0.5), 2, 3),
          new Definition("sd", Summaries::deviation)
              .needs("x", Takes.NUMBERS)
              .takes("na.rm", Takes.FLAG),
          new Definition("quantile", Summaries::quantile)
              .needs("x", Takes.NUMBERS)
              .takes("probs", Takes.NUMBER_VECTOR)
              .takes("na.rm", Takes.FLAG));

  private Summaries() {}

  /** A function that gives the elements from {@code from} and before {@code to} of a statistic. */
  private static Definition summary(String name, Supplier<Statistic> statistic, int from, int to) {
    return new Definition(name, call -> learn(call, statistic.get(), from, to))
        .needs("x", Takes.NUMBERS)
        .thenByName()
        .takes("na.rm", Takes.FLAG);
  }

  private static Value learn(Call call, Statistic statistic, int from, int to) {
    String kind = call.get("x").type == Type.DATE ? Learnt.DATE : Learnt.VALUE;
    return call.learn("x", statistic, result -> Map.of(kind, Arrays.copyOfRange(result, from, to)));
  }

  private static Value deviation(Call call) {
    return call.learn(
        "x",
        new Moments(1),
        moments ->
            Map.of(
                Learnt.VALUE, new double[] {Math.sqrt(moments[2] / Math.max(1, moments[0] - 1))}));
  }

  private static Value quantile(Call call) {
    double[] probabilities = call.has("probs") ? call.finite("probs") : QUARTILES;
    if (probabilities.length > Limits.SPLINE_COLUMNS
        || Arrays.stream(probabilities)
            .anyMatch(probability -> probability < 0 || probability > 1)) {
      throw call.error(
          "probs", "'probs' must be at most " + Limits.SPLINE_COLUMNS + " numbers from 0 to 1");
    }
    return learn(call, new Quantiles(probabilities), 2, 2 + probabilities.length);
  }
}
