package io.subglm.engine.workdir;

import io.subglm.error.InputException;
import io.subglm.model.Model;
import io.subglm.model.Product;
import io.subglm.predict.PredictionPlan;
import io.subglm.report.EffectsCsv;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** Writes the folder of a product. No table is read. */
public final class ProductFolder {
  private ProductFolder() {}

  /** Multiplies the two of --model into --output. */
  public static Product write(Configuration conf, Settings settings, Consumer<String> progress)
      throws IOException {
    List<String> locations = settings.list(Option.MODEL);
    if (locations.size() != Product.ROLES.size()) {
      throw new InputException("product takes --model twice: the frequency, and then the severity");
    }
    Product product =
        new Product(
            SavedModels.load(conf, locations.get(0)),
            SavedModels.load(conf, locations.get(1)),
            settings.required(Option.RESPONSE),
            settings.number(Option.SCALE, 1));
    Map<String, byte[]> files = new LinkedHashMap<>();
    Set<String> names = new HashSet<>(Set.of(Model.FILE_NAME));
    for (int m = 0; m < locations.size(); m++) {
      String name = Product.effectsFile(Product.ROLES.get(m));
      names.add(name);
      Model model = product.models().get(m);
      if (model.groups().hasEffects()) {
        if (model.effects().isEmpty()) {
          throw new InputException(locations.get(m) + ": " + PredictionPlan.NO_EFFECTS);
        }
        Path effects = SavedModels.beside(conf, locations.get(m), EffectsCsv.FILE_NAME);
        try (InputStream in = effects.getFileSystem(conf).open(effects)) {
          files.put(name, in.readAllBytes());
        }
      }
    }
    ByteArrayOutputStream json = new ByteArrayOutputStream();
    product.write(json);
    files.put(Model.FILE_NAME, json.toByteArray());
    OutputFolder folder = new OutputFolder(conf, settings);
    try (WorkFolder lock = folder.lockFor(names, "a product", progress)) {
      checkWritable(folder, names, settings);
      lock.publish(files, names);
    }
    return product;
  }

  /** A fitted model's model.json is never replaced, since it may be one of the two. */
  private static void checkWritable(OutputFolder folder, Set<String> names, Settings settings)
      throws IOException {
    Path earlier = new Path(folder.root, Model.FILE_NAME);
    boolean isProduct =
        folder.fs.exists(earlier)
            && Product.read(folder.fs.open(earlier), earlier.toString()).isPresent();
    for (String name : names) {
      if (!isProduct && folder.fs.exists(new Path(folder.root, name))) {
        throw new InputException(folder.refusal(name, "a product"));
      }
    }
    if (isProduct && !settings.isOn(Option.OVERWRITE)) {
      throw new InputException(folder.shown + " already holds a product; --overwrite replaces it");
    }
  }
}
