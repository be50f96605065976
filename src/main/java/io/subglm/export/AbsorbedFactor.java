package io.subglm.export;

import io.subglm.design.frame.EffectFactors;
import io.subglm.design.frame.ModelFrame;
import io.subglm.error.InputException;
import io.subglm.fit.keyed.AbsorbedEffects;
import io.subglm.formula.syntax.KeyedFactor;
import io.subglm.formula.syntax.Syntax;
import io.subglm.model.Model;
import java.util.ArrayList;
import java.util.List;

/** An absorbed or a random factor, with the values and the effect of each of its levels. */
public final class AbsorbedFactor {
  public final String name;

  /** The variables whose values together name a level. */
  public final List<Syntax> variables;

  /** By level and variable. A number has all its digits. */
  public final List<List<String>> levels = new ArrayList<>();

  /** The sign between a level's values. */
  public final String joiner;

  /** Whether a level without an effect has the effect 0, and so a price. */
  public final boolean random;

  /** The linear predictor that it is a part of. */
  public final int predictor;

  private final AbsorbedEffects effects;

  /** The number of its first level among all factors'. */
  private final int first;

  private AbsorbedFactor(ModelFrame frame, int factor, AbsorbedEffects effects, int first) {
    KeyedFactor grouping = frame.groupings().get(EffectFactors.groupingOf(frame, factor));
    predictor = EffectFactors.predictorOf(frame, factor);
    random = factor >= frame.absorbed().size();
    joiner = grouping.joiner;
    name = grouping.toString();
    variables = grouping.parts();
    this.effects = effects;
    this.first = first;
  }

  /** Those of a model, which may be none. {@code labels} are the levels of its effects.csv. */
  public static List<AbsorbedFactor> allOf(Model model, List<String> labels) {
    ModelFrame frame = model.design(false, false).frame();
    List<AbsorbedFactor> factors = new ArrayList<>();
    int number = 0;
    for (long count : model.groups().levelCounts()) {
      AbsorbedEffects effects =
          model
              .effects()
              .orElseThrow(
                  () ->
                      new InputException(
                          "a model with absorbed or random effects is exported only from its folder, which must hold its effects.csv"));
      AbsorbedFactor factor = new AbsorbedFactor(frame, factors.size(), effects, number);
      LevelValues values = new LevelValues(frame, factors.size());
      for (long end = number + count; number < end; number++) {
        factor.levels.add(values.of(labels.get(number), effects.key(number)));
      }
      factors.add(factor);
    }
    return factors;
  }

  public double effect(int level) {
    return effects.value(first + level);
  }

  /** The number of the model's pairs of factors that fall into unconnected parts. */
  public int partitions() {
    return effects.partitions.size();
  }

  /** The level's part in one such pair, from 1; zero where this factor is not of the pair. */
  public int part(int partition, int level) {
    return effects.partitions.get(partition)[first + level];
  }
}
