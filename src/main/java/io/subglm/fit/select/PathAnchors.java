package io.subglm.fit.select;

import io.subglm.design.encode.Preconditioner;
import io.subglm.fit.inference.StoppingRule;
import io.subglm.fit.problem.Problem;
import io.subglm.fit.sketch.Sums;
import io.subglm.fit.sketch.Sums.Part;
import io.subglm.fit.sketch.UndrawnRows;
import io.subglm.fit.solve.Minimum;
import io.subglm.linalg.Cholesky;
import io.subglm.linalg.Symmetric;
import io.subglm.linalg.Vectors;
import io.subglm.sampling.Sample;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The points along a path of penalties at which a scan takes exact sums, in the working columns.
 */
final class PathAnchors implements Serializable {
  private static final long serialVersionUID = 1L;

  final List<double[]> points = new ArrayList<>();

  /** For the points that a scan has summed, which come first. */
  private final List<UndrawnRows> undrawn = new ArrayList<>();

  private final Problem problem;
  private final Symmetric metric;

  /** A fit on the path, with what decides the error of its deviance. */
  static final class Probe {
    private final double[] beta;

    /** H⁻¹ times the score that the penalty leaves, in the columns that are not zero. */
    private final double[] lever;

    private final double allowed;

    /** {@code allowed} is the standard error that the sample may give the deviance. */
    Probe(Problem problem, Minimum minimum, double allowed) {
      beta = minimum.beta;
      this.allowed = allowed;
      // The deviance is not level here, so an error in the score moves it, through the free
      // columns.
      Preconditioner columns = problem.preconditioner;
      double[] coefficients = columns.toSparseDesignCoefficients(beta);
      Sums sums = minimum.last.sums;
      Cholesky free =
          Cholesky.without(
              sums.get(Part.CURVATURE).transformed(columns::toDesignRow),
              j -> coefficients[j] == 0);
      lever = columns.fromDesignCoefficients(free.solve(columns.toDesignRow(sums.score)));
    }
  }

  PathAnchors(Problem problem, Symmetric metric) {
    this.problem = problem;
    this.metric = metric;
  }

  /** Keeps the bounds of a scan at all the points. */
  void noteScan(RefitScan scan, RefitSums sums) {
    undrawn.clear();
    for (int a = 0; a < scan.anchors.size(); a++) {
      undrawn.add(scan.undrawn(sums, a));
    }
  }

  int nearest(double[] beta) {
    double[] distances =
        points.stream()
            .mapToDouble(point -> Math.abs(metric.quadratic(Vectors.minus(beta, point))))
            .toArray();
    return IntStream.range(0, distances.length)
        .boxed()
        .min(Comparator.comparingDouble(a -> distances[a]))
        .orElseThrow();
  }

  /**
   * Adds an anchor at the probe with the worst error until all are within their limits, or there
   * are {@code most}. Returns whether they were so to begin with.
   */
  boolean cover(Sample sample, List<Probe> probes, long most) {
    double[] shares = probes.stream().mapToDouble(probe -> shareOfLimit(sample, probe)).toArray();
    boolean covered = true;
    while (true) {
      int worst = 0;
      for (int p = 0; p < shares.length; p++) {
        worst = shares[p] > shares[worst] ? p : worst;
      }
      if (shares.length == 0 || shares[worst] <= 1) {
        return covered;
      } else if (points.size() >= most) {
        return false;
      }
      covered = false;
      points.add(probes.get(worst).beta);
      for (int p = 0; p < shares.length; p++) {
        if (nearest(probes.get(p).beta) == points.size() - 1) {
          shares[p] = shareOfLimit(sample, probes.get(p));
        }
      }
      shares[worst] = 0;
    }
  }

  private double shareOfLimit(Sample sample, Probe probe) {
    int anchor = nearest(probe.beta);
    return StoppingRule.shareOnPath(
        problem
            .sketchOf(sample)
            .errorIfAnchored(points.get(anchor), probe.beta)
            .ofDeviance(probe.lever),
        probe.allowed,
        anchor < undrawn.size()
            ? List.of(
                undrawn
                    .get(anchor)
                    .at(
                        problem.newDerivatives(),
                        probe.beta,
                        problem.options.criterion,
                        sample,
                        List.of()))
            : List.of());
  }
}
