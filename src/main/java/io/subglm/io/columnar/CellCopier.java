package io.subglm.io.columnar;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.subglm.table.CodedNumbers;
import io.subglm.table.ColumnType;
import io.subglm.table.Labels;
import io.subglm.table.LongIntegers;
import io.subglm.table.RowBatch;
import io.subglm.table.convert.ByteWords;
import io.subglm.table.convert.ColumnFiller;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Copies the cells of a Parquet or ORC column into one column of a batch. */
final class CellCopier {
  private static final int UNSEEN = Integer.MIN_VALUE;

  private final CellType type;
  private final ColumnFiller filler;
  private final boolean numeric;

  /** From this size on, a number goes to the filler as text: to be refused, or for its digits. */
  private final double leastSpelt;

  /** The numbers for missing, as a FLOAT column has rounded them. */
  private final double[] standIns;

  /** The dictionary last seen, as numbers or as codes into {@link #labels}. */
  private @Nullable Cells dictionary;

  /** Whether they are numbers of which none needs its row, to be spelt out or refused. */
  private boolean coded;

  private double[] dictionaryNumbers = new double[0];
  private int[] dictionaryCodes = new int[0];
  private @Nullable Labels labels;
  private byte[] padded = new byte[0];

  CellCopier(CellType type, ColumnFiller filler) {
    this.type = type;
    this.filler = filler;
    ColumnType wanted = filler.column().type();
    numeric =
        type.columnType() != ColumnType.TEXT
            && (wanted == ColumnType.NUMBER || wanted == type.columnType());
    leastSpelt =
        filler.holdsLevels() && type.hasAllDigits() ? LongIntegers.LEAST : Double.POSITIVE_INFINITY;
    standIns = type.isFloat() ? filler.missingNumbers() : new double[0];
    for (int i = 0; i < standIns.length; i++) {
      standIns[i] = type.widen((float) standIns[i]);
    }
  }

  /** Row {@code i} of the batch takes the cell at {@code indexes[i]}. */
  void copy(Cells cells, int[] indexes, int count, RowBatch batch) {
    Cells entries = cells.dictionary;
    if (entries != null) {
      prepare(entries);
    }
    if (entries != null && coded) {
      copyCoded(cells, indexes, count, batch);
    } else if (numeric) {
      copyNumbers(cells, indexes, count, batch);
    } else if (entries != null && filler.column().type() == ColumnType.TEXT) {
      copyCodes(cells, entries, indexes, count, batch);
    } else {
      for (int row = 0; row < count; row++) {
        int index = indexes[row];
        if (cells.isNull(index)) {
          filler.putMissing(batch, row);
        } else if (entries != null) {
          copyAsText(entries, (int) cells.longs[index], batch, row);
        } else {
          copyAsText(cells, index, batch, row);
        }
      }
    }
  }

  @SuppressWarnings("ReferenceEquality")
  private void prepare(Cells entries) {
    if (entries == dictionary && filler.labels() == labels) {
      return;
    }
    dictionary = entries;
    labels = filler.labels();
    if (numeric) {
      // The spare entry stands for a null, which has index 0 even where the dictionary is empty.
      dictionaryNumbers = new double[entries.longs.length + 1];
      coded = true;
      for (int i = 0; i < entries.longs.length; i++) {
        dictionaryNumbers[i] = type.number(entries, i);
        coded &= !(Math.abs(dictionaryNumbers[i]) >= leastSpelt);
      }
      dictionaryNumbers[entries.longs.length] = Double.NaN;
      dropStandIns(dictionaryNumbers, dictionaryNumbers.length, standIns);
      if (filler.column().type() == ColumnType.NUMBER) {
        dropStandIns(dictionaryNumbers, dictionaryNumbers.length, filler.missingNumbers());
      }
    } else {
      dictionaryCodes = new int[entries.longs.length];
      Arrays.fill(dictionaryCodes, UNSEEN);
    }
  }

  private void copyNumbers(Cells cells, int[] indexes, int count, RowBatch batch) {
    double[] numbers = batch.numbers[filler.index()];
    if (cells.dictionary == null) {
      type.toNumbers(cells, indexes, count, numbers);
    } else {
      for (int row = 0; row < count; row++) {
        numbers[row] = dictionaryNumbers[(int) cells.longs[indexes[row]]];
      }
    }
    for (int row = 0; row < count; row++) {
      if (cells.isNull(indexes[row])) {
        numbers[row] = Double.NaN;
      } else if (Math.abs(numbers[row]) >= leastSpelt) {
        Cells entries = cells.dictionary;
        int index = indexes[row];
        copyText(
            entries == null
                ? type.text(cells, index)
                : type.text(entries, (int) cells.longs[index]),
            batch,
            row);
      }
    }
    dropStandIns(numbers, count, standIns);
  }

  private static void dropStandIns(double[] numbers, int count, double[] standIns) {
    for (double standIn : standIns) {
      for (int i = 0; i < count; i++) {
        numbers[i] = numbers[i] == standIn ? Double.NaN : numbers[i];
      }
    }
  }

  private void copyCoded(Cells cells, int[] indexes, int count, RowBatch batch) {
    CodedNumbers numbers = batch.code(filler.index(), dictionaryNumbers);
    int[] entries = numbers.entries;
    narrow(cells.longs, indexes, count, entries);
    for (int row = cells.hasNulls ? 0 : count; row < count; row++) {
      entries[row] = cells.nulls[indexes[row]] ? dictionaryNumbers.length - 1 : entries[row];
    }
    numbers.gather(dictionaryNumbers, count, batch.numbers[filler.index()]);
  }

  private static void narrow(long[] stored, int[] indexes, int count, int[] entries) {
    if (RowBatch.leavesNoneOut(indexes, count)) {
      for (int row = 0; row < count; row++) {
        entries[row] = (int) stored[row];
      }
    } else {
      for (int row = 0; row < count; row++) {
        entries[row] = (int) stored[indexes[row]];
      }
    }
  }

  private void copyCodes(Cells cells, Cells entries, int[] indexes, int count, RowBatch batch) {
    int[] codes = batch.codes[filler.index()];
    if (!cells.hasNulls && translate(cells.longs, indexes, count, codes)) {
      return;
    }
    for (int row = 0; row < count; row++) {
      int entry = (int) cells.longs[indexes[row]];
      if (cells.isNull(indexes[row])) {
        codes[row] = Labels.MISSING;
      } else if (dictionaryCodes[entry] != UNSEEN) {
        codes[row] = dictionaryCodes[entry];
      } else {
        copyAsText(entries, entry, batch, row);
        dictionaryCodes[entry] = codes[row];
      }
    }
  }

  /** False if some entry is missing, or has not been seen. */
  private boolean translate(long[] stored, int[] indexes, int count, int[] codes) {
    narrow(stored, indexes, count, codes);
    int[] known = dictionaryCodes;
    int signs = 0;
    for (int row = 0; row < count; row++) {
      int code = known[codes[row]];
      signs |= code;
      codes[row] = code;
    }
    return signs >= 0;
  }

  private void copyAsText(Cells cells, int index, RowBatch batch, int row) {
    if (type.kind != CellType.Kind.STRING) {
      copyText(type.text(cells, index), batch, row);
      return;
    }
    byte[] bytes = cells.data[index];
    int from = cells.from[index];
    int to = cells.to[index];
    if (to + ByteWords.PADDING <= bytes.length) {
      put(bytes, from, to, batch, row);
    } else {
      // ORC's small dictionaries lie wholly within the padding's length, so this is a hot path.
      if (padded.length < to - from + ByteWords.PADDING) {
        padded = new byte[to - from + 2 * ByteWords.PADDING];
      }
      System.arraycopy(bytes, from, padded, 0, to - from);
      put(padded, 0, to - from, batch, row);
    }
  }

  private void copyText(String text, RowBatch batch, int row) {
    byte[] bytes = text.getBytes(UTF_8);
    put(ByteWords.padded(bytes), 0, bytes.length, batch, row);
  }

  private void put(byte[] bytes, int from, int to, RowBatch batch, int row) {
    if (!filler.put(bytes, from, to, batch, row)) {
      filler.refuse(bytes, from, to, batch, row);
    }
  }
}
