package io.subglm.api;

import io.subglm.model.Model;
import io.subglm.model.ModelSet;
import io.subglm.report.SetFiles;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The models of a fit with the option {@code models} or {@code by}. Any number of threads may share
 * it.
 */
public final class FittedModels {
  private final ModelSet set;
  private final Map<String, FittedModel> models = new LinkedHashMap<>();

  FittedModels(ModelSet set, Map<String, Model> loaded) {
    this.set = set;
    loaded.forEach((name, model) -> models.put(name, new FittedModel(model)));
  }

  /**
   * By name from the best to the worst, or by the groups' values in order. With both options the
   * key is the name, a colon and the value, as in "linear:R11". A model that its rows did not allow
   * at all is absent, and has a warning.
   */
  public Map<String, FittedModel> models() {
    return Collections.unmodifiableMap(models);
  }

  /** Whether every model was fitted and has converged. */
  public boolean converged() {
    return set.converged();
  }

  public List<String> warnings() {
    return set.warnings();
  }

  /** The table that {@code subglm summary} prints. */
  @Override
  public String toString() {
    return SetFiles.tableOf(set);
  }
}
