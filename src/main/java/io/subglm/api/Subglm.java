package io.subglm.api;

import io.subglm.engine.mapreduce.Chain;
import io.subglm.engine.workdir.SavedModels;
import io.subglm.settings.Settings;
import java.io.IOException;
import org.apache.hadoop.conf.Configuration;

/** Fits and loads models through Hadoop. Neither method prints, or changes its configuration. */
public final class Subglm {
  private Subglm() {}

  /**
   * Runs a fit where the configuration says, waits for it, and writes the result folder. The
   * configuration's {@code subglm.*} keys give the options that the settings leave open.
   *
   * @return the model, which may not have {@link FittedModel#converged}
   * @throws io.subglm.error.InputException if the options, formula or data are wrong
   * @throws IOException if the cluster or the file system fails
   */
  public static FittedModel fit(Configuration conf, FitSettings settings) throws IOException {
    return new FittedModel(
        Chain.fit(conf, settings.settings.over(Settings.fromKeys(conf::get)), line -> {}));
  }

  /**
   * Loads a result folder, or its model.json, from any of Hadoop's file systems.
   *
   * @throws io.subglm.error.InputException if the model is absent, damaged or from a newer release
   */
  public static FittedModel load(Configuration conf, String location) throws IOException {
    return new FittedModel(SavedModels.load(conf, location));
  }
}
