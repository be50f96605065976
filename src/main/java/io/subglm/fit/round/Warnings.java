package io.subglm.fit.round;

import io.subglm.design.encode.LevelCautions;
import io.subglm.design.encode.Predictors;
import io.subglm.design.frame.ModelFrame;
import io.subglm.family.Glm;
import io.subglm.family.ZeroPart;
import io.subglm.fit.inference.Diagnosis;
import io.subglm.fit.inference.Estimate;
import io.subglm.fit.problem.Problem;
import io.subglm.sampling.Sample;
import io.subglm.settings.Words;
import io.subglm.table.RowTally;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;

/** Puts into words what any kind of fit has found of its coefficients, levels and rows. */
public final class Warnings {
  private Warnings() {}

  /**
   * A failure, if anything is separated.
   *
   * @param oneSided the levels whose response does not vary, which a penalty holds back
   * @param constant under a penalty, the response of all rows if no finite η fits it
   */
  static Diagnosis ofSeparation(
      Estimate estimate,
      FitResult.Kind kind,
      List<String> oneSided,
      OptionalInt constant,
      Sample sample) {
    List<String> separated = estimate.namesWhere(estimate::isSeparated);
    List<String> levels =
        new ArrayList<>(estimate.problem.options.isPenalised() ? List.of() : oneSided);
    ModelFrame frame = estimate.problem.design.frame();
    // A level that must keep its place among the others runs off only where the sums show it.
    estimate
        .problem
        .options
        .monotone
        .signsIn(frame)
        .keySet()
        .forEach(
            v -> levels.removeIf(level -> level.startsWith(frame.variables().get(v).name() + " ")));
    if (separated.isEmpty() && levels.isEmpty()) {
      return Diagnosis.NONE;
    } else if (estimate.problem.options.glm.isJoint()) {
      return Diagnosis.NONE.failing(ofJointSeparation(estimate, kind, separated, sample));
    } else if (constant.isPresent()) {
      return Diagnosis.NONE.failing(
          "Separation: the response does not vary (always "
              + constant.getAsInt()
              + "), so no finite estimate exists for "
              + separated.get(0)
              + ", which no penalty holds back.");
    }
    return Diagnosis.NONE.failing(
        "Separation"
            + (kind == FitResult.Kind.SAMPLE && levels.isEmpty() ? " in the sample" : "")
            + ": some rows can be fitted perfectly, so no finite estimate exists"
            + (separated.isEmpty() ? "" : " for " + Words.listed(separated))
            + "."
            + (levels.isEmpty()
                ? ""
                : " The response does not vary for " + Words.listed(levels) + ".")
            + (frame.isSmoothed()
                ? " Merge or drop the levels or terms concerned, or make a factor's effects random."
                : " Merge or drop the levels or terms concerned, leave the rows out with --separation drop, or add a penalty with --ridge 1."));
  }

  private static String ofJointSeparation(
      Estimate estimate, FitResult.Kind kind, List<String> separated, Sample sample) {
    Problem problem = estimate.problem;
    Glm glm = problem.options.glm;
    String where = kind == FitResult.Kind.SAMPLE ? " in the sample" : "";
    String lacking = ", so no finite estimate exists for " + Words.listed(separated) + ".";
    String remedy = problem.options.isPenalised() ? "." : ", or add a penalty with --ridge 1.";
    if (glm.family().hasClasses()) {
      return "Separation"
          + where
          + ": some class never occurs in a level or a range of the columns"
          + lacking
          + " Merge the classes or levels concerned, or drop their terms"
          + remedy;
    }
    int zeroIntercept = problem.design.size() - problem.design.zeroColumns();
    boolean vanishes =
        glm.zeroPart() == ZeroPart.INFLATION
            && estimate.isSeparated(zeroIntercept)
            && sample.batches().stream()
                .flatMapToDouble(
                    batch -> Arrays.stream(new Predictors(glm).moves(batch.rows, estimate.beta)[1]))
                .allMatch(logit -> logit < 0);
    return vanishes
        ? "No excess zeros"
            + where
            + ": in some or all rows the counts explain every zero by themselves, and the zero part runs to minus infinity"
            + lacking
            + " Fit without --zero-inflation, or with fewer terms in it; --hurdle also allows too few zeros."
        : "Separation"
            + where
            + ": in a level or a range of the columns the counts are all zero, or "
            + (glm.zeroPart() == ZeroPart.HURDLE
                ? "never zero, or never above 1"
                : "have no excess zeros")
            + lacking
            + " Merge the levels concerned, or drop their terms"
            + remedy;
  }

  /**
   * The diagnosis with what is to be said of the ancillary parameters, the aliases and the rows.
   */
  public static Diagnosis added(
      Diagnosis diagnosis, Estimate estimate, FitResult.Kind kind, RowTally tally) {
    Problem problem = estimate.problem;
    List<String> cautions = new ArrayList<>();
    List<String> aliased = estimate.namesWhere(estimate::isAliased);
    if (!aliased.isEmpty()) {
      cautions.add(
          "Not estimated, because each is a combination of "
              + (!problem.design.frame().absorbed().isEmpty() ? "the absorbed effects and " : "")
              + "earlier columns"
              + (kind == FitResult.Kind.SAMPLE
                  ? " in the sample (--method anchored judges by all rows)"
                  : "")
              + ": "
              + Words.listed(aliased)
              + ".");
    }
    cautions.addAll(LevelCautions.of(problem.design));
    cautions.addAll(LevelCautions.ofRows(problem.design.frame(), tally));
    cautions.addAll(tally.cautions());
    if (estimate.residualDegreesOfFreedom() <= 0 && !problem.hasLambda()) {
      cautions.add(
          "There are no more rows than coefficients, so nothing is left to judge the fit by.");
    }
    return SmoothWarnings.added(
        problem
            .options
            .glm
            .likelihood()
            .objection(estimate.ancillary())
            .map(diagnosis::failing)
            .orElse(diagnosis)
            .warning(cautions),
        estimate);
  }
}
