package io.subglm.fit.paper;

import io.subglm.fit.inference.Aggregate;
import io.subglm.fit.round.Draw;
import io.subglm.fit.round.Pilot;
import java.util.List;

/**
 * The paper's Algorithm 3, distributed optimal Poisson subsampling. Its step 1 is the {@link
 * Pilot}, step 2 the {@link SecondStage} in K blocks, and step 3 the {@link Aggregate} of the K + 1
 * fits.
 */
class DistributedAlgorithm extends PaperAlgorithm {
  private static final long serialVersionUID = 1L;

  /** How much a pilot counts where the second stage counts 1. */
  private final double pilotWeight;

  DistributedAlgorithm(Draw draw, Pilot pilot, double pilotWeight) {
    this(new SecondStage(draw), pilot, List.of(pilot), pilotWeight);
  }

  DistributedAlgorithm(SecondStage stage, Pilot pilot, List<Pilot> guides, double pilotWeight) {
    super(stage, pilot, guides);
    this.pilotWeight = pilotWeight;
  }

  @Override
  protected final void seed(Aggregate aggregate) {
    guides.forEach(guide -> aggregate.add(guide.fit, pilotWeight));
  }
}
