package io.subglm.formula;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.subglm.design.encode.Design;
import io.subglm.design.encode.DesignBatch;
import io.subglm.design.encode.Preconditioner;
import io.subglm.design.encode.Products;
import io.subglm.design.frame.ColumnSurvey;
import io.subglm.design.frame.FrameBatch;
import io.subglm.design.frame.FrameReader;
import io.subglm.design.frame.ModelFrame;
import io.subglm.design.frame.Subset;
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
import io.subglm.table.Labels;
import io.subglm.table.RowBatch;
import io.subglm.table.RowTally;
import java.util.List;

/**
 * Jazzer's entry to the formula language; {@code jobs/fuzz formula} runs it. Any text must give an
 * {@link InputException}, or a design that can be filled, whose names parse to themselves, and
 * which can be made again from what it has learnt. What follows a semicolon is the subset.
 */
public final class FormulaFuzzTarget {
  private static final int ROWS = 6;
  private static final List<String> NAMES = List.of("y", "x", "g", "h", "b", "d");
  private static final Glm GLM = Glm.of(Settings.empty().with(Option.FAMILY, "binomial"));
  private static final Schema SCHEMA =
      new Schema() {
        @Override
        public List<String> columnNames() {
          return NAMES;
        }

        @Override
        public String resolve(String name) {
          return NAMES.get(ColumnNames.indexOf(NAMES, name, "the input"));
        }

        @Override
        public ColumnType typeOf(String name, boolean usedAsText) {
          if (name.equals("b")) {
            return ColumnType.LOGICAL;
          }
          return "ghd".contains(name) ? ColumnType.TEXT : ColumnType.NUMBER;
        }
      };

  private FormulaFuzzTarget() {}

  public static void fuzzerTestOneInput(byte[] text) {
    givesDesign(text);
  }

  /** False where the text is refused. */
  public static boolean givesDesign(byte[] text) {
    String[] parts = (new String(text, UTF_8) + ";").split(";", -1);
    String formula = parts[0].stripLeading().startsWith("~") ? "y" + parts[0] : parts[0];
    ModelFrame frame;
    try {
      Subset.partitionFilter(Formula.parse(formula), parts[1])
          .rulesOut(
              rows(List.of(new Column("g", ColumnType.TEXT), new Column("x", ColumnType.NUMBER))));
      frame = ModelFrame.forFit(Formula.parse(formula), SCHEMA, GLM, "", parts[1]);
      while (frame.survey().isPresent()) {
        ColumnSurvey survey = frame.survey().orElseThrow();
        survey.accept(rows(survey.columns()));
        frame = frame.after(survey.finish());
      }
      fillDesign(frame);
    } catch (InputException refused) {
      assertThat(refused.getMessage()).isNotBlank();
      return false;
    }
    for (Variable variable : frame.variables().subList(0, frame.response() + 1)) {
      assertThat(Formula.parse(variable.name() + " ~ 1").response()).hasToString(variable.name());
    }
    ModelFrame saved = ModelFrame.saved(Formula.parse(formula), SCHEMA, GLM, "", frame.learnt());
    assertThat(saved.completedFormula()).isEqualTo(frame.completedFormula());
    return true;
  }

  private static void fillDesign(ModelFrame frame) {
    FrameReader reader = FrameReader.discovering(frame, GLM, new RowTally(RowTally.NO_LIMIT));
    FrameBatch rows = reader.read(rows(frame.columns()));
    if (rows.size > 0) {
      Design design = new Design(frame, Matrices.levelsOf(frame, reader));
      DesignBatch batch = design.newBatch();
      design.fill(rows, Preconditioner.plain(design), batch);
      Matrices.row(batch, 0);
      Products.addCrossProduct(batch, batch.weight, new Symmetric(design.size()));
    }
  }

  /** The last row misses every value. */
  private static RowBatch rows(List<Column> columns) {
    RowBatch batch = new RowBatch(columns);
    batch.begin(CsvFuzzTarget.ORIGIN);
    for (int j = 0; j < columns.size(); j++) {
      String name = columns.get(j).name();
      for (int row = 0; row < ROWS; row++) {
        if (columns.get(j).type() == ColumnType.TEXT) {
          String label = name.equals("d") ? "2024-02-2" + row + " 1" + row + ":30" : "level" + row;
          batch.codes[j][row] = row == ROWS - 1 ? Labels.MISSING : batch.labels[j].add(label);
        } else {
          double number = name.equals("x") ? row - 0.5 : row % 2;
          batch.numbers[j][row] = row == ROWS - 1 ? Double.NaN : number;
        }
      }
    }
    batch.end(ROWS, 0);
    return batch;
  }
}
