package io.subglm.sampling.pilot;

import io.subglm.design.frame.FrameBatch;
import io.subglm.design.frame.FrameReader;
import io.subglm.design.frame.ModelFrame;
import io.subglm.family.Family;
import io.subglm.sampling.pilot.Stratification.Axis;
import io.subglm.table.RowBatch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;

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

  private final ModelFrame frame;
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
    if (isFactor(response)) {
      event.add(new Axis(rows.codes[response], reader.levels(response)::label));
    } else if (plan.glm.family() != Family.GAUSSIAN && plan.glm.admits(0)) {
      event.add(computed(i -> rows.numbers[response][i] > 0 ? 1 : 0));
    }
    cells.add(
        new Stratification(
            "(response)",
            isFactor(response)
                ? event
                : List.of(computed(i -> octave(Math.getExponent(rows.numbers[response][i])))),
            sample));
    if (frame.offsetCount() > 0 || frame.weight() != ModelFrame.ABSENT) {
      List<Axis> axes = new ArrayList<>(event);
      axes.add(computed(this::exposureOctave));
      cells.add(new Stratification("(exposure)", axes, sample));
    }
    for (int[] term : frame.terms()) {
      addTerm(term, plan, reader, event, sample);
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
      axes.add(computed(i -> noneZero(discrete, i)));
    }
    if (!axes.isEmpty()) {
      axes.addAll(event);
      cells.add(new Stratification(name.toString(), axes, sample));
    }
  }

  private int noneZero(int[] variables, int row) {
    int all = 1;
    for (int v : variables) {
      all &= rows.numbers[v][row] != 0 ? 1 : 0;
    }
    return all;
  }

  private int exposureOctave(int row) {
    double octave =
        frame.weight() == ModelFrame.ABSENT
            ? 0
            : Math.getExponent(rows.numbers[frame.weight()][row]);
    for (int o = 0; o < frame.offsetCount(); o++) {
      octave += rows.numbers[frame.predictorCount() + o][row] / Math.log(2);
    }
    return octave((int) Math.floor(octave));
  }

  private static int octave(int exponent) {
    return OCTAVES + Math.max(-OCTAVES, Math.min(OCTAVES, exponent));
  }

  private Axis computed(IntUnaryOperator classOfRow) {
    int[] codes = new int[RowBatch.CAPACITY];
    classifiers.add(
        () -> {
          for (int i = 0; i < rows.size; i++) {
            codes[i] = classOfRow.applyAsInt(i);
          }
        });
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
    extremes.forEach(
        (variable, ends) -> {
          double[] values = rows.numbers[variable];
          for (int i = 0; i < rows.size; i++) {
            if (ends[0].wants(values[i], draws[i])) {
              ends[0].add(rowAt.apply(i));
            }
            if (ends[1].wants(-values[i], draws[i])) {
              ends[1].add(rowAt.apply(i));
            }
          }
        });
  }
}
