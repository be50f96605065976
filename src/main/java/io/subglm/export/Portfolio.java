package io.subglm.export;

import io.subglm.design.encode.Design;
import io.subglm.design.encode.DesignBatch;
import io.subglm.design.encode.Preconditioner;
import io.subglm.design.encode.Products;
import io.subglm.design.frame.FrameBatch;
import io.subglm.design.frame.FrameReader;
import io.subglm.design.frame.Levels;
import io.subglm.design.frame.ModelFrame;
import io.subglm.evaluate.ColumnList;
import io.subglm.evaluate.RowChoice;
import io.subglm.evaluate.sums.ScoredRows;
import io.subglm.family.Glm;
import io.subglm.family.Link;
import io.subglm.fit.keyed.AbsorbedEffects;
import io.subglm.fit.keyed.KeyIndex;
import io.subglm.formula.syntax.Schema;
import io.subglm.model.Model;
import io.subglm.report.effect.Dimension;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.table.Column;
import io.subglm.table.RowBatch;
import io.subglm.table.RowTally;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The rows that a tariff's scans read: those of the subset that the model can price. */
final class Portfolio implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The coefficients, with zero for the intercept, which no table holds. */
  final double[] beta;

  /** By absorbed factor: the number of its levels. */
  final int[] absorbedLevels;

  private final AbsorbedEffects effects;
  private final Design design;
  private final Glm glm;
  private final ColumnList columns = new ColumnList();
  private final int[] places;
  private final @Nullable RowChoice subset;
  private final long maxBadRows;

  /** {@code design} has the response and the weights where the table does. */
  Portfolio(Model model, Design design, Settings settings, Schema schema) {
    this.design = design;
    glm = model.glm();
    effects = model.effects().orElseGet(AbsorbedEffects::new);
    absorbedLevels = model.groups().absorbed.values().stream().mapToInt(Math::toIntExact).toArray();
    beta = model.beta().clone();
    if (design.frame().hasIntercept()) {
      beta[0] = 0;
    }
    places = columns.placesOf(design.frame().columns(), schema);
    String condition = settings.text(Option.SUBSET, "");
    subset =
        condition.isEmpty()
            ? null
            : new RowChoice(condition, design.frame().learnt(), schema, columns);
    maxBadRows = settings.count(Option.MAX_BAD_ROWS, 0, 0, RowTally.NO_LIMIT - 1);
  }

  List<Column> columns() {
    return columns.columns();
  }

  /** One task's view of the rows. */
  final class Reader {
    final RowTally tally = new RowTally(maxBadRows);

    /** Of the last batch, with their exposures. */
    final ScoredRows rows = new ScoredRows();

    /** All rows of the subset so far, whether they can be priced or not. */
    long chosen;

    /** By row of {@link #rows} and absorbed factor: the level, from 0 within the factor. */
    final int[][] absorbed = new int[RowBatch.CAPACITY][absorbedLevels.length];

    private final int[] numbers = new int[absorbedLevels.length];
    private final ModelFrame frame = design.frame();
    private final FrameReader reader = FrameReader.withLevels(frame, glm, tally, design.levels());
    private final FrameBatch usable = reader.rows();
    private final UnaryOperator<RowBatch> filter =
        subset == null ? UnaryOperator.identity() : subset.newFilter(tally);
    private final RowBatch view = new RowBatch(frame.columns());
    private final double[] weights = new double[RowBatch.CAPACITY];
    private final DesignBatch matrix = design.newBatch();
    private final Preconditioner plain = Preconditioner.plain(design);

    void read(RowBatch batch) {
      RowBatch inSubset = filter.apply(batch);
      chosen += inSubset.size();
      view.show(inSubset, places);
      reader.read(view);
      usable.copyWeights(weights);
      rows.size = 0;
      for (int i = 0; i < usable.size; i++) {
        double offset = 0;
        for (int o = 0; glm.link() == Link.LOG && o < frame.offsetCount(); o++) {
          offset += usable.numbers[frame.predictorCount() + o][i];
        }
        if (!clearUnseen(i) && findAbsorbed(i, absorbed[rows.size])) {
          rows.source[rows.size] = i;
          rows.exposure[rows.size++] = weights[i] * Math.exp(offset);
        }
      }
    }

    /** Says if the row has a level that the fit did not see, for which the design has no column. */
    private boolean clearUnseen(int i) {
      boolean unseen = false;
      for (int v = 0; v < frame.predictorCount(); v++) {
        if (usable.codes[v].length > 0 && usable.codes[v][i] == Levels.UNSEEN) {
          usable.codes[v][i] = 0;
          unseen = true;
        }
      }
      return unseen;
    }

    /** Says if all the row's absorbed levels have effects, and fitted rows connect them. */
    private boolean findAbsorbed(int i, int[] levels) {
      boolean priced = true;
      for (int f = 0, first = 0; priced && f < levels.length; first += absorbedLevels[f++]) {
        numbers[f] = effects.find(f, reader.levelKeys().keys(f)[usable.sourceRows[i]]);
        levels[f] = numbers[f] - first;
        priced = numbers[f] != KeyIndex.ABSENT;
        for (int earlier = 0; priced && earlier < f; earlier++) {
          priced = effects.areConnected(numbers[earlier], numbers[f]);
        }
      }
      return priced;
    }

    int levelOf(Dimension factor, int row) {
      return usable.codes[factor.variable][rows.source[row]];
    }

    double valueOf(Dimension number, int row) {
      int i = rows.source[row];
      return number.column == Dimension.NO_COLUMN
          ? usable.numbers[number.variable][i]
          : view.numbers[number.column][usable.sourceRows[i]];
    }

    /** Writes the sum of the model's terms, for a row at its {@link ScoredRows#source}. */
    void sumTerms(double[] sums) {
      design.fill(usable, plain, matrix);
      Arrays.fill(sums, 0);
      Products.addTimes(matrix, beta, sums);
    }
  }
}
