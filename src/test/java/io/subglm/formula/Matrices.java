package io.subglm.formula;

import static org.junit.jupiter.api.Assertions.assertTrue;

import io.subglm.design.encode.Design;
import io.subglm.design.encode.DesignBatch;
import io.subglm.design.encode.Preconditioner;
import io.subglm.design.frame.ColumnSurvey;
import io.subglm.design.frame.FrameBatch;
import io.subglm.design.frame.FrameReader;
import io.subglm.design.frame.Levels;
import io.subglm.design.frame.ModelFrame;
import io.subglm.design.frame.Variable;
import io.subglm.family.Glm;
import io.subglm.formula.syntax.Formula;
import io.subglm.formula.syntax.Schema;
import io.subglm.io.Table;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.table.Column;
import io.subglm.table.ColumnType;
import io.subglm.table.RowBatch;
import io.subglm.table.RowSource;
import io.subglm.table.RowTally;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;

/** Makes the design matrix of a small table, by the steps of a fit and without fitting. */
public final class Matrices {
  private static final Configuration CONF = new Configuration();
  private static final Glm GLM = Glm.of(Settings.empty().with(Option.FAMILY, "gaussian"));

  private final Table table;
  private final Schema schema;

  public Matrices(Path file) throws IOException {
    table = Table.open(CONF, Settings.empty().withInput(file.toString()), List.of());
    schema =
        new Schema() {
          @Override
          public List<String> columnNames() {
            return table.columnNames();
          }

          @Override
          public String resolve(String name) {
            return table.resolve(name);
          }

          @Override
          public ColumnType typeOf(String name, boolean usedAsText) {
            return table.typeOf(name, usedAsText);
          }
        };
  }

  /** The design after all surveys, with the levels of the usable rows. */
  public Design design(String formula, String subset) throws IOException {
    ModelFrame frame = ModelFrame.forFit(Formula.parse(formula), schema, GLM, "", subset);
    while (frame.survey().isPresent()) {
      ColumnSurvey survey = frame.survey().orElseThrow();
      scan(survey.columns(), survey::accept);
      frame = frame.after(survey.finish());
    }
    FrameReader reader = FrameReader.discovering(frame, GLM, new RowTally(0));
    scan(frame.columns(), reader::read);
    return new Design(reader.smooths().settled(), levelsOf(frame, reader));
  }

  /** The sorted levels that a reader has met. */
  static Map<String, List<String>> levelsOf(ModelFrame frame, FrameReader reader) {
    Map<String, List<String>> levels = new LinkedHashMap<>();
    for (int v = 0; v < frame.variables().size(); v++) {
      Variable variable = frame.variables().get(v);
      if (variable.isFactor()) {
        Levels seen = reader.levels(v);
        List<String> labels =
            IntStream.range(0, seen.size()).mapToObj(seen::label).collect(Collectors.toList());
        levels.put(variable.name(), Levels.sorted(variable, labels));
      }
    }
    return levels;
  }

  /** A fit's design as a saved model has it: for all rows, with what the fit has learnt. */
  Design saved(Design fitted) {
    Formula formula = Formula.parse(fitted.frame().formula().toString());
    return new Design(
        ModelFrame.saved(formula, schema, GLM, "", fitted.frame().learnt()), fitted.levels());
  }

  /** By the number of each usable row, from 1: the response, the offset and then the columns. */
  Map<Integer, double[]> rows(Design design) throws IOException {
    FrameReader reader =
        FrameReader.withLevels(design.frame(), GLM, new RowTally(0), design.levels());
    DesignBatch filled = design.newBatch();
    Map<Integer, double[]> rows = new TreeMap<>();
    int[] before = {0};
    scan(
        design.frame().columns(),
        batch -> {
          FrameBatch usable = reader.read(batch);
          design.fill(usable, Preconditioner.plain(design), filled);
          for (int i = 0; i < usable.size; i++) {
            rows.put(before[0] + usable.sourceRows[i] + 1, row(filled, i));
          }
          before[0] += batch.size();
        });
    return rows;
  }

  /** Also checks the order of slots that the products rely on. */
  static double[] row(DesignBatch rows, int i) {
    double[] row = new double[2 + rows.order];
    row[0] = rows.response[i];
    row[1] = rows.offset[i];
    for (int k = 0; k < rows.dense.length; k++) {
      row[2 + rows.denseColumns[k]] = rows.dense[k][i];
    }
    for (int s = 0; s < rows.sparseValues.length; s++) {
      int column = rows.sparseColumns[s][i];
      row[2 + column] += rows.sparseValues[s][i];
      assertTrue(s == 0 || column > rows.sparseColumns[s - 1][i]);
      assertTrue(
          Arrays.binarySearch(rows.denseColumns, column)
              == Arrays.binarySearch(rows.denseColumns, rows.sparseColumns[s][0]));
    }
    return row;
  }

  public void scan(List<Column> columns, Consumer<RowBatch> consumer) throws IOException {
    RowBatch batch = new RowBatch(columns);
    try (RowSource rows = table.rows(CONF, columns)) {
      while (rows.next(batch)) {
        consumer.accept(batch);
      }
    }
  }
}
