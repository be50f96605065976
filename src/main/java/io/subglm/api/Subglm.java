package io.subglm.api;

import io.subglm.engine.mapreduce.Chain;
import io.subglm.engine.mapreduce.EvaluateJob;
import io.subglm.engine.mapreduce.ExportJob;
import io.subglm.engine.mapreduce.MarginsJob;
import io.subglm.engine.workdir.ProductFolder;
import io.subglm.engine.workdir.ResultFolder;
import io.subglm.engine.workdir.SavedModels;
import io.subglm.engine.workdir.SketchFolder;
import io.subglm.error.InputException;
import io.subglm.model.ModelSet;
import io.subglm.model.Product;
import io.subglm.model.Result;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import java.io.IOException;
import org.apache.hadoop.conf.Configuration;

/** Fits, loads and uses models through Hadoop. No method prints, or changes its configuration. */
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
   * Carries on the model of {@link FitSettings#from}, and reads only the files that have changed
   * since. The formula, input and options are that model's, unless the settings give others.
   * Without an output, the new model takes the old one's place.
   *
   * @return the model, which may not have {@link FittedModel#converged}
   * @throws io.subglm.error.InputException if the model has no sketch, or the options or data are
   *     wrong
   * @throws IOException if the cluster or the file system fails
   */
  public static FittedModel update(Configuration conf, FitSettings settings) throws IOException {
    Settings all = settings.settings.over(Settings.fromKeys(conf::get));
    String folder = SketchFolder.modelFolder(conf, all.required(Option.FROM)).toString();
    return new FittedModel(
        Chain.fit(conf, all.over(Settings.empty().with(Option.OUTPUT, folder)), line -> {}));
  }

  /**
   * As {@link #fit}, for the many models of {@link FitSettings#ofModels} or of the option {@code
   * by}.
   *
   * @return the models, which may not all have {@link FittedModels#converged}
   */
  public static FittedModels fitAll(Configuration conf, FitSettings settings) throws IOException {
    Settings all = settings.settings.over(Settings.fromKeys(conf::get));
    if (!all.has(Option.MODELS) && !all.has(Option.BY)) {
      throw new InputException("fitAll needs the option models or by; fit makes one model");
    }
    ModelSet set = (ModelSet) Chain.fitAll(conf, all, line -> {});
    String folder = ResultFolder.locationOf(all, set);
    return new FittedModels(set, SavedModels.loadAll(conf, folder, set));
  }

  /**
   * Judges a saved model on a table, in one scan, and writes the files of {@code subglm evaluate}
   * to the settings' output. The configuration's keys give the options that they leave open.
   *
   * @throws io.subglm.error.InputException if the options, model or data are wrong
   * @throws IOException if the cluster or the file system fails
   */
  public static ModelEvaluation evaluate(Configuration conf, ModelSettings settings)
      throws IOException {
    Settings own = settings.settings;
    if (own.has(Option.SET)) {
      throw new InputException("evaluate takes no set(): the responses are of the unchanged rows");
    }
    // The command takes a list of models, in which a location's commas need their escapes.
    own = own.without(Option.MODEL).withItem(Option.MODEL, own.required(Option.MODEL));
    return new ModelEvaluation(
        EvaluateJob.run(conf, own.over(Settings.fromKeys(conf::get)), line -> {}));
  }

  /**
   * Averages a saved model's marginal effects over a table, in one scan, as {@code subglm margins}
   * does. The configuration's keys give the options that the settings leave open.
   *
   * @throws io.subglm.error.InputException if the options, model or data are wrong
   * @throws IOException if the cluster or the file system fails
   */
  public static MarginalEffects margins(Configuration conf, ModelSettings settings)
      throws IOException {
    return new MarginalEffects(
        MarginsJob.run(conf, settings.settings.over(Settings.fromKeys(conf::get)), line -> {}));
  }

  /**
   * Writes a saved model or product as SQL or as a tariff, as the option {@code format} says. A
   * tariff reads a table for its exposures.
   *
   * @throws io.subglm.error.InputException if the options, model or data are wrong
   * @throws IOException if the cluster or the file system fails
   */
  public static Export export(Configuration conf, ModelSettings settings) throws IOException {
    if (settings.settings.has(Option.SET)) {
      throw new InputException("export takes no set(): it writes the model as it is");
    }
    ExportJob job =
        new ExportJob(conf, settings.settings.over(Settings.fromKeys(conf::get)), line -> {});
    return new Export(job.text, job.converged, job.warnings);
  }

  /**
   * Multiplies the settings' model by the one at {@code severity}, and writes the product to the
   * settings' output. It needs the option {@code response}, and takes {@code scale}.
   *
   * @throws io.subglm.error.InputException if the options or a model are wrong
   */
  public static ProductModel product(Configuration conf, ModelSettings frequency, String severity)
      throws IOException {
    Settings own = frequency.settings;
    if (own.has(Option.SET)) {
      throw new InputException("product takes no set(): it reads no rows");
    }
    own =
        own.without(Option.MODEL)
            .withItem(Option.MODEL, own.required(Option.MODEL))
            .withItem(Option.MODEL, severity);
    return new ProductModel(
        ProductFolder.write(conf, own.over(Settings.fromKeys(conf::get)), line -> {}));
  }

  /**
   * Loads the folder of a product from any of Hadoop's file systems.
   *
   * @throws io.subglm.error.InputException if it is absent, damaged or no product
   */
  public static ProductModel loadProduct(Configuration conf, String location) throws IOException {
    Result saved = SavedModels.loadMean(conf, location);
    if (!(saved instanceof Product)) {
      throw new InputException(location + " is no product; load opens it");
    }
    return new ProductModel((Product) saved);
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
