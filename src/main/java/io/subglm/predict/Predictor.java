package io.subglm.predict;

import io.subglm.design.encode.DesignBatch;
import io.subglm.design.encode.Preconditioner;
import io.subglm.design.encode.Products;
import io.subglm.design.frame.FrameBatch;
import io.subglm.design.frame.FrameReader;
import io.subglm.design.frame.LevelKeys;
import io.subglm.design.frame.Levels;
import io.subglm.error.InputException;
import io.subglm.family.Link;
import io.subglm.family.Mean;
import io.subglm.family.Outcomes;
import io.subglm.fit.keyed.AbsorbedEffects;
import io.subglm.fit.keyed.KeyIndex;
import io.subglm.predict.PredictionPlan.Unseen;
import io.subglm.settings.Words;
import io.subglm.table.RowBatch;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Scores batch after batch, as R's predict.glm does. One thread at a time may use it. */
public final class Predictor implements Scoring.Scorer {
  /**
   * Rounding moves x'Vx by up to about 1e-15 of (Σ |x_j| se_j)². Below this share of that, it could
   * be a percent or more.
   */
  private static final double LEAST_VARIANCE = 1e-13;

  private final PredictionPlan plan;
  private final PredictionTally tally;
  private final FrameReader reader;
  private final Preconditioner preconditioner;
  private final DesignBatch rows;
  private final @Nullable HeldOut heldOut;
  private final Mean mean = new Mean();

  /** By usable row. */
  private final double[] etas = new double[RowBatch.CAPACITY];

  private final double[] variances = new double[RowBatch.CAPACITY];
  private final boolean[] unseen = new boolean[RowBatch.CAPACITY];

  private final boolean[] unconnected = new boolean[RowBatch.CAPACITY];

  /** By absorbed factor and usable row. */
  private final int[][] levels;

  /** By predictor and row of the batch that was read. The first is NaN where there are none. */
  final double[][] linearPredictors;

  private final @Nullable JointOutputs joint;

  private final double[][] outputs;

  public Predictor(PredictionPlan plan) {
    this(plan, new PredictionTally(plan.maxBadRows));
  }

  /** A predictor that shares its tally with others. */
  Predictor(PredictionPlan plan, PredictionTally tally) {
    this.plan = plan;
    this.tally = tally;
    reader =
        FrameReader.withLevels(plan.design.frame(), plan.glm, tally.rows, plan.design.levels());
    preconditioner = Preconditioner.plain(plan.design);
    rows = plan.design.newBatch();
    levels = new int[plan.design.frame().absorbed().size()][RowBatch.CAPACITY];
    heldOut = plan.heldOut == null ? null : new HeldOut(plan.heldOut, plan.glm, tally);
    joint = plan.glm.isJoint() ? new JointOutputs(plan) : null;
    linearPredictors = new double[joint == null ? 1 : joint.etas.length][RowBatch.CAPACITY];
    outputs = new double[plan.outputs().size()][RowBatch.CAPACITY];
  }

  @Override
  public PredictionTally tally() {
    return tally;
  }

  /** The numbers by {@link PredictionPlan#outputs} and row, until the next call. NaN is empty. */
  @Override
  public double[][] predict(RowBatch batch) {
    FrameBatch usable = reader.read(batch);
    markUnseen(batch, usable);
    plan.design.fill(usable, preconditioner, rows);
    if (joint != null) {
      joint.load(rows);
    } else {
      load(batch, usable);
    }
    if (plan.random != null) {
      plan.random.addTo(
          reader.levelKeys(),
          usable.sourceRows,
          rows,
          joint == null ? new double[][] {etas} : joint.etas,
          joint == null ? new double[][][] {{variances}} : joint.covariances());
    }
    Arrays.fill(linearPredictors[0], 0, batch.size(), Double.NaN);
    for (double[] output : outputs) {
      Arrays.fill(output, 0, batch.size(), Double.NaN);
    }
    for (int i = 0; i < rows.size; i++) {
      if (unconnected[i]) {
        tally.unconnected++;
      } else if (!unseen[i] || plan.unseen == Unseen.REFERENCE) {
        finish(i, usable.sourceRows[i]);
      }
    }
    if (heldOut != null) {
      heldOut.accept(batch, this);
    }
    return outputs;
  }

  private void load(RowBatch batch, FrameBatch usable) {
    System.arraycopy(rows.offset, 0, etas, 0, rows.size);
    Products.addTimes(rows, plan.parameters.beta, etas);
    if (plan.effects != null) {
      addEffects(plan.effects, batch, usable);
    }
    if (plan.needsErrors()) {
      Products.quadraticForms(rows, plan.parameters.covariance(), variances);
    }
  }

  /** η for a row of the last batch. */
  double linearPredictor(int row) {
    return linearPredictors[0][row];
  }

  /** Finds the rows with a level that the fit did not see, and gives them the reference level. */
  private void markUnseen(RowBatch batch, FrameBatch usable) {
    Arrays.fill(unseen, 0, usable.size, false);
    for (int v = 0; v < usable.codes.length; v++) {
      int[] codes = usable.codes[v];
      for (int i = 0; codes.length > 0 && i < usable.size; i++) {
        if (codes[i] == Levels.UNSEEN) {
          if (plan.unseen == Unseen.ERROR) {
            throw unseenLevel(batch, v, usable.sourceRows[i]);
          }
          tally.unseen += unseen[i] ? 0 : 1;
          unseen[i] = true;
          codes[i] = 0;
        }
      }
    }
  }

  /** A factor's first level stands in for those that have no effect. */
  private void addEffects(AbsorbedEffects effects, RowBatch batch, FrameBatch usable) {
    int reference = 0;
    for (int f = 0; f < levels.length; f++) {
      long[] groups = reader.levelKeys().keys(f);
      for (int i = 0; i < usable.size; i++) {
        int row = usable.sourceRows[i];
        int level = effects.find(f, groups[row]);
        if (level == KeyIndex.ABSENT) {
          if (plan.unseen == Unseen.ERROR) {
            throw new InputException(
                batch.origin().describe(batch.positions[row])
                    + ": the fit did not see, or dropped, the level '"
                    + LevelKeys.textOf(reader.levelKeys().label(f, row)).replaceAll("\\p{Cc}", " ")
                    + "' of "
                    + plan.design.frame().absorbed().get(f)
                    + " (--unseen empty or --unseen reference accepts such rows)");
          }
          tally.unseen += unseen[i] ? 0 : 1;
          unseen[i] = true;
          level = reference;
        }
        etas[i] += effects.value(level);
        levels[f][i] = level;
      }
      reference += plan.absorbedLevels[f];
    }
    for (int i = 0; i < usable.size && !effects.partitions.isEmpty(); i++) {
      unconnected[i] = !unseen[i] && !areConnected(effects, i);
    }
  }

  private boolean areConnected(AbsorbedEffects effects, int i) {
    for (int later = 1; later < levels.length; later++) {
      for (int earlier = 0; earlier < later; earlier++) {
        if (!effects.areConnected(levels[earlier][i], levels[later][i])) {
          return false;
        }
      }
    }
    return true;
  }

  private InputException unseenLevel(RowBatch batch, int variable, int row) {
    String level = reader.levelAt(variable, row);
    return new InputException(
        batch.origin().describe(batch.positions[row])
            + ": the fit did not see the level '"
            + level.replaceAll("\\p{Cc}", " ")
            + "' of "
            + plan.design.frame().variables().get(variable).name()
            + Words.nearest(level, plan.design.levelsOf(variable))
                .filter(level::equalsIgnoreCase)
                .map(near -> ", only '" + near + "'")
                .orElse("")
            + " (--unseen empty or --unseen reference accepts such rows)");
  }

  private void finish(int i, int row) {
    if (joint == null) {
      finishMean(i, row);
    } else if (joint.write(i, outputs, row, tally)) {
      tally.predicted++;
      for (int k = 0; k < linearPredictors.length; k++) {
        linearPredictors[k][row] = joint.etas[k][i];
      }
    } else {
      tally.undefined++;
    }
  }

  private void finishMean(int i, int row) {
    Link link = plan.type == Outcomes.Type.LINK ? Link.IDENTITY : plan.glm.link();
    double eta = etas[i];
    link.invert(eta, mean);
    if (!Double.isFinite(mean.value)) {
      tally.undefined++;
      return;
    }
    tally.predicted++;
    tally.outOfRange += plan.type == Outcomes.Type.RESPONSE && !plan.glm.admits(mean.value) ? 1 : 0;
    linearPredictors[0][row] = eta;
    int output = 0;
    outputs[output++][row] = mean.value;
    double error = plan.needsErrors() ? errorOf(i) : Double.NaN;
    if (plan.withError) {
      // The delta method.
      outputs[output++][row] = error * Math.abs(mean.slope);
    }
    if (plan.withInterval) {
      double from = bound(link, eta, eta - plan.criticalValue * error);
      double to = bound(link, eta, eta + plan.criticalValue * error);
      outputs[output++][row] = Math.min(from, to);
      outputs[output][row] = Math.max(from, to);
    }
  }

  /** The standard error of η; NaN where a coefficient lacks one, or rounding has swamped it. */
  private double errorOf(int i) {
    double error = standardError(variances[i], reach(rows, i, plan.parameters.errors, 0));
    tally.withoutError += Double.isNaN(error) ? 1 : 0;
    return error;
  }

  /** The root of x'Vx, given Σ |x_j| se_j; NaN where rounding has swamped it. */
  public static double standardError(double variance, double most) {
    return variance >= LEAST_VARIANCE * most * most ? Math.sqrt(variance) : Double.NaN;
  }

  /** Σ |x_j| se_j for a row, where column j has the error at j + {@code shift}. */
  static double reach(DesignBatch rows, int i, double[] errors, int shift) {
    double most = 0;
    for (int k = 0; k < rows.dense.length; k++) {
      most += reach(rows.dense[k][i], errors[rows.denseColumns[k] + shift]);
    }
    for (int s = 0; s < rows.sparseValues.length; s++) {
      most += reach(rows.sparseValues[s][i], errors[rows.sparseColumns[s][i] + shift]);
    }
    return most;
  }

  private static double reach(double value, double error) {
    return value == 0 ? 0 : Math.abs(value) * error;
  }

  /** The mean at an end of an interval, or its limit where a power link's domain stops first. */
  private double bound(Link link, double eta, double end) {
    boolean power = link == Link.INVERSE || link == Link.INVERSE_SQUARED || link == Link.SQRT;
    if (power && end * eta <= 0) {
      return link == Link.SQRT ? 0 : Math.copySign(Double.POSITIVE_INFINITY, eta);
    }
    link.invert(end, mean);
    return mean.value;
  }
}
