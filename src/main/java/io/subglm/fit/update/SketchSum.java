package io.subglm.fit.update;

import io.subglm.design.encode.Design;
import io.subglm.design.frame.Levels;
import io.subglm.design.frame.ModelFrame;
import io.subglm.design.frame.Variable;
import io.subglm.fit.anchored.AnchoredPart;
import io.subglm.fit.inference.Anchor;
import io.subglm.fit.inference.BlockFit;
import io.subglm.fit.inference.BlockFitter;
import io.subglm.fit.problem.FitOptions;
import io.subglm.fit.problem.Problem;
import io.subglm.fit.problem.Profiles;
import io.subglm.fit.round.OneSidedLevels;
import io.subglm.fit.round.ScanTotals;
import io.subglm.fit.sketch.Sketch;
import io.subglm.fit.sketch.StoredSums;
import io.subglm.fit.sketch.Sums;
import io.subglm.fit.solve.StartingValues;
import io.subglm.linalg.LinearMap;
import io.subglm.linalg.Symmetric;
import io.subglm.sampling.Sample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The sketches of some parts, in the columns that their rows now have, and their sum. */
final class SketchSum {
  /**
   * Restating sums may multiply their rounding by this much. That leaves it a tenth of what the
   * factorisation takes for nothing.
   */
  private static final double MOST_CANCELLATION = 1e5;

  /** The solver passes over a sample about this often, which decides between the kernels. */
  private static final int PASSES = 10;

  final Problem problem;
  final ScanTotals totals;
  final OneSidedLevels oneSided;
  final List<Summand> summands = new ArrayList<>();

  /** The sums of all pieces, each at its own anchor. */
  private final Sums sums;

  /** By column: the sizes of the terms that have made up its curvature. */
  private final double[] terms;

  /** One piece in today's columns. */
  static final class Summand {
    final Part part;
    final Piece piece;
    final Reading.Restated reading;
    final Sketch sketch;
    final Sketch nullSketch;

    /** Of its summed rows at the anchor, and at the null model's. */
    final double[] deviances;

    private Summand(
        Part part,
        Piece piece,
        Reading.Restated reading,
        Sketch sketch,
        Sketch nullSketch,
        double[] deviances) {
      this.deviances = deviances;
      this.part = part;
      this.piece = piece;
      this.reading = reading;
      this.sketch = sketch;
      this.nullSketch = nullSketch;
    }
  }

  private SketchSum(Problem problem, ScanTotals totals) {
    this.problem = problem;
    this.totals = totals;
    oneSided = new OneSidedLevels(problem.design, problem.options.glm);
    sums = new Sums(problem.order());
    terms = new double[problem.order()];
  }

  /**
   * Nothing where the parts hold no row, or some sums are missing or cannot be restated.
   *
   * @param stride a sampled row in this many stands for the others, where a rough sum will do
   */
  static Optional<SketchSum> of(
      FitOptions options, ModelFrame frame, List<Part> parts, int stride) {
    List<Piece> pieces =
        parts.stream().flatMap(part -> part.pieces.stream()).collect(Collectors.toList());
    long held = parts.stream().mapToLong(Part::rowsHeld).sum();
    if (held == 0) {
      return Optional.empty();
    }
    Design design = new Design(frame, levelsOf(frame, pieces), PASSES * held / stride);
    boolean classes = options.glm.family().hasClasses();
    if (design.size() == 0 || (classes && design.classes().size() < 2)) {
      return Optional.empty();
    }
    StoredSample rows = new StoredSample(design, options, pieces, stride);
    double mean = classes ? 0.5 : StartingValues.typicalMean(rows.whole, options.glm);
    Problem problem =
        new Problem(
            options.glm.estimatesPower()
                ? options
                : Profiles.settle(options, design, rows.whole, mean),
            design,
            rows.preconditioner,
            parts.stream().mapToLong(Part::rowsUsed).sum(),
            mean);
    SketchSum sum = new SketchSum(problem, new ScanTotals(problem));
    rows.frames.forEach(sum.oneSided::accept);
    Map<Reading, Optional<Reading.Restated>> readings = new HashMap<>();
    Iterator<Sample> samples = rows.byPiece.iterator();
    for (Part part : parts) {
      for (Piece piece : part.pieces) {
        Optional<Reading.Restated> reading =
            readings.computeIfAbsent(piece.reading, stored -> stored.in(problem));
        StoredSums scanned = piece.model.unpack();
        if (reading.isEmpty() || !scanned.has(problem.parts())) {
          return Optional.empty();
        }
        sum.add(part, piece, scanned, reading.get(), samples.next());
      }
    }
    return Optional.of(sum);
  }

  private static Map<String, List<String>> levelsOf(ModelFrame frame, List<Piece> pieces) {
    Map<String, List<String>> levels = new LinkedHashMap<>();
    for (int v : frame.factors()) {
      Variable factor = frame.variables().get(v);
      Set<String> met = new HashSet<>();
      pieces.forEach(
          piece -> met.addAll(piece.levels.getOrDefault(factor.name(), Map.of()).keySet()));
      levels.put(factor.name(), Levels.sorted(factor, met));
    }
    return levels;
  }

  private void add(
      Part part, Piece piece, StoredSums scanned, Reading.Restated reading, Sample sample) {
    totals.add(piece.tally(), piece.totals);
    Design design = problem.design;
    for (int factor : design.frame().factors()) {
      Map<String, Integer> shown =
          piece.levels.getOrDefault(design.frame().variables().get(factor).name(), Map.of());
      List<String> levels = design.levelsOf(factor);
      IntStream.range(0, levels.size())
          .forEach(level -> oneSided.add(factor, level, shown.getOrDefault(levels.get(level), 0)));
    }
    Sums model = reading.of(scanned, problem.parts());
    sums.combine(model);
    Symmetric stored = scanned.matrix(Sums.Part.CURVATURE, reading.stored.order());
    double[] sizes =
        reading.sizes.times(
            IntStream.range(0, stored.order())
                .mapToDouble(j -> Math.sqrt(Math.abs(stored.get(j, j))))
                .toArray());
    Arrays.setAll(terms, j -> terms[j] + sizes[j] * sizes[j]);
    int nullOrder = problem.nullOrder();
    Sums nullModel =
        piece.nullModel.in(LinearMap.of(nullOrder, UnaryOperator.identity()), nullOrder, Set.of());
    summands.add(
        new Summand(
            part,
            piece,
            reading,
            problem.sketchOf(sample).anchored(reading.anchor.beta, model, problem.parts()),
            problem
                .nullSketchOf(sample)
                .anchored(reading.anchor.nullBeta, nullModel, Set.of(Sums.Part.INFORMATION)),
            new double[] {model.deviance, nullModel.deviance}));
  }

  Sketch sketch() {
    return summands.stream().map(summand -> summand.sketch).reduce(Sketch::combine).orElseThrow();
  }

  BlockFitter fitter(Anchor start) {
    Sketch nullSketch =
        summands.stream().map(summand -> summand.nullSketch).reduce(Sketch::combine).orElseThrow();
    return BlockFitter.ofSketches(problem, sketch(), nullSketch, start);
  }

  BlockFit fit(Anchor start) {
    return AnchoredPart.fit(fitter(start), sums);
  }

  /**
   * Whether a column is a small difference of stored ones, as a time is that was summed before it
   * had a centre. Its sums have then lost their digits.
   */
  boolean hasCancelled(Anchor start) {
    // The certain rows are in no sum, and may be all that a column has.
    return cancelsIn(sums) && cancelsIn(sketch().at(start.beta, Set.of()));
  }

  private boolean cancelsIn(Sums total) {
    Symmetric curvature = total.get(Sums.Part.CURVATURE);
    return IntStream.range(0, terms.length)
        .anyMatch(j -> terms[j] > MOST_CANCELLATION * Math.abs(curvature.get(j, j)));
  }
}
