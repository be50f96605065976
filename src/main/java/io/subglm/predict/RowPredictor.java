package io.subglm.predict;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.subglm.error.InputException;
import io.subglm.model.Model;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.table.ColumnNames;
import io.subglm.table.RowBatch;
import io.subglm.table.RowOrigin;
import io.subglm.table.convert.ByteWords;
import io.subglm.table.convert.ColumnFiller;
import io.subglm.table.convert.DecimalMark;
import io.subglm.table.convert.Floats;
import io.subglm.table.convert.TextOptions;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** Scores single rows by the rules for a file's rows. One thread at a time may use it. */
public final class RowPredictor {
  private static final RowOrigin ORIGIN =
      new RowOrigin() {
        @Override
        public String relativeName() {
          return "";
        }

        @Override
        public String describe(long position) {
          return "the row";
        }
      };

  private final Predictor predictor;
  private final RowBatch batch;
  private final int classes;
  private final boolean binaryFloats;
  private final List<ColumnFiller> fillers = new ArrayList<>();

  public RowPredictor(Model model, PredictionPlan plan) {
    predictor = new Predictor(plan);
    classes = plan.labels().size();
    batch = new RowBatch(plan.columns());
    TextOptions options = new TextOptions(model.readingDefaults(), List.of());
    binaryFloats = model.settings().isOn(Option.BINARY_FLOATS);
    for (int j = 0; j < plan.columns().size(); j++) {
      fillers.add(new ColumnFiller(j, plan.columns().get(j), options));
      fillers.get(j).startFile(UTF_8, DecimalMark.PROBABLY_POINT, true);
    }
  }

  /** The plan whose outputs are the mean and its standard error. */
  public static PredictionPlan planOf(Model model) {
    return new PredictionPlan(
        model,
        Settings.empty().with(Option.SE_FIT, PredictionPlan.givesErrors(model)),
        column -> false);
  }

  /**
   * The linear predictor, the mean and its standard error; or for classes three NaN, and the
   * probabilities.
   */
  public double[] predict(Map<String, ?> row) {
    batch.begin(ORIGIN);
    batch.end(1, 0);
    for (ColumnFiller filler : fillers) {
      filler.begin(batch);
      put(filler, valueOf(row, filler.column().name()));
      filler.finish(batch);
    }
    try {
      long unconnected = predictor.tally().unconnected;
      double[][] outputs = predictor.predict(batch);
      if (predictor.tally().unconnected > unconnected) {
        throw new InputException(
            "the row has absorbed levels that no fitted rows connect, so nothing determines its prediction");
      }
      if (classes > 0) {
        return DoubleStream.concat(
                DoubleStream.of(Double.NaN, Double.NaN, Double.NaN),
                Arrays.stream(outputs, 1, 1 + classes).mapToDouble(output -> output[0]))
            .toArray();
      }
      return new double[] {
        predictor.linearPredictor(0), outputs[0][0], outputs.length > 1 ? outputs[1][0] : Double.NaN
      };
    } catch (InputException e) {
      // The advice at the end names flags, which a caller of the library does not have.
      throw new InputException(String.valueOf(e.getMessage()).replaceFirst(" \\(--.*", ""), e);
    }
  }

  private static @Nullable Object valueOf(Map<String, ?> row, String column) {
    if (row.containsKey(column)) {
      return row.get(column);
    }
    List<String> keys = new ArrayList<>(row.keySet());
    return row.get(keys.get(ColumnNames.indexOf(keys, column, "the row")));
  }

  /** As a reader of Parquet or ORC would give it. */
  private String textOf(Object value) {
    if (value instanceof Float) {
      float number = (Float) value;
      return Double.toString(binaryFloats ? number : Floats.widen(number));
    }
    return value instanceof BigDecimal ? ((BigDecimal) value).toPlainString() : value.toString();
  }

  private void put(ColumnFiller filler, @Nullable Object value) {
    if (value == null
        || (value instanceof Number && Double.isNaN(((Number) value).doubleValue()))) {
      filler.putMissing(batch, 0);
      return;
    }
    byte[] text = textOf(value).getBytes(UTF_8);
    byte[] padded = ByteWords.padded(text);
    if (!filler.put(padded, 0, text.length, batch, 0)) {
      filler.refuse(padded, 0, text.length, batch, 0);
    }
  }
}
