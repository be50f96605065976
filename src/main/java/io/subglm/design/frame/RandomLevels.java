package io.subglm.design.frame;

import io.subglm.formula.column.CodedTexts;
import io.subglm.formula.learn.LongMap;
import io.subglm.formula.syntax.Limits;
import io.subglm.table.Labels;
import io.subglm.table.RowBatch;
import java.util.Arrays;
import java.util.Base64;

/**
 * The levels of a grouping as those of a factor, for random effects that are columns of the design.
 * Such a level's text holds its key and its label, as {@link LevelKeys} has them.
 */
public final class RandomLevels {
  /** Twice the levels that a factor may have. Rows that are not used may have any number. */
  private static final int MOST_HELD = 2 * Limits.COEFFICIENTS;

  private final LevelKeys keys;
  private final int grouping;
  private final CodedTexts texts = new CodedTexts();
  private final boolean[] missing = new boolean[RowBatch.CAPACITY];

  /** By key: one more than its code. */
  private LongMap codes = new LongMap();

  RandomLevels(LevelKeys keys, int grouping) {
    this.keys = keys;
    this.grouping = grouping;
  }

  /** For the batch whose keys have been evaluated. */
  CodedTexts evaluate(RowBatch batch) {
    if (codes.size() > MOST_HELD) {
      codes = new LongMap();
      texts.labels = new Labels();
    }
    Arrays.fill(missing, false);
    keys.markMissing(grouping, missing);
    long[] ofRows = keys.keys(grouping);
    for (int i = 0; i < batch.size(); i++) {
      boolean lacks = missing[i] || (batch.hasFaults() && batch.fault(i) != null);
      texts.codes[i] = lacks ? Labels.MISSING : codeOf(ofRows[i], i);
    }
    return texts;
  }

  private int codeOf(long key, int row) {
    long found = codes.get(key);
    if (found == 0) {
      found =
          1L
              + texts.labels.add(
                  key + " " + Base64.getEncoder().encodeToString(keys.label(grouping, row)));
      codes.add(key, found);
    }
    return (int) found - 1;
  }

  public static long keyOf(String level) {
    return Long.parseLong(level.substring(0, level.indexOf(' ')));
  }

  public static byte[] labelOf(String level) {
    return Base64.getDecoder().decode(level.substring(level.indexOf(' ') + 1));
  }
}
