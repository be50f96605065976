package io.subglm.api;

import io.subglm.margins.Margin;
import io.subglm.margins.Margins;
import java.util.List;
import java.util.stream.Collectors;

/** The result of {@link Subglm#margins}. */
public final class MarginalEffects {
  private final Margins margins;

  MarginalEffects(Margins margins) {
    this.margins = margins;
  }

  /** In each group, one for each numeric column and for each level of a factor but the first. */
  public List<Average> effects() {
    return averages(margins.effects);
  }

  /** The mean prediction of each group, or the only one. */
  public List<Average> means() {
    return averages(margins.means);
  }

  /** Whether the model did. If not, the averages are not to be trusted. */
  public boolean converged() {
    return margins.model.converged();
  }

  /** Among them, why a column has no effect and which rows were left out. */
  public List<String> warnings() {
    return List.copyOf(margins.warnings);
  }

  private static List<Average> averages(List<Margin> margins) {
    return margins.stream().map(Average::new).collect(Collectors.toUnmodifiableList());
  }
}
