package io.subglm.fit.problem;

import io.subglm.sampling.Chunks;
import io.subglm.sampling.importance.Cap;
import io.subglm.sampling.importance.SamplingRule;
import io.subglm.sampling.pilot.Strata;
import io.subglm.settings.Option;
import java.io.Serializable;
import java.util.Arrays;
import java.util.LongSummaryStatistics;
import java.util.Optional;

/**
 * Which chunks a fit reads and how many rows it draws, as a pure function of the options, the
 * table's size and the pilot. It decides only what a fit costs: the stopping rule judges the
 * result. r0 is the pilot's size, r the sample's and K the number of blocks.
 */
public final class SamplingPlan implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The tolerance must hold at this many errors. A normal one passes 4 once in 16,000 times. */
  public static final double CONFIDENCE = 4;

  /**
   * Below four of the largest samples, the chunks hold hardly more rows than a pilot, and lack the
   * rare rows that its strata would keep. A linear model needs no good anchor, and starts sooner.
   */
  private static final long LEAST_ROWS_FOR_CHUNKS = 4L * SampleLimits.HELD_ROWS;

  /** A quarter of the table. With less, a small group's chunks often lack a reference level. */
  private static final int CHUNKS_FOR_GROUPS = 6;

  /**
   * The multiples of the pilot's chunks that a warm-up may read: at most a quarter of the table.
   */
  private static final int[] WARM_UP_MULTIPLES = {1, 2, 3, 4, 6};

  /**
   * Smooths and random effects must meet the tolerance in their sparsest tail or level, of which a
   * pilot sees little. On 60 million policies, twice the pilot's chunks left errors of 0.7 to 1
   * tolerance, whatever the pilot had promised.
   */
  private static final int LEAST_MULTIPLE_IF_SMOOTHED = 3;

  /** On 6 million policies, half as many rows left one seed in six with a second round. */
  private static final int LEAST_WARM_UP_IF_SMOOTHED = 1_500_000;

  /** Five times the pilot of the paper's simulations, since real tables have rarer events. */
  private static final int PAPER_PILOT = 2_000;

  /**
   * r0 over d √(N / r), for the largest r. At c = 1 the {@link AnchorError} is then √κ / 150 =
   * 0.0075, and four of those take 60% of the default tolerance.
   */
  private static final double SUFFICIENT = 150;

  /**
   * r0 over ∛(N d²). The default tolerance asks for r = 50,000 N d² / r0², and a pilot has 1.5 r0
   * rows with its events. This makes the sum of the two least.
   */
  private static final double BALANCED = 40;

  /** The pilot estimates the totals that scale the probabilities. This gets them to about 1%. */
  private static final int USUAL_PILOT = 20_000;

  /** This still gets them to about 2%. */
  private static final int LEAST_PILOT = 5_000;

  /** This gets them to 3%. The error after a warm-up on all rows is the square of the pilot's. */
  private static final int LEAST_BEFORE_FULL_WARM_UP = 2_500;

  /** Where the round will keep all rows, the pilot only gives it a start. */
  private static final int LEAST_BEFORE_WHOLE_TABLE = 1_000;

  /**
   * A small table or group needs no more than a tenth of its rows: with the events beside them, the
   * anchor is then within three or four standard errors, which the least sample mends.
   */
  private static final int ROWS_PER_PILOT_ROW = 10;

  /** A larger pilot costs more than a warm-up: one reducer takes a second for each 40,000 rows. */
  private static final int MOST_BEFORE_WARM_UP = 40_000;

  /**
   * Smooths nearly always need a warm-up, whose size a larger pilot judges better. Below this many
   * rows, that saves less than it costs.
   */
  private static final int MANY_ROWS_FOR_SMOOTHS = 20_000_000;

  /** Whatever the memory allows, a pilot has this many rows for each value of a row. */
  private static final int LEAST_ROWS_PER_VALUE = 5;

  /** A warm-up's own error need only be small beside that of its chunks. */
  private static final int WARM_UP_SAMPLE = 20_000;

  /** A sample of this size estimates a mean to 1%, which the plots and standard errors need. */
  private static final int LEAST_SAMPLE = 10_000;

  /**
   * Fits without a strong term lie far from the anchor. This many rows spare most a further round.
   */
  private static final int LEAST_FOR_TESTS = 60_000;

  /** This many rows spare the path of a cross-validation most anchors. */
  private static final int LEAST_FOR_PATH = 40_000;

  /** A table up to this size is fitted whole, which costs no more than a second round would. */
  private static final int SMALL_TABLE = 50_000;

  /**
   * The error of a round goes as the square of the anchor's, which is random. For few coefficients
   * it stays within this multiple of its mean about nine times in ten, as χ² does with 1 or 2.
   */
  private static final double MARGIN = 2.5;

  /**
   * A warm-up's chunks hold few rows of a rare level, and the worst level decides. On ten copies of
   * freMTPL2freq, {@link #MARGIN} then left one seed in 16 with a second round. Further chunks cost
   * far less than that.
   */
  private static final double MARGIN_FOR_LEVELS = 3.5;

  /** A sample of one row in this many costs a few per cent of a read, and buys twice the margin. */
  private static final int ROWS_PER_CHEAP_ROW = 200;

  /** r goes in steps of this, so that rounding in the sums cannot change the draw. */
  private static final int GRANULE = 1000;

  /**
   * A block that we choose holds this many of the largest samples, which suits a reducer of 1 GB.
   */
  private static final int SAMPLES_PER_BLOCK = 4;

  /** The pilots of many models meet in one reducer, which has room for this many of the largest. */
  private static final int PILOTS_HELD = 3;

  /** N, as far as it is known before the pilot. */
  public final long estimatedRows;

  /** The part of the table that the pilot reads. */
  public final Chunks pilotChunks;

  /**
   * Whether this is one of a large table's groups, some of which are small. Their chunks hold too
   * few rows to anchor a round, and pilots of all rows would have to be large. So a small pilot is
   * followed by a warm-up on all rows, after which the least sample will do.
   */
  public final boolean warmsUpOnAllRows;

  private final FitOptions options;

  /** The sizes that the user or the memory has fixed, or {@link FitOptions#CHOSEN}. */
  private final int fixedPilot;

  private final int fixedSample;

  private SamplingPlan(
      FitOptions options,
      long rows,
      Chunks chunks,
      boolean warmsUpOnAllRows,
      int fixedPilot,
      int fixedSample) {
    this.options = options;
    estimatedRows = rows;
    pilotChunks = chunks;
    this.warmsUpOnAllRows = warmsUpOnAllRows;
    this.fixedPilot = fixedPilot;
    this.fixedSample = fixedSample;
  }

  /** For a table of about this many rows. */
  public static SamplingPlan of(FitOptions options, long rows) {
    return new SamplingPlan(
        options, rows, chunksOf(options, rows), false, options.pilotSize, options.sampleSize);
  }

  /** For a group of this many rows, in a table of these groups. */
  public static SamplingPlan ofGroup(FitOptions options, long rows, LongSummaryStatistics groups) {
    Chunks ofTable = chunksOf(options, groups.getSum());
    // A linear model's first round is exact, however rough the pilot.
    return options.glm.isLinear() || ofTable.isAll() || !chunksOf(options, groups.getMin()).isAll()
        ? of(options, rows)
        : new SamplingPlan(
            options,
            rows,
            ofTable.denser(CHUNKS_FOR_GROUPS),
            true,
            options.pilotSize,
            options.sampleSize);
  }

  private static Chunks chunksOf(FitOptions options, long rows) {
    long least = options.glm.isLinear() ? SampleLimits.HELD_ROWS : LEAST_ROWS_FOR_CHUNKS;
    boolean gains = options.method == Method.ANCHORED && rows >= least && options.cap != Cap.EXACT;
    return options.chunking == Chunking.ALWAYS || (options.chunking == Chunking.AUTO && gains)
        ? Chunks.forPilot(options.seed, rows)
        : Chunks.ALL;
  }

  /** This plan for one of so many models, with smaller samples where the user left them open. */
  public SamplingPlan among(int models, ModelShape shape) {
    int share =
        (int)
            Math.max(
                PILOTS_HELD * SampleLimits.mostRows(shape.width) / (double) models,
                SamplingRule.ROWS_PER_COEFFICIENT * shape.coefficients);
    return new SamplingPlan(
        options,
        estimatedRows,
        pilotChunks,
        warmsUpOnAllRows,
        fixedPilot == FitOptions.CHOSEN && share < pilotSize(shape) ? share : fixedPilot,
        fixedSample == FitOptions.CHOSEN && 2 * share < keptRows(shape) ? 2 * share : fixedSample);
  }

  /** The rows of the last round that outlive their reducer, at most. */
  private int keptRows(ModelShape shape) {
    int most = SampleLimits.mostRows(shape.width);
    return options.selection.refits() ? most : Math.min(most, SampleLimits.PLOTTED_ROWS);
  }

  /** About the most bytes of sampled rows that the fit holds from one job to the next. */
  public long heldBytes(ModelShape shape) {
    int sample =
        fixedSample == FitOptions.CHOSEN
            ? SampleLimits.PLOTTED_ROWS
            : Math.min(fixedSample, keptRows(shape));
    return Math.min(estimatedRows, Math.max(pilotSize(shape), sample))
        * SampleLimits.valuesPerRow(shape.width)
        * Double.BYTES;
  }

  public Strata pilotStrata() {
    return options.method.pilotStrata;
  }

  /** r0. */
  public int pilotSize(ModelShape shape) {
    double d = shape.coefficients;
    if (fixedPilot != FitOptions.CHOSEN) {
      return fixedPilot;
    } else if (options.method != Method.ANCHORED) {
      return Math.max(PAPER_PILOT, SamplingRule.ROWS_PER_COEFFICIENT * shape.width);
    } else if (warmsUpOnAllRows) {
      return withinMemory(shape, LEAST_BEFORE_FULL_WARM_UP, SamplingRule.ROWS_PER_COEFFICIENT * d);
    } else if (fixedSample == FitOptions.CHOSEN
        && estimatedRows <= Math.min(SMALL_TABLE, SampleLimits.mostRows(shape.width))) {
      return withinMemory(
          shape,
          LEAST_BEFORE_WHOLE_TABLE,
          Math.min(LEAST_PILOT, SamplingRule.ROWS_PER_COEFFICIENT * d));
    }
    double rows = (double) estimatedRows;
    double sufficient = SUFFICIENT * d * Math.sqrt(rows / SampleLimits.HELD_ROWS);
    double largestShare = Math.max(LEAST_PILOT, rows / ROWS_PER_PILOT_ROW);
    double balanced = Math.min(largestShare, BALANCED * Math.cbrt(d * d * rows));
    double wanted =
        pilotChunks.isAll()
            ? Math.max(sufficient, balanced)
            : Math.min(
                sufficient,
                shape.hasSmooths && rows < MANY_ROWS_FOR_SMOOTHS
                    ? USUAL_PILOT
                    : MOST_BEFORE_WARM_UP);
    return withinMemory(shape, Math.min(USUAL_PILOT, largestShare), wanted);
  }

  private static int withinMemory(ModelShape shape, double usual, double wanted) {
    int most = SampleLimits.mostRows(shape.width);
    double least = Math.min(usual, Math.max(most, LEAST_ROWS_PER_VALUE * shape.width));
    return (int) Math.max(least, Math.min(wanted, most));
  }

  /**
   * The fewest chunks whose fit should do as an anchor, if that of a pilot of chunks is too rough
   * for the largest sample. Where every row has all d columns, the error averages over them as χ²
   * does. One standard deviation is then margin enough: a warm-up costs more than the one chance in
   * six of a second round.
   */
  public Optional<Chunks> warmUpChunks(Problem problem, AnchorError error) {
    double margin =
        hasLevels(problem) ? MARGIN : Math.min(MARGIN, 1 + Math.sqrt(2.0 / problem.design.size()));
    int allowed = fixedSample == FitOptions.CHOSEN ? affordableRows(problem) : fixedSample;
    if (sampleSize(problem, error, Chunks.ALL) == problem.rows
        || needed(problem, error.rows(Chunks.ALL), margin) <= allowed) {
      return Optional.empty();
    }
    return Arrays.stream(WARM_UP_MULTIPLES)
        .filter(
            multiple ->
                multiple == WARM_UP_MULTIPLES[WARM_UP_MULTIPLES.length - 1]
                    || (seesTails(problem, multiple)
                        && needed(
                                problem,
                                error.rowsAfterExactFit(pilotChunks.denser(multiple)),
                                marginAfterWarmUp(problem))
                            <= allowed))
        .mapToObj(pilotChunks::denser)
        .findFirst();
  }

  private boolean seesTails(Problem problem, int multiple) {
    return !problem.design.frame().isSmoothed()
        || (multiple >= LEAST_MULTIPLE_IF_SMOOTHED
            && problem.rows / pilotChunks.denser(multiple).multiplicity()
                >= LEAST_WARM_UP_IF_SMOOTHED);
  }

  /** Whether some columns are zero in most rows. */
  private static boolean hasLevels(Problem problem) {
    return problem.design.size() > problem.design.width();
  }

  private static double marginAfterWarmUp(Problem problem) {
    return hasLevels(problem) ? MARGIN_FOR_LEVELS : MARGIN;
  }

  /** The rows that a warm-up draws from its chunks. */
  public int warmUpSize(Problem problem) {
    int wish =
        fixedSample == FitOptions.CHOSEN ? WARM_UP_SAMPLE : Math.min(WARM_UP_SAMPLE, fixedSample);
    return Math.min(
        mostRows(problem),
        Math.max(wish, SamplingRule.ROWS_PER_COEFFICIENT * problem.coefficients.size()));
  }

  /** r for the paper's methods. With no tolerance to aim at, twice the least is a fair guess. */
  public int secondStageSize(Problem problem) {
    return orAllRows(problem, 2 * leastRows(problem), SMALL_TABLE);
  }

  /** r for a round around an anchor that was fitted to these chunks. */
  public int sampleSize(Problem problem, AnchorError error, Chunks fitted) {
    return orAllRows(problem, wish(problem, error.rows(fitted), MARGIN), SMALL_TABLE);
  }

  /** The same after a warm-up. One on all rows makes a second round unlikely on any table. */
  public int sampleSizeAfterWarmUp(Problem problem, AnchorError error, Chunks fitted) {
    double margin = fitted.isAll() ? MARGIN : marginAfterWarmUp(problem);
    return orAllRows(
        problem, wish(problem, error.rows(fitted), margin), fitted.isAll() ? 0 : SMALL_TABLE);
  }

  private static int wish(Problem problem, double rows, double margin) {
    double cheap =
        Math.min(
            affordableRows(problem),
            GRANULE * Math.floor((double) problem.rows / ROWS_PER_CHEAP_ROW / GRANULE));
    double wanted =
        Math.max(needed(problem, rows, margin), Math.min(cheap, needed(problem, rows, 2 * margin)));
    return (int) Math.max(leastRows(problem), Math.min(mostRows(problem), wanted));
  }

  /** The r that meets the tolerance with this margin, from the r for one standard error. */
  private static double needed(Problem problem, double rows, double margin) {
    double errors = margin * CONFIDENCE / problem.tolerance();
    return Double.isNaN(rows)
        ? Double.POSITIVE_INFINITY
        : GRANULE * Math.ceil(rows * errors * errors / GRANULE);
  }

  /** The fixed size, or else the wish, or N where sampling would save little. */
  private int orAllRows(Problem problem, int wish, int smallTable) {
    boolean whole = problem.rows <= Math.max(2L * wish, Math.min(smallTable, mostRows(problem)));
    return (int)
        Math.min(
            problem.rows,
            fixedSample != FitOptions.CHOSEN ? fixedSample : whole ? problem.rows : wish);
  }

  private static int leastRows(Problem problem) {
    int least =
        !problem.keepsSketch()
            ? LEAST_SAMPLE
            : problem.awaitsLambda() ? LEAST_FOR_PATH : LEAST_FOR_TESTS;
    return Math.min(
        mostRows(problem),
        Math.max(least, SamplingRule.ROWS_PER_COEFFICIENT * problem.coefficients.size()));
  }

  /** A stored sample costs its time again in every update, and a better anchor only once. */
  private static int affordableRows(Problem problem) {
    return problem.options.settings.isOn(Option.UPDATABLE)
        ? Math.min(mostRows(problem), SampleLimits.STORED_ROWS)
        : mostRows(problem);
  }

  private static int mostRows(Problem problem) {
    return SampleLimits.mostRows(problem.design.width());
  }

  /** K: the user's, or else one block unless the sample is too large for one reducer. */
  public int blocks(Problem problem, int size) {
    if (size >= problem.rows || options.algorithm == Algorithm.POOLED) {
      return 1;
    } else if (options.blocks != FitOptions.CHOSEN) {
      return options.blocks;
    }
    long values = (long) size * SampleLimits.valuesPerRow(problem.design.width());
    return (int)
        Math.min(
            FitOptions.MAX_BLOCKS,
            1 + values / ((long) SAMPLES_PER_BLOCK * SampleLimits.HELD_VALUES));
  }
}
