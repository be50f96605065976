package io.subglm.design.frame;

import static java.util.Objects.requireNonNull;

import io.subglm.family.Glm;
import io.subglm.formula.column.CodedTexts;
import io.subglm.formula.column.PerLabel;
import io.subglm.table.RowBatch;
import io.subglm.table.RowTally;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Computes a model frame's variables for batch after batch, and leaves out the unusable rows. */
public final class FrameReader {
  private final RowScreen screen;
  private final FrameBatch result;
  private final FrameValues values;
  private final FoundSmooths.Adder smooths;
  private final double[][] gathered;
  private final Map<Integer, Levels> levels = new HashMap<>();
  private final Map<Integer, PerLabel> codesOfLabels = new HashMap<>();

  private FrameReader(
      ModelFrame frame, Glm glm, RowTally tally, Function<Variable, Levels> levelsOf) {
    values = new FrameValues(frame);
    screen = new RowScreen(frame, glm, tally, values);
    result = new FrameBatch(frame);
    smooths = new FoundSmooths(frame).new Adder();
    gathered = result.numbers.clone();
    for (int v = 0; v < frame.variables().size(); v++) {
      Variable variable = frame.variables().get(v);
      if (variable.isFactor()) {
        levels.put(v, levelsOf.apply(variable));
        codesOfLabels.put(v, new PerLabel(levels(v)::codeOf, Levels.UNSEEN));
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

  /**
   * A reader that codes levels by their place in the given lists, and numbers others after them.
   */
  public static FrameReader extending(
      ModelFrame frame, Glm glm, RowTally tally, Map<String, List<String>> levels) {
    return new FrameReader(
        frame,
        glm,
        tally,
        variable -> Levels.extending(variable, requireNonNull(levels.get(variable.name()))));
  }

  /** The batch that {@link #read} refills. */
  public FrameBatch rows() {
    return result;
  }

  /** The keys of the rows that were last read. */
  public LevelKeys levelKeys() {
    return values.levelKeys;
  }

  /** What the usable rows so far say of the smooths that have yet to be settled. */
  public FoundSmooths smooths() {
    return smooths.finish();
  }

  public Levels levels(int variable) {
    return requireNonNull(levels.get(variable));
  }

  /** The batch's usable rows, valid until the batch is refilled. */
  public FrameBatch read(RowBatch batch) {
    values.evaluate(batch);
    result.size = screen.select(batch, result.sourceRows);
    for (int v = 0; v < gathered.length; v++) {
      if (values.isFactor(v)) {
        code(values.texts(v), requireNonNull(codesOfLabels.get(v)), result.codes[v]);
      } else {
        result.numbers[v] =
            result.size == batch.size()
                ? values.numbers(v)
                : gather(values.numbers(v), gathered[v]);
        result.tabulate(v, values.coded(v));
      }
    }
    smooths.accept(values, result);
    return result;
  }

  /** A factor's level, seen or not, in a usable row of the batch that was last read. */
  public String levelAt(int variable, int sourceRow) {
    return requireNonNull(values.texts(variable).at(sourceRow));
  }

  private double[] gather(double[] all, double[] kept) {
    for (int i = 0; i < result.size; i++) {
      kept[i] = all[result.sourceRows[i]];
    }
    return kept;
  }

  private void code(CodedTexts texts, PerLabel levelOf, int[] codes) {
    levelOf.use(texts.labels);
    levelOf.translate(texts.codes, result.sourceRows, result.size, codes);
  }
}
