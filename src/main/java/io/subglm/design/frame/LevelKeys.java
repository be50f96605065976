package io.subglm.design.frame;

import io.subglm.formula.column.CodedTexts;
import io.subglm.formula.column.Expression;
import io.subglm.formula.column.TextExpression;
import io.subglm.formula.function.Compiler;
import io.subglm.formula.function.Type;
import io.subglm.formula.function.Value;
import io.subglm.formula.syntax.KeyedFactor;
import io.subglm.formula.syntax.RNumbers;
import io.subglm.formula.syntax.Syntax;
import io.subglm.table.Labels;
import io.subglm.table.RowBatch;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The level of each row of a batch, for the frame's absorbed and random factors and then its ways
 * of clustering. A level is known by a 64-bit key, which is the same in every task, so that no task
 * needs a list of levels. Keys are saved with absorbed effects, so they must never change.
 *
 * <p>The keys of one numeric column are all distinct. Among ten million other levels, two share a
 * key once in 370,000 tables.
 */
public final class LevelKeys {
  private static final byte NUMBER = 1;
  private static final byte TEXT = 2;

  private final List<List<Part>> groupings = new ArrayList<>();
  private final long[][] keys;
  private final boolean[] computed;
  private int size;

  LevelKeys(ModelFrame frame, Compiler compiler) {
    for (KeyedFactor grouping : frame.groupings()) {
      groupings.add(
          grouping.parts().stream()
              .map(part -> new Part(part, compiler.compile(part)))
              .collect(Collectors.toList()));
    }
    keys = new long[groupings.size()][RowBatch.CAPACITY];
    computed = new boolean[groupings.size()];
  }

  /** The key of the combination of two levels. */
  public static long combine(long first, long second) {
    return mix(first * 0x9E3779B97F4A7C15L + second);
  }

  /** The key of a level after a further value of its combination. Before the first it is zero. */
  public static long keyWith(long key, double number) {
    return combine(key + 1, Double.doubleToLongBits(number + 0.0));
  }

  public static long keyWith(long key, String text) {
    return combine(key + 1, hashOf(text));
  }

  private static long hashOf(String text) {
    long hash = text.length();
    for (int c = 0; c < text.length(); c++) {
      hash = combine(hash, text.charAt(c));
    }
    return hash;
  }

  /** The finaliser of MurmurHash3, which maps no two numbers to one. */
  public static long mix(long bits) {
    long mixed = (bits ^ (bits >>> 33)) * 0xFF51AFD7ED558CCDL;
    mixed = (mixed ^ (mixed >>> 33)) * 0xC4CEB9FE1A85EC53L;
    return mixed ^ (mixed >>> 33);
  }

  void evaluate(RowBatch batch) {
    size = batch.size();
    Arrays.fill(computed, false);
    groupings.forEach(parts -> parts.forEach(part -> part.evaluate(batch)));
  }

  /** Marks the rows that lack a level. */
  void markMissing(boolean[] marks) {
    for (int grouping = 0; grouping < keys.length; grouping++) {
      markMissing(grouping, marks);
    }
  }

  void markMissing(int grouping, boolean[] marks) {
    for (Part part : groupings.get(grouping)) {
      for (int i = 0; i < size; i++) {
        marks[i] |= part.isMissing(i);
      }
    }
  }

  /** The first variable of a grouping that the row lacks. */
  Optional<Syntax> missingIn(int row) {
    return groupings.stream()
        .flatMap(List::stream)
        .filter(part -> part.isMissing(row))
        .map(part -> part.expression)
        .findFirst();
  }

  /** By row of the batch that was read; meaningless for a row that lacks the level. */
  public long[] keys(int grouping) {
    long[] result = keys[grouping];
    if (!computed[grouping]) {
      computed[grouping] = true;
      Arrays.fill(result, 0);
      groupings.get(grouping).forEach(part -> part.addTo(result, size));
    }
    return result;
  }

  /** A row's level as bytes that sort as R sorts numbers, and texts by their characters. */
  public byte[] label(int grouping, int row) {
    ByteArrayOutputStream label = new ByteArrayOutputStream();
    groupings.get(grouping).forEach(part -> label.writeBytes(part.label(row)));
    return label.toByteArray();
  }

  /** Whether a {@link #label} is one number. */
  public static boolean isNumber(byte[] label) {
    return label[0] == NUMBER && label.length == 1 + Long.BYTES;
  }

  /** A {@link #label} for people to read, with ^ between the values of a combination. */
  public static String textOf(byte[] label) {
    return textOf(label, "^");
  }

  /** The same with another sign. */
  public static String textOf(byte[] label, String joiner) {
    StringJoiner text = new StringJoiner(joiner);
    ByteBuffer bytes = ByteBuffer.wrap(label);
    while (bytes.hasRemaining()) {
      if (bytes.get() == NUMBER) {
        long bits = bytes.getLong();
        text.add(RNumbers.level(Double.longBitsToDouble(bits < 0 ? bits ^ Long.MIN_VALUE : ~bits)));
      } else {
        int start = bytes.position();
        int length = 0;
        while (bytes.get() != 0) {
          length++;
        }
        text.add(new String(label, start, length, StandardCharsets.UTF_8));
      }
    }
    return text.toString();
  }

  /** One variable of a grouping. Numbers are never turned into text, which would be slow. */
  private static final class Part {
    final Syntax expression;
    private final Consumer<RowBatch> evaluation;
    private double[] numbers = new double[0];
    private @Nullable CodedTexts texts;

    /** By code of {@link #hashed}: the hash of each label. */
    private long[] hashes = new long[0];

    private Labels hashed = new Labels();
    private int hashedCount;

    Part(Syntax expression, Value value) {
      this.expression = expression;
      if (value.type == Type.NUMBER) {
        Expression source = value.numbers();
        evaluation = batch -> numbers = source.evaluate(batch);
      } else if (value.type.isNumeric() || value.type.isTextual()) {
        TextExpression source = value.texts();
        evaluation = batch -> texts = source.evaluate(batch);
      } else {
        throw expression.error(expression + " does not give each row one value to group it by");
      }
    }

    void evaluate(RowBatch batch) {
      evaluation.accept(batch);
    }

    boolean isMissing(int row) {
      return texts == null ? Double.isNaN(numbers[row]) : texts.codes[row] == Labels.MISSING;
    }

    /** Adding zero makes −0 and 0 one value. */
    private long bitsAt(int row) {
      return Double.doubleToLongBits(numbers[row] + 0.0);
    }

    void addTo(long[] keys, int size) {
      if (texts == null) {
        for (int i = 0; i < size; i++) {
          keys[i] = keyWith(keys[i], numbers[i]);
        }
        return;
      }
      hashNewLabels(texts.labels);
      for (int i = 0; i < size; i++) {
        // A malformed row may have any code.
        int code = texts.codes[i];
        keys[i] = combine(keys[i] + 1, code >= 0 && code < hashedCount ? hashes[code] : 0);
      }
    }

    private void hashNewLabels(Labels labels) {
      if (!labels.equals(hashed)) {
        hashed = labels;
        hashedCount = 0;
      }
      if (hashes.length < labels.size()) {
        hashes = Arrays.copyOf(hashes, 2 * labels.size());
      }
      for (; hashedCount < labels.size(); hashedCount++) {
        hashes[hashedCount] = hashOf(labels.get(hashedCount));
      }
    }

    byte[] label(int row) {
      if (texts == null) {
        long bits = bitsAt(row);
        return ByteBuffer.allocate(1 + Long.BYTES)
            .put(NUMBER)
            .putLong(bits < 0 ? ~bits : bits ^ Long.MIN_VALUE)
            .array();
      }
      byte[] text =
          Objects.requireNonNull(texts.at(row)).replace('\0', ' ').getBytes(StandardCharsets.UTF_8);
      return ByteBuffer.allocate(text.length + 2).put(TEXT).put(text).array();
    }
  }
}
