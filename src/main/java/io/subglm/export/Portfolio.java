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
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The rows that a tariff's scans read: those of the subset that all its models can price. */
final class Portfolio implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The coefficients of all models, with zero for an intercept, which no table holds. */
  final double[] beta;

  /** By absorbed and then random factor of the first model: the number of its levels. */
  final int[] absorbedLevels;

  /** How many of those are absorbed. */
  final int absorbedFactors;

  private final AbsorbedEffects effects;
  private final List<Part> parts = new ArrayList<>();
  private final ColumnList columns = new ColumnList();
  private final @Nullable RowChoice subset;
  private final long maxBadRows;

  /** What is needed of one model. */
  private static final class Part implements Serializable {
    private static final long serialVersionUID = 1L;

    final Design design;
    final Glm glm;
    final double[] beta;
    final int[] places;

    Part(Model model, Design design, ColumnList columns, Schema schema) {
      this.design = design;
      glm = model.glm();
      beta = model.beta();
      if (design.frame().hasIntercept()) {
        beta[0] = 0;
      }
      places = columns.placesOf(design.frame().columns(), schema);
    }
  }

  /**
   * The first model gives the exposure. {@code design} is that model's, with the response and the
   * weights where the table has them.
   */
  Portfolio(List<Model> models, Design design, Settings settings, Schema schema) {
    for (Model model : models) {
      parts.add(
          new Part(model, parts.isEmpty() ? design : model.design(false, false), columns, schema));
    }
    effects = models.get(0).effects().orElseGet(AbsorbedEffects::new);
    absorbedLevels = models.get(0).groups().levelCounts();
    absorbedFactors = design.frame().absorbed().size();
    beta = parts.stream().flatMapToDouble(part -> Arrays.stream(part.beta)).toArray();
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

  /** One model's view of a batch. */
  private static final class View {
    final Part part;
    final ModelFrame frame;
    final FrameReader reader;
    final FrameBatch usable;
    final RowBatch batch;
    final DesignBatch matrix;
    final Preconditioner plain;

    /** By row of the batch: its place among the usable rows, or −1 if the model has no price. */
    final int[] priced = new int[RowBatch.CAPACITY];

    View(Part part, RowTally tally) {
      this.part = part;
      frame = part.design.frame();
      reader = FrameReader.withLevels(frame, part.glm, tally, part.design.levels());
      usable = reader.rows();
      batch = new RowBatch(frame.columns());
      matrix = part.design.newBatch();
      plain = Preconditioner.plain(part.design);
    }

    void read(RowBatch scanned) {
      batch.show(scanned, part.places);
      reader.read(batch);
      Arrays.fill(priced, -1);
      for (int i = 0; i < usable.size; i++) {
        priced[usable.sourceRows[i]] = clearUnseen(i) ? -1 : i;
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
  }

  /** One task's view of the rows. */
  final class Reader {
    final RowTally tally = new RowTally(maxBadRows);

    /** Of the last batch, with their exposures. */
    final ScoredRows rows = new ScoredRows();

    /** All rows of the subset so far, whether they can be priced or not. */
    long chosen;

    /**
     * By row of {@link #rows} and absorbed factor: the level, from 0 within the factor, or −1 for a
     * new random one.
     */
    final int[][] absorbed = new int[RowBatch.CAPACITY][absorbedLevels.length];

    private final int[] numbers = new int[absorbedLevels.length];
    private final List<View> views = new ArrayList<>();
    private final UnaryOperator<RowBatch> filter =
        subset == null ? UnaryOperator.identity() : subset.newFilter(tally);
    private final double[] weights = new double[RowBatch.CAPACITY];
    private final double[] terms = new double[RowBatch.CAPACITY];

    Reader() {
      parts.forEach(
          part -> views.add(new View(part, views.isEmpty() ? tally : new RowTally(maxBadRows))));
    }

    void read(RowBatch batch) {
      RowBatch inSubset = filter.apply(batch);
      chosen += inSubset.size();
      views.forEach(view -> view.read(inSubset));
      View first = views.get(0);
      first.usable.copyWeights(weights);
      rows.size = 0;
      for (int i = 0; i < first.usable.size; i++) {
        int source = first.usable.sourceRows[i];
        double offset = 0;
        for (int o = 0; first.part.glm.link() == Link.LOG && o < first.frame.offsetCount(); o++) {
          offset += first.usable.numbers[first.frame.predictorCount() + o][i];
        }
        if (isPriced(source) && findAbsorbed(source, absorbed[rows.size])) {
          rows.source[rows.size] = source;
          rows.exposure[rows.size++] = weights[i] * Math.exp(offset);
        }
      }
    }

    private boolean isPriced(int source) {
      for (View view : views) {
        if (view.priced[source] < 0) {
          return false;
        }
      }
      return true;
    }

    /** Says if all the row's absorbed levels have effects, and fitted rows connect them. */
    private boolean findAbsorbed(int source, int[] levels) {
      boolean priced = true;
      for (int f = 0, first = 0; priced && f < levels.length; first += absorbedLevels[f++]) {
        numbers[f] = effects.find(f, views.get(0).reader.levelKeys().keys(f)[source]);
        levels[f] = numbers[f] == KeyIndex.ABSENT ? KeyIndex.ABSENT : numbers[f] - first;
        priced = numbers[f] != KeyIndex.ABSENT || f >= absorbedFactors;
        for (int earlier = 0; priced && f < absorbedFactors && earlier < f; earlier++) {
          priced = effects.areConnected(numbers[earlier], numbers[f]);
        }
      }
      return priced;
    }

    int levelOf(RatingFactor factor, int row) {
      View view = views.get(factor.model);
      return factor.placeOf(
          view.usable.codes[factor.first.variable][view.priced[rows.source[row]]]);
    }

    double valueOf(RatingFactor number, int row) {
      View view = views.get(number.model);
      int source = rows.source[row];
      return number.first.column == Dimension.NO_COLUMN
          ? view.usable.numbers[number.first.variable][view.priced[source]]
          : view.batch.numbers[number.first.column][source];
    }

    /** Writes the sum of the models' terms for each of the {@link #rows}. */
    void sumTerms(double[] sums) {
      Arrays.fill(sums, 0);
      for (View view : views) {
        view.part.design.fill(view.usable, view.plain, view.matrix);
        Arrays.fill(terms, 0);
        Products.addTimes(view.matrix, view.part.beta, terms);
        for (int i = 0; i < rows.size; i++) {
          sums[i] += terms[view.priced[rows.source[i]]];
        }
      }
    }
  }
}
