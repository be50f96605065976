package io.subglm.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.subglm.fit.round.FitResult;
import io.subglm.model.Model;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/** The files of a result folder. */
public final class ResultFiles {
  static final String COEFFICIENTS = "coefficients.csv";
  private static final String REPORT = "report.html";

  /** Only with --keep-sample. It can be large, so a job of its own writes it. */
  public static final String SAMPLE = "sample.csv";

  private ResultFiles() {}

  /** The files that a fit with these settings writes. --overwrite replaces these and no others. */
  public static Set<String> namesOf(Settings settings) {
    return settings.isOn(Option.KEEP_SAMPLE)
        ? Set.of(Model.FILE_NAME, COEFFICIENTS, REPORT, SAMPLE)
        : Set.of(Model.FILE_NAME, COEFFICIENTS, REPORT);
  }

  /** The files of this model's result. */
  public static Set<String> namesOf(Model model) {
    Set<String> names = new HashSet<>(namesOf(model.settings()));
    if (model.groups().hasEffects()) {
      names.add(EffectsCsv.FILE_NAME);
    }
    return names;
  }

  /** Each file's name and content. model.json comes last, since it marks a result as complete. */
  public static Map<String, byte[]> of(Model model, FitResult result) throws IOException {
    Map<String, byte[]> files = besideModel(model, result);
    ByteArrayOutputStream json = new ByteArrayOutputStream();
    model.write(json);
    files.put(Model.FILE_NAME, json.toByteArray());
    return files;
  }

  /** All but model.json, which for a wide model is better not held in memory. */
  public static Map<String, byte[]> besideModel(Model model, FitResult result) throws IOException {
    Map<String, byte[]> files = new LinkedHashMap<>();
    files.put(COEFFICIENTS, CoefficientsCsv.of(model).getBytes(UTF_8));
    files.put(REPORT, ReportPage.of(model, result).getBytes(UTF_8));
    if (model.groups().hasEffects()) {
      files.put(EffectsCsv.FILE_NAME, EffectsCsv.of(result.keyed));
    }
    return files;
  }
}
