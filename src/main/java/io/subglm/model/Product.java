package io.subglm.model;

import com.fasterxml.jackson.core.JsonProcessingException;
import io.subglm.error.InputException;
import io.subglm.formula.syntax.RNumbers;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/**
 * A frequency times a severity times a constant. Its model.json holds both models whole, so it
 * outlives their folders. Immutable.
 */
public final class Product implements Result {
  /** What the manual and the messages call the two models, in their order. */
  public static final List<String> ROLES = List.of("frequency", "severity");

  /** Releases that know no products refuse this version as newer. */
  private static final int FORMAT_VERSION = 3;

  private static final String FIELD = "product";

  public final Model frequency;
  public final Model severity;

  /** The column or expression that the product predicts. */
  public final String response;

  public final double scale;

  public Product(Model frequency, Model severity, String response, double scale) {
    this.frequency = frequency;
    this.severity = severity;
    this.response = response;
    this.scale = scale;
    for (Model model : List.of(frequency, severity)) {
      if (model.glm().isJoint()) {
        throw new InputException(
            "a product does not take a model with "
                + model.glm().jointOption()
                + ", which has no one linear predictor");
      }
    }
    if (!(scale > 0 && Double.isFinite(scale))) {
      throw new InputException(Option.SCALE.flag() + " must be a positive number");
    }
    Settings one = frequency.readingDefaults();
    Settings other = severity.readingDefaults();
    boolean bothHaveUnits = one.has(Option.TIME_UNITS) && other.has(Option.TIME_UNITS);
    for (Option option :
        bothHaveUnits ? List.of(Option.NA, Option.TIME_UNITS) : List.of(Option.NA)) {
      if (!Set.copyOf(one.list(option)).equals(Set.copyOf(other.list(option)))) {
        throw new InputException(
            "a product reads each row once, so its models must be fitted with the same "
                + option.flag());
      }
    }
  }

  /** The fitted models whose means a model or a product multiplies. */
  public static List<Model> modelsOf(Result saved) {
    return saved instanceof Product ? ((Product) saved).models() : List.of((Model) saved);
  }

  /** The options with which a model or a product reads new rows. */
  public static Settings readingDefaultsOf(Result saved) {
    return modelsOf(saved).stream()
        .map(Model::readingDefaults)
        .reduce(Settings::over)
        .orElseThrow();
  }

  public List<Model> models() {
    return List.of(frequency, severity);
  }

  /** Reads a model.json and closes the stream. Empty if the file is not that of a product. */
  public static Optional<Product> read(InputStream in, String source) throws IOException {
    Object document;
    try {
      document = Json.read(in);
    } catch (JsonProcessingException | CharConversionException e) {
      return Optional.empty();
    }
    if (!(document instanceof Map<?, ?>) || !((Map<?, ?>) document).containsKey(FIELD)) {
      return Optional.empty();
    }
    try {
      Fields fields = new Fields(document, "the top level");
      if (fields.count("format_version") != FORMAT_VERSION) {
        throw new InputException("this release reads products of format version " + FORMAT_VERSION);
      }
      Map<?, ?> parts =
          Fields.cast(((Map<?, ?>) document).get(FIELD), Map.class, "'" + FIELD + "'");
      List<Model> models = new ArrayList<>();
      for (String role : ROLES) {
        ByteArrayOutputStream json = new ByteArrayOutputStream();
        Json.write(Fields.cast(parts.get(role), Map.class, "the " + role), json);
        models.add(Model.read(new ByteArrayInputStream(json.toByteArray()), "the " + role));
      }
      return Optional.of(
          new Product(
              models.get(0), models.get(1), fields.text("response"), fields.number("scale")));
    } catch (InputException e) {
      throw new InputException(
          source + " is damaged, or from a newer subglm: " + e.getMessage(), e);
    }
  }

  @Override
  public void write(OutputStream out) throws IOException {
    Map<String, Object> parts = new LinkedHashMap<>();
    for (int m = 0; m < ROLES.size(); m++) {
      ByteArrayOutputStream json = new ByteArrayOutputStream();
      models().get(m).write(json);
      parts.put(ROLES.get(m), Json.read(new ByteArrayInputStream(json.toByteArray())));
    }
    Map<String, Object> document = new LinkedHashMap<>();
    document.put("format_version", FORMAT_VERSION);
    document.put("response", response);
    document.put("scale", scale);
    document.put("converged", converged());
    document.put("warnings", warnings());
    document.put(FIELD, parts);
    Json.write(document, out);
  }

  /** Where the absorbed effects of one of the {@link #ROLES} lie, beside model.json. */
  public static String effectsFile(String role) {
    return role + "-effects.csv";
  }

  /** For people; no command parses it. */
  public String formula() {
    return response
        + " = "
        + (scale == 1 ? "" : RNumbers.level(scale) + " * ")
        + "("
        + frequency.formula()
        + ") * ("
        + severity.formula()
        + ")";
  }

  /** The standard errors on each side of a prediction that make an interval of this level. */
  public double criticalValue(double level) {
    return Student.criticalValue(1 - level, Double.POSITIVE_INFINITY);
  }

  /** By the delta method, for two means whose estimates are independent. */
  public static double standardError(
      double scale, double one, double oneError, double other, double otherError) {
    return scale * Math.hypot(other * oneError, one * otherError);
  }

  @Override
  public boolean converged() {
    return frequency.converged() && severity.converged();
  }

  @Override
  public int rounds() {
    return Math.max(frequency.rounds(), severity.rounds());
  }

  @Override
  public List<String> warnings() {
    List<String> warnings = byRole(models(), Model::warnings);
    warnings.addAll(cautions());
    return warnings;
  }

  /** What is to be said of each of the two parts, with its role in front. */
  public static <T> List<String> byRole(List<T> parts, Function<T, List<String>> warningsOf) {
    List<String> all = new ArrayList<>();
    for (int m = 0; m < parts.size(); m++) {
      for (String warning : warningsOf.apply(parts.get(m))) {
        all.add(parts.size() == 1 ? warning : "In the " + ROLES.get(m) + ": " + warning);
      }
    }
    return all;
  }

  /** Where the product may not be in the units that its user expects. */
  public List<String> cautions() {
    List<String> cautions = new ArrayList<>();
    String weights = frequency.settings().text(Option.WEIGHTS, "");
    if (!weights.isEmpty()) {
      cautions.add(
          "The frequency has the weights "
              + weights
              + ", so the product is a mean per unit of them, and its response "
              + response
              + " is taken to be one too.");
    }
    if (severity.design(false, false).frame().offsetCount() > 0) {
      cautions.add(
          "The severity has an offset, which is part of the product. A severity is usually the mean of one claim, with the number of claims as its weights.");
    }
    return cautions;
  }
}
