package io.subglm.sampling.pilot;

import static java.util.Objects.requireNonNull;

import io.subglm.design.encode.Design;
import io.subglm.design.frame.Variable;
import io.subglm.step.Counted;
import io.subglm.step.Mergeable;
import io.subglm.table.RowTally;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The pilot's strata, levels and counts. Its size depends on the model and not on the table's. */
public final class PilotSample implements Mergeable<PilotSample>, Counted {
  private static final long serialVersionUID = 1L;

  /** The name of the strata of the response. */
  static final String RESPONSE = "(response)";

  private final PilotPlan plan;
  private final RowTally tally;
  private final Stratum uniform;
  private final Map<String, Stratum> strata = new TreeMap<>();
  final FoundLevels levels;
  private long candidates;
  private long usableCandidates;

  PilotSample(PilotPlan plan, RowTally tally) {
    this.plan = plan;
    this.tally = tally;
    levels = new FoundLevels(plan.frame);
    levels.combine(plan.knownLevels);
    uniform = stratum("", Stratum.random(plan.size, plan.candidateBound));
  }

  /** The stratum of this name, which is {@code fresh} if there was none. */
  Stratum stratum(String name, Stratum fresh) {
    return strata.computeIfAbsent(name, unused -> fresh);
  }

  Stratum uniform() {
    return uniform;
  }

  void countCandidates(long converted, long usable) {
    candidates += converted;
    usableCandidates += usable;
  }

  @Override
  public void combine(PilotSample other) {
    tally.combine(other.tally);
    countCandidates(other.candidates, other.usableCandidates);
    levels.combine(other.levels);
    other.strata.forEach(
        (name, stratum) -> {
          Stratum ours = strata.putIfAbsent(name, stratum);
          if (ours != null) {
            ours.combine(stratum);
          }
        });
  }

  public RowTally tally() {
    return tally;
  }

  /** Those of the chunks: counted, or where the pilot skims, estimated from the rows converted. */
  @Override
  public long rowsUsed() {
    return plan.skims
        ? Math.round(tally.read() * (usableCandidates / Math.max(1.0, (double) candidates)))
        : tally.used();
  }

  /** N, which is an estimate unless every row was converted. */
  public long tableRows() {
    return rowsUsed() * plan.chunks.multiplicity();
  }

  /**
   * Whether strata were asked for. Where the pilot skims, the model has no factor to make them of.
   */
  public boolean isStratified() {
    return plan.strata != Strata.NONE;
  }

  /** The size of the uniform sample. */
  public int uniformSize() {
    return uniform.rows().size();
  }

  /** Whether so few of the candidates were usable that the pilot should be drawn again. */
  public boolean fallsShort() {
    return plan.candidateBound < 1 && uniformSize() < plan.size;
  }

  public FoundLevels found() {
    return levels;
  }

  /** Whether the response has a class of which too few rows were met to fill its stratum. */
  public boolean hasRareClass() {
    Variable response = plan.frame.variables().get(plan.frame.response());
    return response.isClass()
        && requireNonNull(levels().get(response.name())).stream()
            .map(label -> strata.get(RESPONSE + '\0' + label))
            .anyMatch(stratum -> stratum == null || stratum.population() < Stratification.ROWS);
  }

  /** The sorted levels of every factor, by its name. */
  public Map<String, List<String>> levels() {
    return levels.sorted();
  }

  /**
   * The rows in order of their draws, coded for the design. Each is weighted by the inverse of the
   * largest probability among the strata that hold it.
   */
  public WeightedFrame rows(Design design) {
    List<PilotRow> rows = Stratum.distinctRows(strata.values());
    double[] probabilities = new double[rows.size()];
    uniform.count(rowsUsed() - uniform.population());
    for (Stratum stratum : strata.values()) {
      double probability = stratum.probability();
      for (PilotRow row : stratum.rows()) {
        probabilities[row.place] = Math.max(probabilities[row.place], probability);
      }
    }
    rows.sort((left, right) -> Double.compare(left.draw, right.draw));
    WeightedFrame frame = new WeightedFrame(design);
    int multiplicity = plan.chunks.multiplicity();
    rows.forEach(row -> frame.add(row, multiplicity / probabilities[row.place]));
    return frame;
  }

  @Override
  public long rowsRead() {
    return tally.read();
  }

  private void writeObject(ObjectOutputStream out) throws IOException {
    strata.values().forEach(Stratum::trim);
    out.defaultWriteObject();
    StoredRows.write(strata.values(), out);
  }

  private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
    in.defaultReadObject();
    StoredRows.read(strata.values(), in);
  }
}
