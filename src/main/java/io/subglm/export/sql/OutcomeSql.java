package io.subglm.export.sql;

import io.subglm.design.encode.Design;
import io.subglm.family.Family;
import io.subglm.family.Glm;
import io.subglm.family.Link;
import io.subglm.family.Outcomes;
import io.subglm.family.ZeroPart;
import io.subglm.linalg.Vectors;
import io.subglm.model.Model;
import io.subglm.predict.Parameters;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The SQL for what a model with classes or a zero part predicts, from its linear predictors. */
final class OutcomeSql {
  /** This far beyond the outermost thresholds, the outermost class has most of the chance. */
  private static final double BEYOND = 5;

  /** They find a cut to the last bit. */
  private static final int BISECTIONS = 64;

  private final Model model;
  private final Design design;
  private final SqlDialect dialect;
  private final MathSql math;

  /** By equation, in parentheses. */
  private final List<String> etas;

  OutcomeSql(Model model, Design design, List<String> etas, SqlDialect dialect) {
    this.model = model;
    this.design = design;
    this.etas = etas;
    this.dialect = dialect;
    math = new MathSql(dialect);
  }

  /** One expression, or for classes a list of them with the names of predict's columns. */
  String of(Outcomes.Type type) {
    Glm glm = model.glm();
    if (type == Outcomes.Type.LINK) {
      return glm.family() == Family.MULTINOMIAL
          ? named(design.classes().subList(1, etas.size() + 1), etas)
          : etas.size() == 1 ? etas.get(0) : "(" + etas.get(0) + " + 0E0 * " + etas.get(1) + ")";
    } else if (!glm.family().hasClasses()) {
      return dialect.with(
          etas, names -> withZeros(type, "(" + names.get(0) + ")", "(" + names.get(1) + ")"));
    }
    List<String> classes = design.classes();
    List<String> chances =
        IntStream.range(0, classes.size())
            .mapToObj(
                c ->
                    dialect.with(
                        etas,
                        names ->
                            glm.family() == Family.ORDINAL
                                ? ordered(c, names.get(0))
                                : unordered(c, names)))
            .collect(Collectors.toList());
    return (glm.family() == Family.ORDINAL ? likeliestByCuts() : likeliest(withReference(etas)))
        + " AS "
        + dialect.name("prediction")
        + ",\n"
        + named(classes, chances);
  }

  private String named(List<String> classes, List<String> values) {
    return IntStream.range(0, classes.size())
        .mapToObj(c -> values.get(c) + " AS " + dialect.name("prediction_" + classes.get(c)))
        .collect(Collectors.joining(",\n"));
  }

  /** The reference's predictor is zero, and NULL where the others are. */
  private static List<String> withReference(List<String> others) {
    List<String> all = new ArrayList<>(List.of("(0E0 * " + others.get(0) + ")"));
    all.addAll(others);
    return all;
  }

  private String likeliest(List<String> keys) {
    return dialect.with(
        keys,
        names -> {
          Cases cases = new Cases("GREATEST(" + String.join(", ", names) + ")");
          for (int c = 0; c < names.size(); c++) {
            cases.when(names.get(c), dialect.literal(design.classes().get(c)));
          }
          return cases.end();
        });
  }

  /**
   * F is log-concave, so an ordinal model's likeliest class rises with η, at cuts that are found
   * here.
   */
  private String likeliestByCuts() {
    Parameters parameters = new Parameters(model, design, false);
    Outcomes outcomes = Outcomes.of(parameters.glm, Outcomes.Type.RESPONSE);
    List<String> classes = design.classes();
    double[] row =
        Vectors.joined(
            new double[1],
            Arrays.copyOfRange(parameters.beta, design.size(), parameters.beta.length));
    double[] thresholds = model.beta();
    return dialect.with(
        etas.get(0),
        eta -> {
          Cases cases = new Cases();
          double high = thresholds[0];
          for (int c = 0; c < classes.size() - 1; c++) {
            double low = thresholds[0] - BEYOND;
            high = thresholds[classes.size() - 2] + BEYOND;
            for (int halving = 0; halving < BISECTIONS; halving++) {
              double middle = (low + high) / 2;
              row[0] = middle + parameters.beta[0];
              outcomes.evaluate(row);
              low = outcomes.likeliest() <= c ? middle : low;
              high = outcomes.likeliest() <= c ? high : middle;
            }
            cases.when(eta + " < " + dialect.literal(high), dialect.literal(classes.get(c)));
          }
          return cases
              .when(
                  eta + " >= " + dialect.literal(high),
                  dialect.literal(classes.get(classes.size() - 1)))
              .end();
        });
  }

  /** 1 / Σ exp(η_k − η_c), in which an overflow only gives zero. */
  private String unordered(int c, List<String> names) {
    List<String> addends = new ArrayList<>(List.of("1E0"));
    for (int k = 0; k <= names.size(); k++) {
      if (k != c) {
        addends.add(
            math.exp(
                (k == 0 ? "0E0" : names.get(k - 1)) + (c == 0 ? "" : " - " + names.get(c - 1))));
      }
    }
    return "(1E0 / (" + String.join(" + ", addends) + "))";
  }

  private String ordered(int c, String eta) {
    double[] thresholds = model.beta();
    IntFunction<String> upTo =
        k ->
            LinkSql.mean(
                model.glm().link(),
                "(" + dialect.literal(thresholds[k]) + " - " + eta + ")",
                dialect);
    return "("
        + (c == design.classes().size() - 1 ? "1E0" : upTo.apply(c))
        + (c == 0 ? "" : " - " + upTo.apply(c - 1))
        + ")";
  }

  /** As in predict, each is NULL where either part is. */
  private String withZeros(Outcomes.Type type, String eta, String zeta) {
    boolean hurdle = model.glm().zeroPart() == ZeroPart.HURDLE;
    String mu = LinkSql.mean(Link.LOG, eta, dialect);
    String chance =
        LinkSql.mean(
            Link.LOGIT, hurdle || type == Outcomes.Type.ZERO ? zeta : "(-" + zeta + ")", dialect);
    String ratio = hurdle ? chance + " / NULLIF(" + above(mu) + ", 0E0)" : chance;
    switch (type) {
      case COUNT:
        return "(" + mu + " + 0E0 * " + zeta + ")";
      case ZERO:
        return "(" + ratio + " + 0E0 * " + eta + ")";
      case POSITIVE:
        return "(" + chance + (hurdle ? " + 0E0 * " + eta : " * " + above(mu)) + ")";
      default:
        return "(" + ratio + " * " + mu + ")";
    }
  }

  /** 1 − f(0). */
  private String above(String mu) {
    double alpha = model.glm().alpha();
    String logZero =
        alpha == 0
            ? "(-" + mu + ")"
            : "("
                + dialect.with("(" + dialect.literal(alpha) + " * " + mu + ")", NumberSql::log1p)
                + " / "
                + dialect.literal(-alpha)
                + ")";
    return "(0E0 - " + dialect.with(logZero, x -> NumberSql.expm1(x, math)) + ")";
  }
}
