package io.subglm.fit.diagnose;

import io.subglm.design.frame.FrameBatch;
import io.subglm.design.frame.ModelFrame;
import io.subglm.design.frame.Variable;
import io.subglm.fit.problem.Problem;
import io.subglm.sampling.Sample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Finds the levels in which every row has the same response, and one that no finite η fits. */
public final class OneSidedLevels {
  private OneSidedLevels() {}

  /**
   * The levels of main effects, as in "carrier AS (always 0)". The rows and the sample are those of
   * a stratified pilot, which holds an event and a non-event of each level that has them.
   */
  public static List<String> of(Problem problem, List<FrameBatch> rows, Sample sample) {
    List<String> found = new ArrayList<>();
    ModelFrame frame = problem.design.frame();
    for (int[] term : frame.terms()) {
      Variable factor = frame.variables().get(term[0]);
      if (term.length > 1 || !factor.isFactor()) {
        continue;
      }
      List<String> levels = problem.design.levelsOf(term[0]);
      double[] least = new double[levels.size()];
      double[] most = new double[levels.size()];
      Arrays.fill(least, Double.POSITIVE_INFINITY);
      Arrays.fill(most, Double.NEGATIVE_INFINITY);
      for (int b = 0; b < rows.size(); b++) {
        int[] codes = rows.get(b).codes[term[0]];
        double[] response = sample.batches().get(b).rows.response;
        for (int i = 0; i < rows.get(b).size; i++) {
          least[codes[i]] = Math.min(least[codes[i]], response[i]);
          most[codes[i]] = Math.max(most[codes[i]], response[i]);
        }
      }
      for (int level = 0; level < levels.size(); level++) {
        if (least[level] == most[level] && problem.options.glm.isUnreachable(least[level])) {
          found.add(
              factor.name() + " " + levels.get(level) + " (always " + (int) least[level] + ")");
        }
      }
    }
    return found;
  }
}
