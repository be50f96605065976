package io.subglm.model;

import io.subglm.design.encode.Coefficients;
import io.subglm.design.encode.Design;
import io.subglm.fit.inference.Estimate;
import io.subglm.fit.problem.FitOptions;
import io.subglm.fit.round.FitResult;
import io.subglm.linalg.Symmetric;
import io.subglm.settings.Option;
import io.subglm.settings.Words;
import io.subglm.table.RowTally;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Lays a fit's result out as model.json has it. docs/results.md describes the fields. */
public final class ModelAssembler {
  /** Options that say how loudly a fit ran, or that other commands' keys left in its settings. */
  private static final Set<Option> INCIDENTAL =
      EnumSet.of(
          Option.OVERWRITE,
          Option.REPLACE,
          Option.JSON,
          Option.VERBOSE,
          Option.QUIET,
          Option.MODEL,
          Option.KEEP,
          Option.TYPE,
          Option.SE_FIT,
          Option.INTERVAL,
          Option.FORMAT,
          Option.DIALECT,
          Option.NO_EXPOSURE,
          Option.UNSEEN);

  private final Map<String, Object> document = new LinkedHashMap<>();
  private final FitResult result;
  private final Provenance provenance;
  private final Estimate estimate;
  private final Design design;
  private final Coefficients layout;
  private final FitOptions options;

  private ModelAssembler(FitResult result, Provenance provenance) {
    this.provenance = provenance;
    this.result = result;
    estimate = result.estimate;
    design = result.problem.design;
    layout = result.problem.coefficients;
    options = result.problem.options;
  }

  public static Model assemble(FitResult result, Provenance provenance) {
    return assemble(result, provenance, Map.of());
  }

  /** The same with further fields. */
  static Model assemble(FitResult result, Provenance provenance, Map<String, String> further) {
    ModelAssembler assembler = new ModelAssembler(result, provenance);
    assembler.addSummary();
    assembler.document.putAll(new TreeMap<>(further));
    assembler.addRows();
    assembler.addCoefficients();
    assembler.addSettings();
    assembler.addLikelihood();
    SelectionFigures.addTo(assembler.document, result);
    Smooths.addTo(assembler.document, result);
    GroupCounts.addTo(assembler.document, result.keyed);
    provenance.addTo(
        assembler.document, assembler.options.settings.isOn(Option.KEEP_SAMPLE) ? 1 : 0);
    return new Model(
        assembler.document, result.keyed.effects.size() == 0 ? null : result.keyed.effects);
  }

  private void addSummary() {
    document.put("format_version", Model.FORMAT_VERSION);
    document.put("formula", options.settings.required(Option.FORMULA));
    document.put("family", Words.of(options.glm.family()));
    document.put("link", Words.of(options.glm.link()));
    document.put("method", Words.of(options.method));
    document.put("criterion", Words.of(options.criterion));
    document.put("se", options.robust ? "robust" : "model");
    document.put("rounds", result.rounds());
    document.put("blocks", result.last.blocks);
    document.put("converged", result.diagnosis.converged());
    List<String> warnings = new ArrayList<>(result.diagnosis.warnings());
    warnings.addAll(provenance.warnings);
    document.put("warnings", warnings);
    document.put("dispersion", estimate.scale() * estimate.dispersion());
    document.put("deviance", estimate.scale() * estimate.deviance());
    document.put("null_deviance", estimate.scale() * estimate.nullDeviance());
    document.put("df_residual", estimate.residualDegreesOfFreedom());
    document.put(
        "df_null",
        result.tally.used()
            - (design.frame().absorbed().isEmpty()
                ? result.problem.nullOrder() - estimate.ancillary().length
                : 1));
  }

  private void addLikelihood() {
    document.put("log_likelihood", result.logLikelihood);
    document.put("aic", 2 * (result.parameters() - result.logLikelihood));
    document.put(
        "bic",
        Math.log((double) result.tally.used()) * result.parameters() - 2 * result.logLikelihood);
    if (options.glm.isJoint() || estimate.ancillary().length > 0) {
      // Version 1 has no place for classes, a zero part, or what was estimated beside the mean.
      document.put("format_version", Model.FORMAT_VERSION);
    }
    if (options.glm.family().hasClasses()) {
      document.put("classes", design.classes());
    }
    if (options.glm.estimatesPower()) {
      boolean found = options.glm.likelihood().objection(estimate.ancillary()).isEmpty();
      document.put("var_power", estimate.glm().power());
      document.put("var_power_std_error", found ? errorOfShape() : Double.NaN);
    } else if (options.glm.estimatesTheta()) {
      double alpha = estimate.glm().alpha();
      double theta = alpha > 0 ? 1 / alpha : Double.NaN;
      document.put("theta", theta);
      document.put("theta_std_error", theta * theta * errorOfShape());
      if (options.glm.isJoint()) {
        double[] withLast = estimate.covariancesOfLast();
        double slope =
            -theta * theta * options.glm.likelihood().slopeOfReported(estimate.ancillary());
        document.put(
            LikelihoodFigures.THETA_COVARIANCE,
            Arrays.stream(layout.inReportedOrder())
                .mapToDouble(j -> withLast[j])
                .map(value -> Double.isFinite(slope * value) ? slope * value : 0)
                .toArray());
      }
    } else if (options.settings.has(Option.THETA)) {
      document.put("theta", options.settings.number(Option.THETA, Double.NaN));
      document.put("theta_std_error", Double.NaN);
    }
  }

  /** The standard error of α or of the power. */
  private double errorOfShape() {
    int last = estimate.ancillary().length - 1;
    double variance =
        options.glm.isJoint() && !options.selection.penalises
            ? estimate.covariancesOfLast()[layout.size()]
            : estimate.ancillaryVariance(last) + estimate.ancillarySubsamplingVariance(last);
    return Math.abs(options.glm.likelihood().slopeOfReported(estimate.ancillary()))
        * Math.sqrt(variance);
  }

  private void addRows() {
    RowTally tally = result.tally;
    document.put("rows_read", tally.read());
    document.put("rows_used", tally.used());
    document.put("rows_pilot", result.last.pilotRows);
    document.put("rows_sampled", result.last.sampledRows());
    Map<String, Object> dropped = new LinkedHashMap<>();
    dropped.put("subset", tally.outsideSubset());
    dropped.put("missing", tally.missingByColumn());
    dropped.put("zero_weight", tally.zeroWeight());
    if (tally.separated() > 0) {
      dropped.put("separated", tally.separated());
    }
    dropped.put("malformed", tally.bad());
    dropped.put("malformed_rows", tally.listedBadRows());
    document.put("rows_dropped", dropped);
  }

  private void addCoefficients() {
    double[] values = estimate.coefficients();
    List<double[]> subsampling = estimated(estimate.subsamplingCovariance());
    List<double[]> covariance =
        estimated(estimate.fullDataCovariance().copy().add(1, estimate.subsamplingCovariance()));
    List<Map<String, Object>> coefficients = new ArrayList<>();
    for (int j : layout.inReportedOrder()) {
      int place = coefficients.size();
      double value = layout.reportedSign(j) * values[j];
      Map<String, Object> coefficient = new LinkedHashMap<>();
      coefficient.put("name", layout.names().get(j));
      coefficient.put("estimate", statusOf(j) == Coefficient.Status.ESTIMATED ? value : Double.NaN);
      coefficient.put("std_error", Math.sqrt(Math.max(0, covariance.get(place)[place])));
      coefficient.put("subsampling_error", Math.sqrt(Math.max(0, subsampling.get(place)[place])));
      coefficient.put("status", Words.of(statusOf(j)));
      if (statusOf(j) == Coefficient.Status.SEPARATED) {
        coefficient.put("last_value", value);
      }
      coefficients.add(coefficient);
    }
    document.put("coefficients", coefficients);
    document.put("covariance", covariance);
    document.put("subsampling_covariance", subsampling);
  }

  private Coefficient.Status statusOf(int j) {
    return estimate.isAliased(j)
        ? Coefficient.Status.ALIASED
        : estimate.isSeparated(j) ? Coefficient.Status.SEPARATED : Coefficient.Status.ESTIMATED;
  }

  /** The matrix by rows as R reports it, with NaN for the coefficients that have no estimate. */
  private List<double[]> estimated(Symmetric matrix) {
    int[] order = layout.inReportedOrder();
    double[] factors =
        Arrays.stream(order)
            .mapToDouble(
                j ->
                    statusOf(j) == Coefficient.Status.ESTIMATED
                        ? layout.reportedSign(j)
                        : Double.NaN)
            .toArray();
    double[][] rows = new double[order.length][order.length];
    for (int a = 0; a < order.length; a++) {
      for (int b = 0; b < order.length; b++) {
        rows[a][b] = factors[a] * factors[b] * matrix.get(order[a], order[b]);
      }
    }
    return List.of(rows);
  }

  private void addSettings() {
    SavedFrame.addTo(document, design);
    Map<String, String> settings = new LinkedHashMap<>();
    provenance
        .settledOptions
        .over(options.settings)
        .asMap()
        .forEach(
            (option, value) -> {
              if (!INCIDENTAL.contains(option)) {
                settings.put(option.key(), value);
              }
            });
    document.put("settings", settings);
    document.put("seed", options.seed);
  }
}
