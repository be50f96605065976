package io.subglm.design.encode;

import io.subglm.design.frame.ModelFrame;
import io.subglm.settings.Words;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** What a user should know about the levels that a fit has found. */
public final class LevelCautions {
  private LevelCautions() {}

  public static List<String> of(Design design) {
    List<String> cautions = new ArrayList<>();
    ModelFrame frame = design.frame();
    String response = frame.variables().get(frame.response()).name();
    design
        .levels()
        .forEach(
            (factor, levels) -> {
              if (factor.equals(response) && levels.size() > 2) {
                cautions.add(
                    "The response "
                        + factor
                        + " has "
                        + levels.size()
                        + " values. As in R, '"
                        + levels.get(0)
                        + "' is failure and all others are success: "
                        + Words.listed(levels.subList(1, levels.size()))
                        + ".");
              } else if (levels.size() == 1) {
                cautions.add(
                    "The factor "
                        + factor
                        + " has only the level '"
                        + levels.get(0)
                        + "', so it has no effect to estimate.");
              }
              Map<String, String> folded = new HashMap<>();
              List<String> twins = new ArrayList<>();
              for (String level : levels) {
                String twin =
                    folded.putIfAbsent(
                        Normalizer.normalize(level, Normalizer.Form.NFKC)
                            .toLowerCase(Locale.ROOT)
                            .replaceFirst("\\.$", ""),
                        level);
                if (twin != null) {
                  twins.add("'" + twin + "' and '" + level + "'");
                }
              }
              if (!twins.isEmpty()) {
                cautions.add(
                    "Levels of "
                        + factor
                        + " differ only in letter case, Unicode form or a final full stop, and were kept apart: "
                        + Words.listed(twins)
                        + ".");
              }
            });
    return cautions;
  }
}
