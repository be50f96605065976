package io.subglm.formula.column;

import io.subglm.table.Labels;
import io.subglm.table.RowBatch;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.LongFunction;
import java.util.function.ToDoubleFunction;

/** The operations that text functions are made of. Each touches a text once a label, not a row. */
public final class TextOperations {
  private TextOperations() {}

  /** A text column of the batch. */
  public static TextExpression column(int column) {
    CodedTexts result = new CodedTexts();
    return batch -> {
      result.labels = batch.labels[column];
      System.arraycopy(batch.codes[column], 0, result.codes, 0, batch.size());
      // The codes of a malformed row are undefined and must not be looked up.
      for (int i = 0; batch.hasFaults() && i < batch.size(); i++) {
        if (batch.fault(i) != null) {
          result.codes[i] = Labels.MISSING;
        }
      }
      return result;
    };
  }

  /** The label that each row's number is the index of. NaN is missing. */
  public static TextExpression indexed(Expression indexes, List<String> labels) {
    CodedTexts result = new CodedTexts();
    labels.forEach(result.labels::add);
    return batch -> {
      double[] values = indexes.evaluate(batch);
      for (int i = 0; i < batch.size(); i++) {
        result.codes[i] = Double.isNaN(values[i]) ? Labels.MISSING : (int) values[i];
      }
      return result;
    };
  }

  /** Numbers as texts. NaN is missing. */
  public static TextExpression written(Expression numbers, DoubleFunction<String> writer) {
    LabelTable table = new LabelTable();
    LongFunction<String> textOfBits = bits -> writer.apply(Double.longBitsToDouble(bits));
    return batch -> {
      double[] values = numbers.evaluate(batch);
      table.begin();
      for (int i = 0; i < batch.size(); i++) {
        table.result.codes[i] =
            Double.isNaN(values[i]) ? Labels.MISSING : table.codeOfNumber(values[i], textOfBits);
      }
      return table.result;
    };
  }

  /** Texts as numbers. */
  public static Expression read(
      TextExpression texts, ToDoubleFunction<String> reader, double ofMissing) {
    PerLabel numbers = new PerLabel(reader, ofMissing);
    double[] result = new double[RowBatch.CAPACITY];
    return batch -> {
      CodedTexts values = texts.evaluate(batch);
      numbers.use(values.labels);
      for (int i = 0; i < batch.size(); i++) {
        result[i] = numbers.get(values.codes[i]);
      }
      return result;
    };
  }

  public static TextExpression map(TextExpression texts, Relabelling change) {
    LabelTable table = new LabelTable();
    PerLabel codes = table.translation(change);
    return batch -> {
      CodedTexts values = texts.evaluate(batch);
      table.begin();
      codes.use(values.labels);
      for (int i = 0; i < batch.size(); i++) {
        table.result.codes[i] = (int) codes.get(values.codes[i]);
      }
      return table.result;
    };
  }

  /** {@code yes} where the test is true, {@code no} where it is false, and else missing. */
  public static TextExpression choose(Expression test, TextExpression yes, TextExpression no) {
    LabelTable table = new LabelTable();
    PerLabel yesCodes = table.translation(label -> label);
    PerLabel noCodes = table.translation(label -> label);
    return batch -> {
      double[] tests = test.evaluate(batch);
      CodedTexts ifTrue = yes.evaluate(batch);
      CodedTexts ifFalse = no.evaluate(batch);
      table.begin();
      yesCodes.use(ifTrue.labels);
      noCodes.use(ifFalse.labels);
      for (int i = 0; i < batch.size(); i++) {
        double chosen =
            tests[i] == 0 ? noCodes.get(ifFalse.codes[i]) : yesCodes.get(ifTrue.codes[i]);
        table.result.codes[i] = Double.isNaN(tests[i]) ? Labels.MISSING : (int) chosen;
      }
      return table.result;
    };
  }

  /** Two texts with a separator between them; missing where either is. */
  public static TextExpression join(TextExpression left, String separator, TextExpression right) {
    LabelTable table = new LabelTable();
    Labels[] labels = {new Labels(), new Labels()};
    LongFunction<String> textOfPair =
        pair -> labels[0].get((int) (pair >> Integer.SIZE)) + separator + labels[1].get((int) pair);
    return batch -> {
      CodedTexts first = left.evaluate(batch);
      CodedTexts second = right.evaluate(batch);
      table.begin();
      if (!first.labels.equals(labels[0]) || !second.labels.equals(labels[1])) {
        table.forgetKeys();
        labels[0] = first.labels;
        labels[1] = second.labels;
      }
      for (int i = 0; i < batch.size(); i++) {
        long pair = ((long) first.codes[i] << Integer.SIZE) | second.codes[i];
        table.result.codes[i] = pair < 0 ? Labels.MISSING : table.codeOf(pair, textOfPair);
      }
      return table.result;
    };
  }

  /** A number with the sign of left − right in the order of texts; missing where either is. */
  public static Expression compare(TextExpression left, TextExpression right) {
    double[] result = new double[RowBatch.CAPACITY];
    return batch -> {
      CodedTexts first = left.evaluate(batch);
      CodedTexts second = right.evaluate(batch);
      for (int i = 0; i < batch.size(); i++) {
        String one = first.at(i);
        String other = second.at(i);
        result[i] = one == null || other == null ? Double.NaN : LevelOrder.byCodePoint(one, other);
      }
      return result;
    };
  }
}
