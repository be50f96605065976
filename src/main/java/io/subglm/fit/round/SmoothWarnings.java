package io.subglm.fit.round;

import io.subglm.design.encode.Design;
import io.subglm.design.encode.PenalisedTerm;
import io.subglm.design.frame.Smooth;
import io.subglm.family.Glm;
import io.subglm.fit.inference.Diagnosis;
import io.subglm.fit.inference.Estimate;
import io.subglm.fit.solve.SmoothingChoice;
import io.subglm.formula.smooth.SmoothTerm;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;

/** What a user should know of a fit's smooths, random effects and monotone terms. */
final class SmoothWarnings {
  /** A smooth that uses more of its columns than this would bend further if it could. */
  private static final double NEARLY_FULL = 0.9;

  /** A variance from fewer levels is hardly better than a guess. */
  private static final int FEW_LEVELS = 5;

  /**
   * Below this information a level, which is that of 20 rows with even odds or of five expected
   * events, penalised quasi-likelihood is known to understate the variance (Breslow and Lin, 1995).
   */
  private static final double LITTLE_INFORMATION = 5;

  private final Estimate estimate;
  private final Design design;
  private final List<String> cautions = new ArrayList<>();
  private Diagnosis diagnosis;

  private SmoothWarnings(Diagnosis diagnosis, Estimate estimate) {
    this.diagnosis = diagnosis;
    this.estimate = estimate;
    design = estimate.problem.design;
  }

  static Diagnosis added(Diagnosis diagnosis, Estimate estimate) {
    SmoothWarnings warnings = new SmoothWarnings(diagnosis, estimate);
    estimate.penalty.smoothing().ifPresent(warnings::judge);
    if (estimate.problem.options.monotone.touches(warnings.design, warnings.tiedColumns()::get)) {
      warnings.fail(
          "A term that is to rise or fall is a combination of other terms, so its own direction means nothing. Leave one of them out.");
    }
    return warnings.diagnosis.warning(warnings.cautions);
  }

  private BitSet tiedColumns() {
    return estimate.problem.options.monotone.isEmpty()
        ? new BitSet()
        : estimate.identification.tiedColumns(estimate.totals);
  }

  private void fail(String reason) {
    diagnosis = diagnosis.failing(reason);
  }

  private void judge(SmoothingChoice choice) {
    if (!choice.found && diagnosis.converged()) {
      fail(
          "The search for the smoothing parameters did not end at an optimum. Give them with sp, or simplify the model.");
    }
    for (PenalisedTerm term : choice.terms) {
      if (term.random != null) {
        judgeRandom(choice, term);
      } else {
        judgeSmooth(term, design.frame().variables().get(term.variable).smooth().orElseThrow());
      }
    }
  }

  private void judgeSmooth(PenalisedTerm term, Smooth smooth) {
    boolean searched = Arrays.stream(term.given).anyMatch(Double::isNaN);
    double edf = estimate.edfOf(term);
    if (term.size() < smooth.term.columns()) {
      if (term.level <= 0) {
        cautions.add(
            smooth.term.label()
                + " has fewer different values than k, so k was cut to their number.");
      }
    } else if (searched && edf > NEARLY_FULL * term.size()) {
      cautions.add(
          String.format(
              Locale.ROOT,
              "%s uses %.1f of its %d degrees of freedom, so k may be too small. Double k, and see whether the curve changes.",
              term.name,
              edf,
              term.size()));
    }
    if (smooth.term.kind == SmoothTerm.Kind.TP && term.given[0] > 0 && term.level <= 0) {
      cautions.add(
          "The sp of "
              + smooth.term.label()
              + " is on the scale that subglm reports for a thin plate, which is not mgcv's.");
    }
    if (Arrays.stream(term.columns()).anyMatch(estimate::isAliased)) {
      cautions.add(
          term.name
              + " contains a straight line or a constant that another term has too. That term takes it, and the smooth has only the rest; the fit is the same without the other term.");
    }
  }

  private void judgeRandom(SmoothingChoice choice, PenalisedTerm term) {
    Glm glm = estimate.problem.options.glm;
    String effects = "random effects of " + term.name;
    if (!Double.isNaN(term.given[0])) {
      return;
    } else if (glm.estimatesDispersion() && term.size() >= estimate.problem.rows) {
      fail(
          "The "
              + effects
              + " have a level for each row, so their variance cannot be told from the dispersion.");
    } else if (choice.isSlackest(term)) {
      fail(
          "The "
              + effects
              + " dwarf the noise, so their variance is lost in rounding. Make the column a factor, or absorb it.");
    } else if (term.size() < FEW_LEVELS) {
      cautions.add(
          "The "
              + effects
              + " have only "
              + term.size()
              + (term.size() == 1 ? " level" : " levels")
              + ", too few to show their variance.");
    } else if (RandomEffects.vanish(estimate, term)) {
      cautions.add(
          "The variance of the "
              + effects
              + " is zero: the levels differ no more than chance and the other terms explain.");
    } else if ((glm.family().isBinomial() || glm.family().hasClasses())
        && choice.medianInformation(term) < LITTLE_INFORMATION) {
      cautions.add(
          "The levels of "
              + term.name
              + " have few rows or few events. Penalised quasi-likelihood then understates their standard deviation, and draws the coefficients towards zero.");
    }
  }
}
