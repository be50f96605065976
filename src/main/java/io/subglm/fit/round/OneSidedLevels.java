package io.subglm.fit.round;

import static java.util.Objects.requireNonNull;

import io.subglm.design.encode.Design;
import io.subglm.design.frame.FrameBatch;
import io.subglm.family.Glm;
import io.subglm.step.Mergeable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Finds the levels in which every row has the same response, and one that no finite η fits. */
public final class OneSidedLevels implements Mergeable<OneSidedLevels> {
  private static final long serialVersionUID = 1L;

  /** What the rows of a level have shown. Only 0 and 1 can be out of a link's reach. */
  private static final int NOT_ZERO = 1;

  private static final int NOT_ONE = 2;

  private final Design design;
  private final Glm glm;

  /** By factor that is a main effect, and by level. */
  private final Map<Integer, int[]> shown = new LinkedHashMap<>();

  public OneSidedLevels(Design design, Glm glm) {
    this.design = design;
    this.glm = glm;
    for (int[] term : design.frame().plainTerms()) {
      boolean mainEffect = term.length == 1 && design.frame().variables().get(term[0]).isFactor();
      if (mainEffect && (glm.isUnreachable(0) || glm.isUnreachable(1))) {
        shown.put(term[0], new int[design.levelsOf(term[0]).size()]);
      }
    }
  }

  public void accept(FrameBatch rows) {
    double[] response = new double[rows.size];
    rows.copyResponse(response);
    accept(rows, response, new boolean[rows.size]);
  }

  /** Adds the rows that are not {@code leftOut}. */
  public void accept(FrameBatch rows, double[] response, boolean[] leftOut) {
    shown.forEach(
        (factor, levels) -> {
          if (!allVary(levels)) {
            int[] codes = rows.codes[factor];
            for (int i = 0; i < rows.size; i++) {
              int kind = (response[i] != 0 ? NOT_ZERO : 0) | (response[i] != 1 ? NOT_ONE : 0);
              levels[codes[i]] |= leftOut[i] ? 0 : kind;
            }
          }
        });
  }

  /** What a level's rows have shown, as bits that a stored sketch holds. */
  public int shownBy(int factor, int level) {
    return shown.containsKey(factor) ? shown.get(factor)[level] : 0;
  }

  /** Adds what {@link #shownBy} has given for other rows. */
  public void add(int factor, int level, int bits) {
    if (shown.containsKey(factor)) {
      shown.get(factor)[level] |= bits;
    }
  }

  private static boolean allVary(int[] levels) {
    int all = NOT_ZERO | NOT_ONE;
    for (int level : levels) {
      all &= level;
    }
    return all == (NOT_ZERO | NOT_ONE);
  }

  /** The other's design may lack some of these levels. */
  @Override
  public void combine(OneSidedLevels other) {
    other.shown.forEach(
        (factor, theirs) -> {
          int[] places = design.placesOfLevels(factor, other.design);
          for (int level = 0; level < theirs.length; level++) {
            requireNonNull(shown.get(factor))[places[level]] |= theirs[level];
          }
        });
  }

  /** As in "carrier AS (always 0)". */
  public List<String> found() {
    List<String> found = new ArrayList<>();
    shown.forEach(
        (factor, levels) -> {
          for (int level = 0; level < levels.length; level++) {
            int always = levels[level] == NOT_ONE ? 0 : 1;
            if (Integer.bitCount(levels[level]) == 1 && glm.isUnreachable(always)) {
              found.add(
                  design.frame().variables().get(factor).name()
                      + " "
                      + design.levelsOf(factor).get(level)
                      + " (always "
                      + always
                      + ")");
            }
          }
        });
    return found;
  }
}
