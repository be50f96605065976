package io.subglm.sampling.pilot;

import io.subglm.design.frame.FrameBatch;
import io.subglm.design.frame.FrameReader;
import io.subglm.design.frame.ModelFrame;
import io.subglm.family.Family;
import io.subglm.sampling.pilot.Stratification.Axis;
import io.subglm.table.RowBatch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the rows that a uniform sample would miss and a fit cannot do without: some of every cell
 * of every term, with and without an event; some of every order of magnitude of the exposure and
 * the response; and the extremes of every number.
 */
final class Stratifier {
  /** Rows kept at each end of a number. Each is certain, so a few bound the range at small cost. */
  private static final int EXTREME_ROWS = 10;

  /** Octaves beyond 2^±60, which is past a double's precision, share the outermost strata. */
  private static final int OCTAVES = 60;

  /** Rows kept of a level and a class of an ordinal model, whose classes share a coefficient. */
  private static final int ROWS_OF_A_RATING = 10;

  private static final double LOG_TWO = Math.log(2);

  private final ModelFrame frame;
  private final @Nullable Stratum events;

  /** By row of the current batch: 1 for an event, where the response is a count or a proportion. */
  private final int[] hasEvent = new int[RowBatch.CAPACITY];

  private final FrameBatch rows;
  private final List<Runnable> classifiers = new ArrayList<>();
  private final List<Stratification> cells = new ArrayList<>();
  private final Map<Integer, Stratum[]> extremes = new TreeMap<>();

  /** {@code rows} is the batch that {@code reader} refills. */
  Stratifier(PilotPlan plan, FrameReader reader, FrameBatch rows, PilotSample sample) {
    this.frame = plan.frame;
    this.rows = rows;
    int response = frame.response();
    List<Axis> event = new ArrayList<>();
    boolean counts =
        !isFactor(response) && plan.glm.family() != Family.GAUSSIAN && plan.glm.admits(0);
    if (isFactor(response)) {
      event.add(new Axis(rows.codes[response], reader.levels(response)::label));
    } else if (counts) {
      event.add(computed(hasEvent, this::findEvents));
    }
    events =
        counts && plan.keepsEvents() ? sample.stratum("\0events", plan.newEventStratum()) : null;
    cells.add(
        new Stratification(
            PilotSample.RESPONSE,
            isFactor(response) ? event : List.of(computed(this::findResponseOctaves)),
            sample));
    if (frame.offsetCount() > 0 || frame.weight() != ModelFrame.ABSENT) {
      List<Axis> axes = new ArrayList<>(event);
      axes.add(computed(this::findExposureOctaves));
      cells.add(new Stratification("(exposure)", axes, sample));
    }
    Set<String> seen = new HashSet<>();
    for (int[] term : frame.terms()) {
      // A penalty holds random effects back, and their levels may be too many for strata.
      // A zero part may repeat a term.
      if (frame.variables().get(term[0]).random().isEmpty() && seen.add(Arrays.toString(term))) {
        addTerm(term, plan, reader, event, sample);
      }
    }
    for (int v = 0; v < frame.variables().size(); v++) {
      if (!isFactor(v)) {
        extremes.put(
            v,
            new Stratum[] {
              sample.stratum("\0least " + v, Stratum.extreme(EXTREME_ROWS, v, 1)),
              sample.stratum("\0most " + v, Stratum.extreme(EXTREME_ROWS, v, -1))
            });
      }
    }
  }

  private void addTerm(
      int[] term, PilotPlan plan, FrameReader reader, List<Axis> event, PilotSample sample) {
    List<Axis> axes = new ArrayList<>();
    StringJoiner name = new StringJoiner(":");
    for (int v : term) {
      name.add(frame.variables().get(v).name());
      if (isFactor(v)) {
        axes.add(new Axis(rows.codes[v], reader.levels(v)::label));
      }
    }
    int[] discrete = Arrays.stream(term).filter(v -> !isFactor(v) && !plan.continuous[v]).toArray();
    if (discrete.length > 0) {
      axes.add(computed(codes -> findNoneZero(discrete, codes)));
    }
    if (!axes.isEmpty()) {
      axes.addAll(event);
      cells.add(
          new Stratification(
              name.toString(),
              axes,
              sample,
              plan.glm.family() == Family.ORDINAL ? ROWS_OF_A_RATING : Stratification.ROWS));
    }
  }

  private void findEvents(int[] codes) {
    double[] response = rows.numbers[frame.response()];
    for (int i = 0; i < rows.size; i++) {
      codes[i] = response[i] > 0 ? 1 : 0;
    }
  }

  private void findNoneZero(int[] variables, int[] codes) {
    Arrays.fill(codes, 1);
    for (int v : variables) {
      double[] values = rows.numbers[v];
      for (int i = 0; i < rows.size; i++) {
        codes[i] &= values[i] != 0 ? 1 : 0;
      }
    }
  }

  private void findResponseOctaves(int[] codes) {
    double[] response = rows.numbers[frame.response()];
    for (int i = 0; i < rows.size; i++) {
      codes[i] = octave(Math.getExponent(response[i]));
    }
  }

  private void findExposureOctaves(int[] codes) {
    int weight = frame.weight();
    int firstOffset = frame.predictorCount();
    int offsetsEnd = firstOffset + frame.offsetCount();
    for (int i = 0; i < rows.size; i++) {
      double octave = weight == ModelFrame.ABSENT ? 0 : Math.getExponent(rows.numbers[weight][i]);
      for (int o = firstOffset; o < offsetsEnd; o++) {
        octave += rows.numbers[o][i] / LOG_TWO;
      }
      codes[i] = octave((int) Math.floor(octave));
    }
  }

  private static int octave(int exponent) {
    return OCTAVES + Math.max(-OCTAVES, Math.min(OCTAVES, exponent));
  }

  private Axis computed(Consumer<int[]> classify) {
    return computed(new int[RowBatch.CAPACITY], classify);
  }

  private Axis computed(int[] codes, Consumer<int[]> classify) {
    classifiers.add(() -> classify.accept(codes));
    return new Axis(codes, Integer::toString);
  }

  private boolean isFactor(int variable) {
    return frame.variables().get(variable).isFactor();
  }

  /** Offers the current batch's rows to every stratum. */
  void offer(double[] draws, IntFunction<PilotRow> rowAt) {
    classifiers.forEach(Runnable::run);
    for (Stratification division : cells) {
      division.offer(draws, rows.size, rowAt);
    }
    if (events != null) {
      offerEvents(events, draws, rowAt);
    }
    extremes.forEach(
        (variable, ends) -> {
          offerExtremes(ends[0], 1, rows.numbers[variable], draws, rowAt);
          offerExtremes(ends[1], -1, rows.numbers[variable], draws, rowAt);
        });
  }

  private void offerEvents(Stratum stratum, double[] draws, IntFunction<PilotRow> rowAt) {
    int count = 0;
    for (int i = 0; i < rows.size; i++) {
      count += hasEvent[i];
      if (hasEvent[i] == 1 && draws[i] < stratum.bound()) {
        stratum.add(rowAt.apply(i));
      }
    }
    stratum.count(count);
  }

  private void offerExtremes(
      Stratum end, int sign, double[] values, double[] draws, IntFunction<PilotRow> rowAt) {
    for (int i = firstWithin(0, sign, values, end.bound());
        i < rows.size;
        i = firstWithin(i + 1, sign, values, end.bound())) {
      if (end.wants(sign * values[i], draws[i])) {
        end.add(rowAt.apply(i));
      }
    }
  }

  /** The first row from this one on whose signed value is at most the bound, or else the size. */
  private int firstWithin(int row, int sign, double[] values, double bound) {
    while (row < rows.size && sign * values[row] > bound) {
      row++;
    }
    return row;
  }

  /** Call it once, after the last batch. */
  void finish() {
    cells.forEach(Stratification::finish);
  }
}
