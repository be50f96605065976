package io.subglm.formula;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.subglm.design.encode.Design;
import io.subglm.design.encode.DesignBatch;
import io.subglm.design.encode.Preconditioner;
import io.subglm.design.encode.Products;
import io.subglm.design.frame.FrameBatch;
import io.subglm.design.frame.FrameReader;
import io.subglm.design.frame.Lesson;
import io.subglm.design.frame.Levels;
import io.subglm.design.frame.ModelFrame;
import io.subglm.design.frame.Variable;
import io.subglm.error.InputException;
import io.subglm.family.Glm;
import io.subglm.formula.syntax.Formula;
import io.subglm.formula.syntax.Schema;
import io.subglm.linalg.Symmetric;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.table.Column;
import io.subglm.table.ColumnNames;
import io.subglm.table.ColumnType;
import io.subglm.table.CsvFuzzTarget;
import io.subglm.table.RowBatch;
import io.subglm.table.RowTally;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Jazzer's entry to the formula language; docs/input.md has the command. Any text must give an
 * {@link InputException}, or a design that can be filled and whose names parse to themselves.
 */
public final class FormulaFuzzTarget {
  private static final Map<String, ColumnType> TYPES =
      Map.of(
          "y",
          ColumnType.NUMBER,
          "x",
          ColumnType.NUMBER,
          "g",
          ColumnType.TEXT,
          "h",
          ColumnType.TEXT,
          "b",
          ColumnType.LOGICAL);
  private static final Glm GLM = Glm.of(Settings.empty().with(Option.FAMILY, "binomial"));
  private static final Schema SCHEMA =
      new Schema() {
        @Override
        public List<String> columnNames() {
          return List.of("y", "x", "g", "h", "b");
        }

        @Override
        public String resolve(String name) {
          return columnNames().get(ColumnNames.indexOf(columnNames(), name, "the input"));
        }

        @Override
        public ColumnType typeOf(String name, boolean usedAsText) {
          return TYPES.get(name);
        }
      };

  private FormulaFuzzTarget() {}

  public static void fuzzerTestOneInput(byte[] text) {
    ModelFrame frame;
    try {
      frame = ModelFrame.forFit(Formula.parse("y" + new String(text, UTF_8)), SCHEMA, GLM, "");
      while (frame.lesson().isPresent()) {
        Lesson lesson = frame.lesson().orElseThrow();
        lesson.accept(threeRows(lesson.columns()));
        frame = frame.after(lesson);
      }
      fillDesign(frame);
    } catch (InputException refused) {
      assertThat(refused.getMessage()).isNotBlank();
      return;
    }
    for (Variable variable : frame.variables().subList(0, frame.response() + 1)) {
      assertThat(Formula.parse(variable.name() + " ~ 1").response()).hasToString(variable.name());
    }
  }

  private static void fillDesign(ModelFrame frame) {
    FrameReader reader = FrameReader.discovering(frame, GLM, new RowTally(RowTally.NO_LIMIT));
    FrameBatch rows = reader.read(threeRows(frame.columns()));
    Map<String, List<String>> levels = new LinkedHashMap<>();
    for (int v = 0; v < frame.variables().size(); v++) {
      if (frame.variables().get(v).isFactor()) {
        Levels seen = reader.levels(v);
        levels.put(
            frame.variables().get(v).name(),
            IntStream.range(0, seen.size()).mapToObj(seen::label).collect(Collectors.toList()));
      }
    }
    if (rows.size > 0) {
      Design design = new Design(frame, levels);
      DesignBatch batch = design.newBatch();
      design.fill(rows, Preconditioner.plain(design), batch);
      Products.addCrossProduct(batch, batch.weight, new Symmetric(design.size()));
    }
  }

  private static RowBatch threeRows(List<Column> columns) {
    RowBatch batch = new RowBatch(columns);
    batch.begin(CsvFuzzTarget.ORIGIN);
    for (int j = 0; j < columns.size(); j++) {
      for (int row = 0; row < 3; row++) {
        if (columns.get(j).type() == ColumnType.TEXT) {
          batch.codes[j][row] = batch.labels[j].add("level" + row);
        } else {
          batch.numbers[j][row] = columns.get(j).name().equals("x") ? row - 0.5 : row % 2;
        }
      }
    }
    batch.end(3, 0);
    return batch;
  }
}
