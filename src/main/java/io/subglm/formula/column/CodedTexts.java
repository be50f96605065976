package io.subglm.formula.column;

import io.subglm.table.Labels;
import io.subglm.table.RowBatch;
import org.jspecify.annotations.Nullable;

/** The texts of a batch's rows, as codes into labels. */
public final class CodedTexts {
  /** By row; {@link Labels#MISSING} is missing. */
  public final int[] codes = new int[RowBatch.CAPACITY];

  /** It only grows, but may be another one with any batch. */
  public Labels labels = new Labels();

  /** A row's text, or null where it is missing. */
  public @Nullable String at(int row) {
    return codes[row] == Labels.MISSING ? null : labels.get(codes[row]);
  }
}
