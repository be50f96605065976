package io.subglm.family;

import io.subglm.error.InputException;
import io.subglm.linalg.Vectors;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.settings.Words;
import java.util.stream.IntStream;

/**
 * What a {@link JointLikelihood} predicts for a row, as functions of its linear predictors, with
 * their slopes. An instance is for one thread, and reuses its arrays.
 */
public abstract class Outcomes {
  /** The values of --type. */
  public enum Type {
    /** The mean, or each class's probability. */
    RESPONSE,
    LINK,
    /** The mean of the count, before any zeros are added or cut off. */
    COUNT,
    /** As in pscl: the chance of an extra zero, or for a hurdle the mean over the count's mean. */
    ZERO,
    /** The chance of a count above zero. */
    POSITIVE;

    /** That of the options, which must suit the family. */
    public static Type of(Settings settings, Glm glm) {
      Type type = settings.choice(Option.TYPE, RESPONSE);
      if (type != RESPONSE && type != LINK && glm.zeroPart() == ZeroPart.NONE) {
        throw new InputException(
            "--type " + Words.of(type) + " needs a model with --zero-inflation or --hurdle");
      }
      return type;
    }
  }

  /** By outcome. */
  public final double[] values;

  /** By outcome and predictor. */
  public final double[][] slopes;

  /** The scale on which an outcome's interval is symmetric. */
  public final Link scale;

  Outcomes(int count, int predictors, Link scale) {
    values = new double[count];
    slopes = new double[count][predictors];
    this.scale = scale;
  }

  /** The family has been settled for its design. */
  public static Outcomes of(Glm glm, Type type) {
    int predictors = glm.likelihood().predictors();
    if (type == Type.LINK) {
      return new Linear(glm.family() == Family.MULTINOMIAL ? predictors : 1, predictors);
    } else if (glm.family() == Family.MULTINOMIAL) {
      return new Unordered(predictors);
    }
    return glm.family() == Family.ORDINAL
        ? new Ordered(predictors, glm.link())
        : new WithZeros(glm, type, predictors);
  }

  /** Fills the values and the slopes, for a row with these predictors. */
  public abstract void evaluate(double[] etas);

  /** The place of the largest value; of equals, the first. */
  public final int likeliest() {
    int best = 0;
    for (int c = 1; c < values.length; c++) {
      best = values[c] > values[best] ? c : best;
    }
    return best;
  }

  /** The first few predictors themselves. */
  private static final class Linear extends Outcomes {
    Linear(int count, int predictors) {
      super(count, predictors, Link.IDENTITY);
      IntStream.range(0, count).forEach(k -> slopes[k][k] = 1);
    }

    @Override
    public void evaluate(double[] etas) {
      System.arraycopy(etas, 0, values, 0, values.length);
    }
  }

  /** The probabilities of {@link Multinomial}: ∂p_c/∂η_k = p_c ([c = k] − p_k). */
  private static final class Unordered extends Outcomes {
    Unordered(int predictors) {
      super(predictors + 1, predictors, Link.LOGIT);
    }

    @Override
    public void evaluate(double[] etas) {
      double largest = 0;
      for (double eta : etas) {
        largest = Math.max(largest, eta);
      }
      for (int c = 0; c < values.length; c++) {
        values[c] = Math.exp((c == 0 ? 0 : etas[c - 1]) - largest);
      }
      double total = Vectors.sum(values, values.length);
      for (int c = 0; c < values.length; c++) {
        values[c] /= total;
      }
      for (int c = 0; c < values.length; c++) {
        for (int k = 0; k < etas.length; k++) {
          slopes[c][k] = values[c] * ((c == k + 1 ? 1 : 0) - values[k + 1]);
        }
      }
    }
  }

  /** Those of {@link Ordinal}. */
  private static final class Ordered extends Outcomes {
    private final Ordinal.Edges edges;

    Ordered(int predictors, Link link) {
      super(predictors + 1, predictors, Link.LOGIT);
      edges = new Ordinal.Edges(link);
    }

    @Override
    public void evaluate(double[] etas) {
      for (int c = 0; c < values.length; c++) {
        values[c] = edges.chance(edge(c, etas), edge(c - 1, etas));
        slopes[c][0] = edges.lower.slope - edges.upper.slope;
        if (c > 0 && c < etas.length) {
          slopes[c][c] = edges.upper.slope;
        }
        if (c > 1) {
          slopes[c][c - 1] = -edges.lower.slope;
        }
      }
    }

    private static double edge(int c, double[] etas) {
      return Ordinal.threshold(c, etas.length, c > 0 && c < etas.length ? etas[c] : 0) - etas[0];
    }
  }

  /** A product of μ or 1, of π or 1 − π or 1, and of a power of the count's chance 1 − f(0). */
  private static final class WithZeros extends Outcomes {
    private final Glm glm;
    private final Type type;
    private final Mean chance = new Mean();
    private Count atZero = new Count(0);

    WithZeros(Glm glm, Type type, int predictors) {
      super(1, predictors, isChance(glm, type) ? Link.LOGIT : Link.LOG);
      this.glm = glm;
      this.type = type;
    }

    private static boolean isChance(Glm glm, Type type) {
      return type == Type.POSITIVE || (type == Type.ZERO && glm.zeroPart() == ZeroPart.INFLATION);
    }

    @Override
    public void evaluate(double[] etas) {
      double root = glm.estimatesTheta() ? etas[CountsWithZeros.ROOT] : Math.sqrt(glm.alpha());
      atZero = atZero.root() == root ? atZero : new Count(root);
      atZero.evaluate(0, etas[CountsWithZeros.MEAN]);
      Link.LOGIT.invert(etas[CountsWithZeros.ZERO], chance);
      boolean hurdle = glm.zeroPart() == ZeroPart.HURDLE;
      boolean withMean = type == Type.RESPONSE || type == Type.COUNT;
      int ofAbove = type == Type.COUNT ? 0 : (type == Type.POSITIVE ? 1 : 0) - (hurdle ? 1 : 0);
      double above = -Math.expm1(atZero.logChance);
      double value = (withMean ? atZero.mean : 1) * Math.pow(above, ofAbove);
      double byZero = 0;
      if (type != Type.COUNT) {
        boolean own = hurdle || type == Type.ZERO;
        value *= own ? chance.value : chance.complement;
        byZero = own ? chance.complement : -chance.value;
      }
      double byLogZero = ofAbove == 0 ? 0 : -ofAbove * (1 - above) / above;
      values[0] = value;
      slopes[0][CountsWithZeros.MEAN] = value * ((withMean ? 1 : 0) + byLogZero * atZero.score);
      slopes[0][CountsWithZeros.ZERO] = value * byZero;
      if (glm.estimatesTheta()) {
        slopes[0][CountsWithZeros.ROOT] = value * byLogZero * atZero.rootScore;
      }
    }
  }
}
