package io.subglm.predict;

import io.subglm.design.encode.Design;
import io.subglm.design.encode.DesignBatch;
import io.subglm.design.encode.Preconditioner;
import io.subglm.design.frame.FrameBatch;
import io.subglm.design.frame.FrameReader;
import io.subglm.error.InputException;
import io.subglm.model.Coefficient;
import io.subglm.model.Model;
import io.subglm.model.Result;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.table.Column;
import io.subglm.table.RowBatch;
import io.subglm.table.RowTally;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * {@code --type rows} and {@code --type matrix}: beside each row's linear predictor, what the model
 * reads of that row. Another program then needs none of the formula's functions.
 */
public final class DesignScoring implements Scoring {
  private static final String ROWS = "rows";
  private static final String MATRIX = "matrix";

  /** The places of the outputs that follow the plan's own. */
  private static final int OFFSET = 0;

  private static final int RESPONSE = 1;
  private static final int WEIGHT = 2;
  private static final int FIRST_COLUMN = 3;

  private final PredictionPlan plan;
  private final List<String> added = new ArrayList<>(List.of("(offset)", "(response)", "(weight)"));

  private DesignScoring(PredictionPlan plan, boolean withMatrix) {
    this.plan = plan;
    for (int j = 0; withMatrix && j < plan.design.size(); j++) {
      added.add(termOf(plan.design, j) + ":" + plan.design.names().get(j));
    }
  }

  private static boolean isAskedFor(Settings flags) {
    return Set.of(ROWS, MATRIX).contains(flags.text(Option.TYPE, ""));
  }

  /** The settings from which to make the plan. */
  public static Settings forPlan(Settings flags) {
    return isAskedFor(flags) ? flags.with(Option.TYPE, "link") : flags;
  }

  /** The scoring of a saved result, with the further outputs if the flags ask for them. */
  public static Scoring around(Scoring scoring, Result saved, Settings flags) {
    if (!isAskedFor(flags)) {
      return scoring;
    }
    if (!(scoring instanceof PredictionPlan && hasOnePredictor((PredictionPlan) scoring, saved))) {
      throw new InputException(
          "--type rows and --type matrix take one model with one linear predictor, and so no product, no folder of --by, no classes and no zero part");
    }
    return new DesignScoring((PredictionPlan) scoring, flags.text(Option.TYPE, "").equals(MATRIX));
  }

  private static boolean hasOnePredictor(PredictionPlan plan, Result saved) {
    return ((Model) saved)
        .coefficients().stream()
            .map(Coefficient::name)
            .collect(Collectors.toList())
            .equals(plan.design.names());
  }

  /** As the attribute "assign" of R's model.matrix. The smooths follow the other terms. */
  private static int termOf(Design design, int column) {
    List<int[]> plain = design.frame().plainTerms();
    if (column >= design.plainSize()) {
      return plain.size()
          + (int) design.penalised().stream().filter(term -> term.first <= column).count();
    }
    int[] variables = design.partsOf(column).keySet().stream().mapToInt(v -> v).sorted().toArray();
    for (int t = 0; t < plain.size(); t++) {
      if (Arrays.equals(plain.get(t), variables)) {
        return t + 1;
      }
    }
    return 0;
  }

  @Override
  public List<Column> columns() {
    return plan.columns();
  }

  @Override
  public List<String> outputs() {
    List<String> names = new ArrayList<>(plan.outputs());
    names.addAll(added);
    return names;
  }

  @Override
  public Scoring.Scorer scorer() {
    return new RowWriter();
  }

  /** A row without a prediction gets no other number. */
  private final class RowWriter implements Scoring.Scorer {
    private final Scoring.Scorer predictor = plan.scorer();
    private final FrameReader predictors = readerOf(plan.design);
    private final @Nullable FrameReader responses =
        plan.heldOut == null ? null : readerOf(plan.heldOut);
    private final Preconditioner plain = Preconditioner.plain(plan.design);
    private final DesignBatch rows = plan.design.newBatch();
    private final @Nullable DesignBatch matrix =
        added.size() > FIRST_COLUMN ? rows.denseView() : null;
    private final double[] usable = new double[RowBatch.CAPACITY];
    private final double[][] values = new double[added.size()][RowBatch.CAPACITY];

    /** The predictor has counted the faults. */
    private FrameReader readerOf(Design design) {
      return FrameReader.withLevels(
          design.frame(), plan.glm, new RowTally(RowTally.NO_LIMIT), design.levels());
    }

    @Override
    public double[][] predict(RowBatch batch) {
      double[][] own = predictor.predict(batch);
      Arrays.stream(values).forEach(output -> Arrays.fill(output, Double.NaN));
      FrameBatch read = predictors.read(batch);
      for (int[] codes : read.codes) {
        // A level that the fit did not see has a prediction only as the reference.
        Arrays.setAll(codes, i -> Math.max(codes[i], 0));
      }
      plan.design.fill(read, plain, rows);
      scatter(rows.offset, read, own[0], OFFSET);
      if (matrix != null) {
        rows.spreadInto(matrix);
        for (int j = 0; j < matrix.dense.length; j++) {
          scatter(matrix.dense[j], read, own[0], FIRST_COLUMN + j);
        }
      }
      if (responses != null) {
        FrameBatch whole = responses.read(batch);
        whole.copyResponse(usable);
        scatter(usable, whole, own[0], RESPONSE);
        if (plan.absentWeight == null) {
          whole.copyWeights(usable);
          scatter(usable, whole, own[0], WEIGHT);
        }
      }
      double[][] all = Arrays.copyOf(own, own.length + values.length);
      System.arraycopy(values, 0, all, own.length, values.length);
      return all;
    }

    private void scatter(double[] byUsableRow, FrameBatch read, double[] etas, int output) {
      for (int i = 0; i < read.size; i++) {
        if (!Double.isNaN(etas[read.sourceRows[i]])) {
          values[output][read.sourceRows[i]] = byUsableRow[i];
        }
      }
    }

    @Override
    public PredictionTally tally() {
      return predictor.tally();
    }
  }
}
