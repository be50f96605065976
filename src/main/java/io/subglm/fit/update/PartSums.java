package io.subglm.fit.update;

import io.subglm.design.encode.Design;
import io.subglm.design.frame.FrameBatch;
import io.subglm.design.frame.FrameReader;
import io.subglm.fit.anchored.AnchoredPart;
import io.subglm.fit.problem.Problem;
import io.subglm.fit.round.Draw;
import io.subglm.fit.round.ScanTotals;
import io.subglm.fit.sketch.StoredSums;
import io.subglm.fit.sketch.Sums;
import io.subglm.fit.sketch.UndrawnRowBound;
import io.subglm.table.RowBatch;
import io.subglm.table.RowTally;
import java.io.Serializable;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** What tasks have found so far of one part. */
final class PartSums implements Serializable {
  private static final long serialVersionUID = 1L;

  final ScanTotals totals;
  final DrawnRows rows;
  private final Sums model;
  private final Sums nullModel;
  private final UndrawnRowBound undrawn;

  /** As in a {@link Piece}. */
  private final Map<String, Map<String, Integer>> levels = new TreeMap<>();

  private PartSums(Problem problem, AnchoredPart scan, DrawnRows rows) {
    this.rows = rows;
    totals = new ScanTotals(problem);
    totals.combine(scan.totals);
    model = scan.model;
    nullModel = scan.nullModel;
    undrawn = scan.undrawn;
  }

  /** Adds the other's rows to these, and returns this. */
  PartSums plus(PartSums other) {
    totals.combine(other.totals);
    rows.combine(other.rows);
    model.combine(other.model);
    nullModel.combine(other.nullModel);
    undrawn.combine(other.undrawn);
    other.levels.forEach(
        (factor, theirs) -> theirs.forEach((level, shown) -> note(factor, level, shown)));
    return this;
  }

  private void note(String factor, String level, int shown) {
    levels
        .computeIfAbsent(factor, unused -> new TreeMap<>())
        .merge(level, shown, (ours, theirs) -> ours | theirs);
  }

  Piece toPiece(Reading reading) {
    return new Piece(
        reading,
        totals.tally.toWords(),
        totals.toNumbers(),
        levels,
        new PackedSums(new StoredSums(model)),
        new StoredSums(nullModel),
        new StoredSums(undrawn),
        rows.packed(),
        rows.isThinned());
  }

  /** One task's work on the rows of one part. */
  static final class Adder {
    private final Draw draw;
    private final Design design;
    private final AnchoredPart scan;
    private final DrawnRows rows;

    /** By factor: the design's levels that no row has had yet. */
    private final Map<Integer, BitSet> unseen = new TreeMap<>();

    /** Numbers the levels in the batches that have one which the design lacks. */
    private final FrameReader late;

    Adder(Draw draw) {
      this.draw = draw;
      design = draw.problem.design;
      DrawnRows drawn = new DrawnRows(design.frame().columns());
      rows = drawn;
      scan =
          new AnchoredPart(
              draw,
              (batch, row, probability) ->
                  drawn.add(
                      batch, row, probability, draw.drawsFor(batch).at(batch.positions[row])));
      late =
          FrameReader.discovering(
              design.frame(), draw.problem.options.glm, new RowTally(RowTally.NO_LIMIT));
      for (int factor : design.frame().factors()) {
        BitSet all = new BitSet();
        all.set(0, design.levelsOf(factor).size());
        unseen.put(factor, all);
      }
    }

    void accept(RowBatch batch, int mostRows) {
      scan.accept(batch);
      if (scan.current.hasLate()) {
        late.read(batch);
      }
      FrameBatch usable = scan.current.usable();
      unseen.forEach(
          (factor, levels) -> {
            int[] codes = usable.codes[factor];
            for (int i = levels.isEmpty() ? usable.size : 0; i < usable.size; i++) {
              if (levels.get(codes[i]) && !scan.current.late[i]) {
                levels.clear(codes[i]);
              }
            }
          });
      while (rows.size() > mostRows) {
        rows.halve();
      }
    }

    PartSums finish() {
      scan.finish();
      PartSums sums = new PartSums(draw.problem, scan, rows);
      unseen.forEach(
          (factor, absent) -> {
            String name = design.frame().variables().get(factor).name();
            List<String> known = design.levelsOf(factor);
            IntStream.range(0, known.size())
                .filter(level -> !absent.get(level))
                .forEach(
                    level ->
                        sums.note(name, known.get(level), scan.oneSided.shownBy(factor, level)));
            IntStream.range(0, late.levels(factor).size())
                .forEach(code -> sums.note(name, late.levels(factor).label(code), 0));
          });
      return sums;
    }
  }
}
