package io.subglm.sampling;

import io.subglm.design.encode.DesignBatch;
import io.subglm.linalg.Embedding;
import io.subglm.table.RowBatch;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.function.UnaryOperator;

/** A weighted sample of design rows, held in memory. */
public final class Sample implements Serializable {
  private static final long serialVersionUID = 1L;

  private final List<SampleBatch> batches = new ArrayList<>();
  private int size;

  /** Each row that was offered is held with this probability. */
  private double retention = 1;

  public List<SampleBatch> batches() {
    return Collections.unmodifiableList(batches);
  }

  public int size() {
    return size;
  }

  public void add(SampleBatch batch) {
    batches.add(batch);
    size += batch.size();
  }

  /**
   * Copies the rows in. Whenever there are more than {@code limit}, half are dropped by their draws
   * and the rest count double, so memory is bounded and the order of arrival does not matter.
   */
  public void addAll(SampleBatch source, int limit) {
    addAll(source, 1, limit);
  }

  /** The same for the rows of a sample that may itself have been thinned. */
  public void addAll(Sample other, int limit) {
    while (retention > other.retention) {
      halve();
    }
    other.batches.forEach(batch -> addAll(batch, other.retention, limit));
  }

  private void addAll(SampleBatch source, double sourceRetention, int limit) {
    copy(source, sourceRetention / retention, this::retains);
    while (size > limit) {
      halve();
    }
  }

  private void halve() {
    List<SampleBatch> held = new ArrayList<>(batches);
    batches.clear();
    size = 0;
    retention /= 2;
    held.forEach(batch -> copy(batch, 2, this::retains));
  }

  private boolean retains(double draw) {
    return retention == 1 || Draws.again(draw, Draws.Purpose.THINNING) < retention;
  }

  private void copy(SampleBatch source, double scale, DoublePredicate wanted) {
    for (int i = 0; i < source.size(); i++) {
      if (wanted.test(source.draws[i])) {
        append(source, i, scale);
      }
    }
  }

  private void append(SampleBatch source, int row, double scale) {
    if (batches.isEmpty() || batches.get(batches.size() - 1).isFull()) {
      batches.add(SampleBatch.empty(source.rows, RowBatch.CAPACITY));
    }
    batches
        .get(batches.size() - 1)
        .append(
            source.rows,
            row,
            scale * source.inverseProbabilities[row],
            source.summed[row],
            source.draws[row]);
    size++;
  }

  /** A view of the same rows with only an intercept, or with no column at all. */
  public Sample nullModel(boolean intercept) {
    return mapped(rows -> rows.nullModel(intercept));
  }

  /**
   * For rows that differ only in their class and their weight: one row for each class's summed
   * rows, and one for its others. It has this sample's deviance, and knows no sampling error.
   */
  public Sample byClass(int classes) {
    Sample few = new Sample();
    int[] places = new int[2 * classes];
    for (SampleBatch batch : batches) {
      for (int i = 0; i < batch.size(); i++) {
        int kind = 2 * (int) batch.rows.response[i] + (batch.summed[i] ? 1 : 0);
        if (places[kind] == 0) {
          few.append(batch, i, 1);
          places[kind] = few.size;
          few.batches.get(0).inverseProbabilities[few.size - 1] = 1;
          few.batches.get(0).rows.weight[few.size - 1] = 0;
        }
        few.batches.get(0).rows.weight[places[kind] - 1] +=
            batch.inverseProbabilities[i] * batch.rows.weight[i];
      }
    }
    return few;
  }

  /** A view of the same rows in a design that has further columns. */
  public Sample in(Embedding columns) {
    return mapped(rows -> rows.in(columns));
  }

  private Sample mapped(UnaryOperator<DesignBatch> change) {
    Sample view = new Sample();
    for (SampleBatch batch : batches) {
      view.add(
          new SampleBatch(
              change.apply(batch.rows), batch.inverseProbabilities, batch.summed, batch.draws));
    }
    return view;
  }

  /** The number of rows that the sample stands for. */
  public double population() {
    return batches.stream()
        .mapToDouble(batch -> Arrays.stream(batch.inverseProbabilities, 0, batch.size()).sum())
        .sum();
  }

  /** A view in which each row stands for {@code factor} times as many. */
  public Sample scaled(double factor) {
    Sample view = new Sample();
    for (SampleBatch batch : batches) {
      double[] raised =
          Arrays.stream(batch.inverseProbabilities).map(weight -> factor * weight).toArray();
      view.add(new SampleBatch(batch.rows, raised, batch.summed, batch.draws));
    }
    return view;
  }

  /** A copy in which the rows that are in no sum count {@code factor} times, or not at all. */
  public Sample withUnsummedScaled(double factor) {
    Sample copy = new Sample();
    for (SampleBatch batch : batches) {
      for (int i = 0; i < batch.size(); i++) {
        if (batch.summed[i] || factor > 0) {
          copy.append(batch, i, batch.summed[i] ? 1 : factor);
        }
      }
    }
    return copy;
  }

  /** A view for sums that cover every row, so that each stands only for its remainder. */
  public Sample allSummed() {
    boolean[] summed = new boolean[RowBatch.CAPACITY];
    Arrays.fill(summed, true);
    Sample view = new Sample();
    for (SampleBatch batch : batches) {
      view.add(new SampleBatch(batch.rows, batch.inverseProbabilities, summed, batch.draws));
    }
    return view;
  }

  /** A view of this sample's rows and the other's. */
  public Sample plus(Sample other) {
    Sample view = new Sample();
    batches.forEach(view::add);
    other.batches.forEach(view::add);
    return view;
  }

  /** A copy with at most this many rows, each kept with the same chance. */
  public Sample thinned(int limit) {
    Sample copy = new Sample();
    while (copy.countRetained(batches) > limit) {
      copy.retention /= 2;
    }
    batches.forEach(batch -> copy.addAll(batch, limit));
    return copy;
  }

  private int countRetained(List<SampleBatch> others) {
    int count = 0;
    for (SampleBatch batch : others) {
      for (int i = 0; i < batch.size(); i++) {
        count += retains(batch.draws[i]) ? 1 : 0;
      }
    }
    return count;
  }

  /** Whether rows have been dropped to keep within a limit. */
  public boolean isThinned() {
    return retention < 1;
  }

  /** Gives each row of a batch its chance to be kept. */
  public interface Chances {
    void fill(SampleBatch batch, double[] chances);
  }

  /** A second phase of Poisson sampling. A row's weight is divided by its chance. */
  public Sample subsample(Draws.Purpose purpose, Chances chances) {
    Sample kept = new Sample();
    double[] ofRows = new double[RowBatch.CAPACITY];
    for (SampleBatch batch : batches) {
      chances.fill(batch, ofRows);
      for (int i = 0; i < batch.size(); i++) {
        if (batch.isKept(i, purpose, ofRows[i])) {
          kept.append(batch, i, 1 / ofRows[i]);
        }
      }
    }
    return kept;
  }

  /** A copy of the rows whose draws pass the test. */
  public Sample whereDraw(DoublePredicate test) {
    Sample part = new Sample();
    batches.forEach(batch -> part.copy(batch, 1, test));
    return part;
  }

  /**
   * How many times as much its mean response varies as that of all rows would: the mean of 1/p,
   * weighted by each row's part of the variance about this mean.
   */
  public double multiplicity(double mean) {
    double squares = 0;
    double inflated = 0;
    for (SampleBatch batch : batches()) {
      for (int i = 0; i < batch.size(); i++) {
        double square =
            batch.inverseProbabilities[i]
                * batch.rows.weight[i]
                * Math.pow(batch.rows.response[i] - mean, 2);
        squares += square;
        inflated += square * batch.inverseProbabilities[i];
      }
    }
    return inflated > squares && Double.isFinite(inflated) ? inflated / squares : 1;
  }
}
