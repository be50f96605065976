package io.subglm.engine.mapreduce;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.subglm.error.InputException;
import io.subglm.fit.many.ManyLimits;
import io.subglm.formula.syntax.Formula;
import io.subglm.io.file.Locations;
import io.subglm.io.text.Encodings;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.table.Texts;
import java.io.IOException;
import java.io.InputStream;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * The file of {@code --models}. Once read, its lines stand in the settings as the formula, so that
 * later steps need not find the file again, and a fit is resumed only for the same models.
 */
final class ModelList {
  /** Five hundred long formulas take less. */
  private static final int MAX_BYTES = 1 << 22;

  private ModelList() {}

  /** Whether the settings ask for many models. */
  static boolean areMany(Settings settings) {
    return settings.has(Option.MODELS) || settings.has(Option.BY);
  }

  /** The settings with any file of models read in. */
  static Settings readInto(Configuration conf, Settings settings) throws IOException {
    if (!settings.has(Option.MODELS)) {
      return settings;
    } else if (!settings.text(Option.FORMULA, "").isBlank()) {
      throw new InputException("--models takes the place of --formula; give only one of them");
    }
    String name = "--models " + settings.required(Option.MODELS);
    Path path = Locations.qualified(conf, settings.required(Option.MODELS), name);
    FileSystem fs = path.getFileSystem(conf);
    if (!fs.exists(path) || fs.getFileStatus(path).isDirectory()) {
      throw new InputException(name + (fs.exists(path) ? " is a folder" : " does not exist"));
    }
    byte[] bytes;
    try (InputStream in = fs.open(path)) {
      bytes = in.readNBytes(MAX_BYTES + 1);
    }
    String text =
        Texts.decode(bytes, 0, bytes.length, Encodings.detect(bytes, bytes.length, UTF_8));
    if (text == null || bytes.length > MAX_BYTES) {
      throw new InputException(
          name + " is not a short text in UTF-8, with lines of 'name: formula'");
    }
    return settings.with(
        Option.FORMULA,
        parse(text, name).entrySet().stream()
            .map(model -> model.getKey() + ": " + model.getValue())
            .collect(Collectors.joining("\n")));
  }

  /** By name, each model's own settings, from those that {@link #readInto} has made. */
  static Map<String, Settings> modelsOf(Settings settings) {
    Map<String, Settings> models = new LinkedHashMap<>();
    parse(settings.required(Option.FORMULA), "--models")
        .forEach(
            (name, formula) ->
                models.put(name, settings.without(Option.MODELS).with(Option.FORMULA, formula)));
    return models;
  }

  /** The error with the name of the model that it is about. */
  static InputException about(String model, InputException e) {
    return new InputException(
        "in the model " + Texts.show(model) + " of --models: " + e.getMessage(), e);
  }

  /** As in R, a formula goes on in the next line after an operator or a comma. */
  private static Map<String, String> parse(String text, String file) {
    Map<String, String> models = new LinkedHashMap<>();
    String open = null;
    int number = 0;
    for (String raw : text.split("\r\n|\r|\n", -1)) {
      String line = Texts.trim(raw);
      String place = file + ", line " + ++number + ": ";
      if (line.isEmpty() || line.startsWith("#")) {
        continue;
      } else if (open != null) {
        models.merge(open, " " + line, String::concat);
      } else {
        int colon = line.indexOf(':');
        open = Texts.trim(line.substring(0, Math.max(0, colon)));
        if (open.isEmpty() || open.contains("~")) {
          throw new InputException(place + Texts.show(line) + " is not 'name: formula'");
        } else if (models.put(open, Texts.trim(line.substring(colon + 1))) != null) {
          throw new InputException(place + "an earlier model is also named " + Texts.show(open));
        }
      }
      open = "~+-*/:,(|".indexOf(line.charAt(line.length() - 1)) >= 0 ? open : null;
    }
    if (models.isEmpty()) {
      throw new InputException(file + " has no line of 'name: formula'");
    }
    ManyLimits.checkCount(models.size());
    models.forEach(
        (name, formula) -> {
          try {
            Formula.parse(formula);
          } catch (InputException e) {
            throw about(name, e);
          }
        });
    return models;
  }
}
