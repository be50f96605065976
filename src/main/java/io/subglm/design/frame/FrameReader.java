package io.subglm.design.frame;

import static java.util.Objects.requireNonNull;

import io.subglm.family.Glm;
import io.subglm.formula.function.Expression;
import io.subglm.formula.function.PerLabel;
import io.subglm.formula.syntax.RNumbers;
import io.subglm.table.RowBatch;
import io.subglm.table.RowTally;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Computes a model frame's variables for batch after batch, and leaves out the unusable rows. */
public final class FrameReader {
  private static final double[] NO_VALUES = new double[0];

  private final ModelFrame frame;
  private final RowScreen screen;
  private final FrameBatch result;
  private final Expression[] expressions;
  private final double[][] values;
  private final double[][] gathered;
  private final Map<Integer, Levels> levels = new HashMap<>();
  private final Map<Integer, PerLabel> textCodes = new HashMap<>();
  private final int[] textColumns;

  private FrameReader(
      ModelFrame frame, Glm glm, RowTally tally, Function<Variable, Levels> levelsOf) {
    this.frame = frame;
    screen = new RowScreen(frame, glm, tally);
    result = new FrameBatch(frame);
    gathered = result.numbers.clone();
    int count = frame.variables().size();
    expressions = new Expression[count];
    values = new double[count][];
    textColumns = new int[count];
    for (int v = 0; v < count; v++) {
      Variable variable = frame.variables().get(v);
      if (variable.isFactor()) {
        levels.put(v, levelsOf.apply(variable));
      }
      if (variable.kind() == Variable.Kind.TEXT_FACTOR) {
        expressions[v] = batch -> NO_VALUES;
        textColumns[v] = frame.columnsOf(variable)[0];
        textCodes.put(v, new PerLabel(requireNonNull(levels.get(v))::codeOf));
      } else {
        expressions[v] = frame.compiler().compile(variable.value());
      }
    }
  }

  /** A reader that numbers levels as it meets them. */
  public static FrameReader discovering(ModelFrame frame, Glm glm, RowTally tally) {
    return new FrameReader(frame, glm, tally, Levels::open);
  }

  /** A reader that codes levels by their place in the given lists, or as {@link Levels#UNSEEN}. */
  public static FrameReader withLevels(
      ModelFrame frame, Glm glm, RowTally tally, Map<String, List<String>> levels) {
    return new FrameReader(
        frame,
        glm,
        tally,
        variable -> Levels.fixed(variable, requireNonNull(levels.get(variable.name()))));
  }

  /** The batch that {@link #read} refills. */
  public FrameBatch rows() {
    return result;
  }

  public Levels levels(int variable) {
    return requireNonNull(levels.get(variable));
  }

  /** The batch's usable rows, valid until the batch is refilled. */
  public FrameBatch read(RowBatch batch) {
    for (int v = 0; v < values.length; v++) {
      values[v] = expressions[v].evaluate(batch);
    }
    result.size = screen.select(batch, values, result.sourceRows);
    for (int v = 0; v < values.length; v++) {
      Variable.Kind kind = frame.variables().get(v).kind();
      if (kind == Variable.Kind.NUMBER) {
        result.numbers[v] =
            result.size == batch.size() ? values[v] : gather(values[v], gathered[v]);
      } else if (kind == Variable.Kind.TEXT_FACTOR) {
        codeText(batch, v);
      } else {
        codeNumbers(v, kind == Variable.Kind.LOGICAL);
      }
    }
    return result;
  }

  /** A factor's level, seen or not, in a usable row of the batch that was last read. */
  public String levelAt(RowBatch batch, int variable, int sourceRow) {
    int column = textColumns[variable];
    return textCodes.containsKey(variable)
        ? batch.labels[column].get(batch.codes[column][sourceRow])
        : RNumbers.level(values[variable][sourceRow]);
  }

  private double[] gather(double[] all, double[] kept) {
    for (int i = 0; i < result.size; i++) {
      kept[i] = all[result.sourceRows[i]];
    }
    return kept;
  }

  private void codeText(RowBatch batch, int variable) {
    PerLabel levelOf = requireNonNull(textCodes.get(variable));
    levelOf.use(batch.labels[textColumns[variable]]);
    int[] labels = batch.codes[textColumns[variable]];
    int[] codes = result.codes[variable];
    for (int i = 0; i < result.size; i++) {
      codes[i] = levelOf.get(labels[result.sourceRows[i]]);
    }
  }

  private void codeNumbers(int variable, boolean logical) {
    Levels known = levels(variable);
    double[] numbers = values[variable];
    int[] codes = result.codes[variable];
    for (int i = 0; i < result.size; i++) {
      double number = numbers[result.sourceRows[i]];
      codes[i] = logical ? (int) number : known.codeOf(number);
    }
  }
}
