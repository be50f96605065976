package io.subglm.fit.absorb;

import io.subglm.design.condition.Conditioner;
import io.subglm.design.encode.Design;
import io.subglm.design.encode.DesignBatch;
import io.subglm.design.encode.LevelCautions;
import io.subglm.design.encode.Preconditioner;
import io.subglm.design.frame.FrameBatch;
import io.subglm.design.frame.FrameReader;
import io.subglm.design.frame.ModelFrame;
import io.subglm.error.InputException;
import io.subglm.family.Link;
import io.subglm.fit.keyed.AbsorbedEffects;
import io.subglm.fit.keyed.KeyIndex;
import io.subglm.fit.keyed.PackedLabels;
import io.subglm.fit.problem.FitOptions;
import io.subglm.fit.problem.Problem;
import io.subglm.fit.round.FitResult;
import io.subglm.fit.round.Pilot;
import io.subglm.fit.solve.StartingValues;
import io.subglm.formula.syntax.Limits;
import io.subglm.linalg.Vectors;
import io.subglm.sampling.pilot.StoredRows;
import io.subglm.settings.Option;
import io.subglm.step.Collector;
import io.subglm.step.Gatherer;
import io.subglm.step.Outbox;
import io.subglm.step.Outcome;
import io.subglm.step.Scan;
import io.subglm.step.Step;
import io.subglm.table.Column;
import io.subglm.table.RowBatch;
import io.subglm.table.RowTally;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * The first read of a fit with absorbed effects. It stands in for the pilot, which would miss
 * levels.
 */
public final class CensusStep implements Step<FitResult>, Scan {
  private static final long serialVersionUID = 1L;

  private final FitOptions options;
  private final ModelFrame frame;
  private final StoredRows head;

  /** {@code head} is the table's first batch. */
  public CensusStep(FitOptions options, ModelFrame frame, StoredRows head) {
    this.options = options;
    this.frame = frame;
    this.head = head;
    if (frame.absorbed().isEmpty() && options.settings.isOn(Option.KEEP_SAMPLE)) {
      throw new InputException(
          "--keep-sample does not go with random effects of so many levels, which are fitted to all rows");
    } else if (options.glm.isJoint() || options.glm.estimatesPower()) {
      throw new InputException(
          "random effects of more than "
              + Limits.RANDOM_COLUMNS
              + " levels in all "
              + (options.glm.isJoint()
                  ? "do not go with " + options.glm.jointOption() + "; merge rare levels"
                  : "need --var-power; a fit without them estimates it"));
    }
  }

  @Override
  public Scan scan() {
    return this;
  }

  @Override
  public String name() {
    return "levels";
  }

  @Override
  public List<Column> columns() {
    return frame.columns();
  }

  @Override
  public Collector collector(Outbox outbox) {
    return new Task();
  }

  private final class Task implements Collector {
    private final Census census = new Census(frame, options.maxBadRows);
    private final FrameReader reader = FrameReader.discovering(frame, options.glm, census.tally);
    private final int[] groupings = frame.keyedGroupings();
    private final double[] responses = new double[RowBatch.CAPACITY];
    private final double[] weights = new double[RowBatch.CAPACITY];
    private final double[] offsets = new double[RowBatch.CAPACITY];

    @Override
    public void accept(RowBatch batch) {
      FrameBatch rows = reader.read(batch);
      rows.copyWeights(weights);
      if (frame.variables().get(frame.response()).isFactor()) {
        // Which level is failure shows only when all are known.
        Arrays.fill(responses, Double.NaN);
      } else {
        rows.copyResponse(responses);
      }
      Arrays.fill(offsets, 0);
      for (int o = 0; o < frame.offsetCount(); o++) {
        Vectors.addTo(offsets, 1, rows.numbers[frame.predictorCount() + o], rows.size);
      }
      for (int i = 0; options.glm.link() == Link.LOG && i < rows.size; i++) {
        offsets[i] = offsets[i] == 0 ? 1 : Math.exp(offsets[i]);
      }
      for (int f = 0; f < groupings.length; f++) {
        long[] levels = reader.levelKeys().keys(groupings[f]);
        for (int i = 0; i < rows.size; i++) {
          long key = AbsorbedEffects.keyOf(groupings[f], levels[rows.sourceRows[i]]);
          int level = census.index.find(key);
          if (level == KeyIndex.ABSENT) {
            level = census.add(key, f, reader.levelKeys().label(groupings[f], rows.sourceRows[i]));
          }
          census.addRow(level, responses[i], weights[i], offsets[i]);
        }
      }
    }

    @Override
    public Census finish() {
      census.covariates.addAll(reader);
      return census;
    }
  }

  @Override
  public Gatherer<Outcome<FitResult>> conclusion() {
    return Gatherer.merging(Census.class, this::conclude);
  }

  private Outcome<FitResult> conclude(Census census) {
    if (census.rowsUsed() == 0) {
      throw Pilot.noRows(census.tally);
    }
    Design design =
        new Design(census.covariates.settledFrame(), census.covariates.sorted(), census.rowsUsed());
    LevelCautions.checkReferences(design);
    int[] sorted = census.sorted();
    boolean random = frame.absorbed().isEmpty();
    double[] medians = medians(design);
    // Random effects cannot make up for a centre, so there the intercept does.
    Preconditioner columns =
        random ? Conditioner.centredAt(design, medians) : Preconditioner.plain(design);
    Centres centres = new Centres(random ? new double[design.size()] : medians);
    Problem problem = new Problem(options, design, columns, census.rowsUsed(), typicalMean(census));
    KeyIndex index = new KeyIndex();
    int[] starts = new int[frame.keyedGroupings().length + 1];
    AbsorbedDesign layout = new AbsorbedDesign(problem, centres, index, starts);
    Capacity.check(sorted.length, layout.width(), 0);
    PackedLabels labels = new PackedLabels();
    for (int level : sorted) {
      starts[census.factorOf(level) + 1] = index.add(census.index.key(level)) + 1;
      labels.add(census.labels.get(level));
    }
    double[] effects = new double[sorted.length];
    Arrays.setAll(
        effects,
        level -> level < starts[1] ? firstEffect(census, sorted[level], problem.typicalMean) : 0);
    double[] beta = Vectors.joined(new double[design.size()], options.glm.likelihood().guess());
    if (random && frame.hasIntercept()) {
      beta[0] = commonEffect(census, problem.typicalMean);
      Arrays.fill(effects, 0);
    }
    Optional<AbsorbedDesign> fewer =
        layout.withoutOneSided(
            level -> census.sum(sorted[level], Census.NOT_ZERO),
            level -> census.sum(sorted[level], Census.NOT_ONE));
    return Outcome.goOn(
        new EffectsRound(fewer.orElse(layout), labels, Vectors.joined(beta, effects)));
  }

  private double typicalMean(Census census) {
    double mean = census.total(Census.RESPONSE) / census.total(Census.WEIGHT);
    return StartingValues.isValid(options.glm, mean) ? mean : 0.5;
  }

  /** The link of the table's mean, less its mean offset. */
  private double commonEffect(Census census, double typicalMean) {
    return effectFor(typicalMean, census.total(Census.OFFSET) / census.total(Census.WEIGHT));
  }

  private double effectFor(double mean, double offset) {
    Link link = options.glm.link();
    return link.apply(mean) - (link == Link.LOG ? Math.log(offset) : offset);
  }

  /** The link of the level's mean, drawn a little towards the table's, less its mean offset. */
  private double firstEffect(Census census, int level, double typicalMean) {
    double weight = census.sum(level, Census.WEIGHT);
    double own = census.sum(level, Census.RESPONSE) / weight;
    double mean = options.glm.isLinear() ? own : 0.99 * own + 0.01 * typicalMean;
    double offset = census.sum(level, Census.OFFSET) / weight;
    return effectFor(StartingValues.isValid(options.glm, mean) ? mean : typicalMean, offset);
  }

  /** The dense columns' medians in the head, which leave most values of a dummy exactly zero. */
  private double[] medians(Design design) {
    RowBatch batch = head.firstBatch(frame.columns());
    FrameReader reader =
        FrameReader.withLevels(
            design.frame(), options.glm, new RowTally(RowTally.NO_LIMIT), design.levels());
    DesignBatch rows = design.newBatch();
    design.fill(reader.read(batch), Preconditioner.plain(design), rows);
    double[] centres = new double[design.size()];
    for (int k = 0; k < rows.dense.length; k++) {
      centres[rows.denseColumns[k]] =
          Arrays.stream(rows.dense[k], 0, rows.size)
              .sorted()
              .skip(rows.size / 2)
              .findFirst()
              .orElse(0);
    }
    return centres;
  }
}
