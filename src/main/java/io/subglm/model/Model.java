package io.subglm.model;

import com.fasterxml.jackson.core.JsonProcessingException;
import io.subglm.design.encode.Coefficients;
import io.subglm.design.encode.Design;
import io.subglm.design.frame.ModelFrame;
import io.subglm.design.frame.Variable;
import io.subglm.error.InputException;
import io.subglm.family.Glm;
import io.subglm.fit.keyed.AbsorbedEffects;
import io.subglm.formula.learn.Learnt;
import io.subglm.formula.syntax.Formula;
import io.subglm.formula.syntax.Syntax;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.settings.Words;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A fitted model, as model.json holds it. Immutable. */
public final class Model implements Result {
  /**
   * The newest version of model.json that this release reads. It writes version 1 wherever a reader
   * of that would understand the model.
   */
  public static final int FORMAT_VERSION = 2;

  /** The file's name in a result folder. */
  public static final String FILE_NAME = "model.json";

  private final Object document;
  private final Settings settings;
  private final Glm glm;
  private final LikelihoodFigures likelihood;
  private final SelectionFigures selection;
  private final GroupCounts groups;
  private final Smooths smooths;
  private final @Nullable AbsorbedEffects effects;
  private final String method;
  private final boolean robust;
  private final boolean converged;
  private final int rounds;
  private final double dispersion;
  private final double deviance;
  private final double nullDeviance;
  private final long residualDegreesOfFreedom;
  private final long nullDegreesOfFreedom;
  private final RowCounts rows;
  private final List<String> warnings;
  private final List<Coefficient> coefficients = new ArrayList<>();
  private final List<double[]> covariance;
  private final List<double[]> subsamplingCovariance;
  private final Map<String, List<String>> levels;
  private final SavedSchema schema;
  private final Formula parsedFormula;
  private final Learnt learnt;
  private final boolean firstFormat;
  private final double[] beta;

  /** A new model and a saved one both come through here, so the two cannot differ. */
  Model(Object document, @Nullable AbsorbedEffects effects) {
    this.effects = effects;
    this.document = document;
    Fields fields = new Fields(document, "the top level");
    Fields options = fields.object("settings");
    Map<String, String> given = options.each(options::text);
    settings =
        Settings.fromKeys(given::get)
            .with(Option.FORMULA, fields.text("formula"))
            .with(Option.FAMILY, fields.text("family"))
            .with(Option.LINK, fields.text("link"));
    likelihood = new LikelihoodFigures(fields);
    selection = new SelectionFigures(fields);
    glm =
        likelihood.complete(
            Glm.of(settings), fields.flag("converged"), fields.objects("coefficients").size());
    groups = new GroupCounts(fields);
    smooths = new Smooths(fields, groups, glm);
    method = fields.text("method");
    robust = fields.text("se").equals("robust");
    converged = fields.flag("converged");
    rounds = (int) fields.count("rounds");
    dispersion = fields.number("dispersion");
    deviance = fields.number("deviance");
    nullDeviance = fields.number("null_deviance");
    residualDegreesOfFreedom = fields.count("df_residual");
    nullDegreesOfFreedom = fields.count("df_null");
    rows = new RowCounts(fields);
    warnings = fields.list("warnings", String.class);
    fields
        .objects("coefficients")
        .forEach(coefficient -> coefficients.add(coefficientOf(coefficient)));
    covariance = matrix(fields, "covariance");
    subsamplingCovariance = matrix(fields, "subsampling_covariance");
    Fields factors = fields.object("levels");
    levels = factors.each(name -> factors.list(name, String.class));
    schema = new SavedSchema(fields);
    parsedFormula = SavedFrame.formulaOf(fields).withZeroPartOf(settings);
    learnt = SavedFrame.learntOf(fields);
    firstFormat = SavedFrame.hasFirstFormat(fields);
    beta = fields.objects("coefficients").stream().mapToDouble(Model::valueOf).toArray();
  }

  /** What a coefficient counts as in a prediction. */
  private static double valueOf(Fields coefficient) {
    switch (statusOf(coefficient)) {
      case ALIASED:
        return 0;
      case SEPARATED:
        return coefficient.number("last_value");
      default:
        return coefficient.number("estimate");
    }
  }

  private static Coefficient.Status statusOf(Fields coefficient) {
    return Words.parse(
        Coefficient.Status.class, coefficient.text("status"), "a coefficient's status");
  }

  private Coefficient coefficientOf(Fields fields) {
    Coefficient.Status status = statusOf(fields);
    if (converged
        && status == Coefficient.Status.ESTIMATED
        && !Double.isFinite(fields.number("estimate"))) {
      throw new InputException("the estimate of " + fields.text("name") + " is not a number");
    }
    return new Coefficient(
        fields.text("name"),
        status,
        fields.number("estimate"),
        fields.number("std_error"),
        fields.number("subsampling_error"),
        testDegreesOfFreedom());
  }

  private List<double[]> matrix(Fields fields, String name) {
    List<double[]> matrix = fields.list(name, double[].class);
    if (matrix.size() != coefficients.size()
        || matrix.stream().anyMatch(row -> row.length != coefficients.size())) {
      throw new InputException(
          "'" + name + "' does not have one row and column for each coefficient");
    }
    return matrix;
  }

  /**
   * Reads a model.json and closes the stream.
   *
   * @param source what to call the file in a message
   * @throws InputException if it is damaged, or comes from a newer release
   */
  public static Model read(InputStream in, String source) throws IOException {
    long version;
    try {
      Object document = Json.read(in);
      version = new Fields(document, "the top level").count("format_version");
      if (version >= FirstFormat.VERSION && version <= FORMAT_VERSION) {
        Model model = new Model(document, null);
        model.checkConsistent();
        return model;
      }
    } catch (JsonProcessingException e) {
      throw new InputException(
          source
              + " is damaged, or not a subglm model: "
              + e.getOriginalMessage().lines().findFirst().orElse(""),
          e);
    } catch (InputException | CharConversionException e) {
      throw new InputException(source + " is damaged, or not a subglm model: " + e.getMessage(), e);
    }
    throw new InputException(
        source
            + " has format version "
            + version
            + ", and this release reads versions 1 to "
            + FORMAT_VERSION
            + (version > FORMAT_VERSION ? "; use a newer subglm" : ""));
  }

  private void checkConsistent() {
    for (int j = 0; j < covariance.size(); j++) {
      double error = coefficients.get(j).standardError();
      if (error > 0 && !(Math.abs(Math.sqrt(covariance.get(j)[j]) - error) <= 1e-6 * error)) {
        throw new InputException(
            "'covariance' does not fit the error of " + coefficients.get(j).name());
      }
    }
    List<String> names = coefficients.stream().map(Coefficient::name).collect(Collectors.toList());
    if (!Coefficients.ofSaved(design(true, true), glm).reportedNames().equals(names)) {
      throw new InputException("its coefficients are not those of its formula and levels");
    }
  }

  /** Writes model.json and leaves the stream open. */
  @Override
  public void write(OutputStream out) throws IOException {
    Json.write(document, out);
  }

  /** The options of the fit, which repeat it. */
  public Settings settings() {
    return settings;
  }

  /** The same, with the version of the Delta or Iceberg table that the fit read. */
  public Settings settingsAtItsSnapshot() {
    Fields snapshot = new Fields(document, "the top level").objectOrEmpty("snapshot");
    boolean versioned =
        snapshot.names().contains("format")
            && List.of("delta", "iceberg").contains(snapshot.text("format"));
    return versioned ? settings.with(Option.AS_OF, snapshot.count("version")) : settings;
  }

  /** The options for reading new rows. */
  public Settings readingDefaults() {
    return ReadingDefaults.of(this);
  }

  /** For one model of --by: the R condition that its group's rows meet. */
  public Optional<String> groupCondition() {
    Fields fields = new Fields(document, "the top level");
    if (!fields.names().contains("by")) {
      return Optional.empty();
    }
    Syntax any = parsedFormula.response();
    Syntax column =
        any.derive(Syntax.Kind.CALL, "factor", any.derive(Syntax.Kind.NAME, fields.text("by")));
    return Optional.of(column + " == " + any.derive(Syntax.Kind.STRING, fields.text("by_value")));
  }

  public String formula() {
    return settings.required(Option.FORMULA);
  }

  public String family() {
    return Words.of(glm.family());
  }

  public String link() {
    return Words.of(glm.link());
  }

  public String method() {
    return method;
  }

  /** Whether the standard errors are HC0. */
  public boolean isRobust() {
    return robust;
  }

  /** Whether tests use the t distribution, as R's do where the dispersion is estimated. */
  public boolean usesT() {
    return !groups.clusters.isEmpty() || (!robust && glm.estimatesDispersion());
  }

  private double testDegreesOfFreedom() {
    return usesT()
        ? (double) groups.testDegreesOfFreedom().orElse(residualDegreesOfFreedom)
        : Double.POSITIVE_INFINITY;
  }

  /** The standard errors on each side of an estimate that make an interval of this level. */
  public double criticalValue(double level) {
    return Student.criticalValue(1 - level, testDegreesOfFreedom());
  }

  /** Two-sided, for an estimate over its standard error. */
  public double pValue(double statistic) {
    return Student.tails(statistic, testDegreesOfFreedom());
  }

  /** If not, the first of the {@link #warnings} says why. */
  @Override
  public boolean converged() {
    return converged;
  }

  @Override
  public int rounds() {
    return rounds;
  }

  public double dispersion() {
    return dispersion;
  }

  public double deviance() {
    return deviance;
  }

  /** NaN where the null model has no valid mean. */
  public double nullDeviance() {
    return nullDeviance;
  }

  public long residualDegreesOfFreedom() {
    return residualDegreesOfFreedom;
  }

  public long nullDegreesOfFreedom() {
    return nullDegreesOfFreedom;
  }

  public LikelihoodFigures likelihood() {
    return likelihood;
  }

  public SelectionFigures selection() {
    return selection;
  }

  /** This model with the effects that were saved beside it. */
  public Model with(AbsorbedEffects saved) {
    return new Model(document, saved);
  }

  /** The absorbed effects, if there are any and they have been read. */
  public Optional<AbsorbedEffects> effects() {
    return Optional.ofNullable(effects);
  }

  public Smooths smooths() {
    return smooths;
  }

  public GroupCounts groups() {
    return groups;
  }

  public RowCounts rows() {
    return rows;
  }

  @Override
  public List<String> warnings() {
    return warnings;
  }

  /** In R's order. */
  public List<Coefficient> coefficients() {
    return Collections.unmodifiableList(coefficients);
  }

  /** Those beside the smooths' columns, which mean nothing one by one. */
  public List<Coefficient> plainCoefficients() {
    return learnt.smooths().isEmpty() ? coefficients() : Equation.withoutSmooths(this);
  }

  public boolean hasAliased() {
    return coefficients.stream().anyMatch(one -> one.status() == Coefficient.Status.ALIASED);
  }

  /** The coefficient that R calls by this name. */
  public Coefficient coefficient(String name) {
    return coefficients.stream()
        .filter(coefficient -> coefficient.name().equals(name))
        .findFirst()
        .orElseThrow(() -> new InputException("the model has no coefficient '" + name + "'"));
  }

  /** The covariance behind the standard errors; NaN for coefficients that were not estimated. */
  public double[][] covariance() {
    return copy(covariance);
  }

  /** The covariance behind the subsampling errors. */
  public double[][] subsamplingCovariance() {
    return copy(subsamplingCovariance);
  }

  private static double[][] copy(List<double[]> matrix) {
    return matrix.stream().map(double[]::clone).toArray(double[][]::new);
  }

  /** Each factor's levels; the first is the reference. */
  public Map<String, List<String>> levels() {
    return levels;
  }

  public Glm glm() {
    return glm;
  }

  /** The coefficients as a prediction counts them. */
  public double[] beta() {
    return beta.clone();
  }

  /** The formula with its knots, moments and breaks written in, where it has learnt any. */
  public Optional<String> completedFormula() {
    return learnt.arguments().isEmpty()
        ? Optional.empty()
        : Optional.of(frame(true, false).completedFormula());
  }

  /**
   * The levels of a text response, the first being failure or the first class; empty for any other
   * response.
   */
  public List<String> responseLevels() {
    return levels.getOrDefault(parsedFormula.response().toString(), List.of());
  }

  private ModelFrame frame(boolean withResponse, boolean withWeights) {
    String weights = withWeights ? settings.text(Option.WEIGHTS, "") : "";
    return ModelFrame.saved(parsedFormula, schema, withResponse ? glm : null, weights, learnt);
  }

  /** The first column of the prior weights that a table lacks, if there is one. */
  public Optional<String> absentWeightColumn(Predicate<String> present) {
    ModelFrame frame = frame(false, true);
    return frame.weight() == ModelFrame.ABSENT
        ? Optional.empty()
        : Arrays.stream(frame.columnsOf(frame.variables().get(frame.weight())))
            .mapToObj(column -> frame.columns().get(column).name())
            .filter(present.negate())
            .findFirst();
  }

  /** The fit's design, for a table that may lack the response or the prior weights. */
  public Design design(boolean withResponse, boolean withWeights) {
    return designOf(frame(withResponse, withWeights));
  }

  /** The fit's columns for a frame that has the fit's terms. */
  public Design designOf(ModelFrame frame) {
    for (Variable variable : frame.variables()) {
      if (variable.isFactor() && levels.getOrDefault(variable.name(), List.of()).isEmpty()) {
        throw new InputException("the levels of " + variable.name() + " are missing");
      }
    }
    return firstFormat ? Design.ofFirstFormat(frame, levels) : new Design(frame, levels);
  }
}
