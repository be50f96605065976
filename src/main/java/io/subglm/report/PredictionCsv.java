package io.subglm.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.subglm.predict.PredictionFormat;
import io.subglm.report.layout.Escape;
import io.subglm.report.layout.Figures;
import io.subglm.table.RowBatch;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Predictions as CSV, beside the kept columns as they were read. */
public final class PredictionCsv implements PredictionFormat {
  private static final long serialVersionUID = 1L;

  private final List<String> names;
  private final int[] kept;

  /** See {@link io.subglm.predict.Scoring#labels}. */
  private final List<String> labels;

  /** The names are those of all columns of the file, and {@code kept} the batch's RAW columns. */
  public PredictionCsv(List<String> names, List<String> labels, int[] kept) {
    this.labels = labels.stream().map(Escape::csv).collect(Collectors.toList());
    this.names = new ArrayList<>(names);
    this.kept = kept;
  }

  @Override
  public String suffix() {
    return ".csv";
  }

  @Override
  public Part begin(OutputStream out) throws IOException {
    out.write(
        names.stream().map(Escape::csv).collect(Collectors.joining(",", "", "\n")).getBytes(UTF_8));
    return new Part() {
      @Override
      public void write(RowBatch batch, double[][] outputs) throws IOException {
        out.write(lines(batch, outputs).getBytes(UTF_8));
      }

      @Override
      public void close() {}
    };
  }

  private String lines(RowBatch batch, double[][] outputs) {
    StringBuilder text = new StringBuilder();
    for (int row = 0; row < batch.size(); row++) {
      for (int j : kept) {
        text.append(Escape.csv(batch.raw[j][row])).append(',');
      }
      for (int k = 0; k < outputs.length; k++) {
        double value = outputs[k][row];
        boolean labelled = k == 0 && !labels.isEmpty() && !Double.isNaN(value);
        text.append(k == 0 ? "" : ",")
            .append(labelled ? labels.get((int) value) : Figures.exact(value));
      }
      // Most readers would pass over a line with nothing on it.
      text.append(Double.isNaN(outputs[0][row]) && names.size() == 1 ? "\"\"\n" : "\n");
    }
    return text.toString();
  }
}
