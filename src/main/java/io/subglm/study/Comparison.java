package io.subglm.study;

import io.subglm.design.frame.ModelFrame;
import io.subglm.design.frame.ResponseSlope;
import io.subglm.engine.mapreduce.FitInput;
import io.subglm.engine.mapreduce.OneOff;
import io.subglm.error.InputException;
import io.subglm.fit.ColumnSurveyStep;
import io.subglm.fit.problem.FitOptions;
import io.subglm.io.Table;
import io.subglm.report.layout.Figures;
import io.subglm.sampling.pilot.CommonSample;
import io.subglm.sampling.pilot.CommonSampleStep;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.step.Outcome;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;

/** Ranks models by their BIC on one pilot sample, as the paper does in its airline example. */
public final class Comparison {
  private static final int DEFAULT_PILOT_SIZE = 10_000;

  private final List<CandidateFit> ranking = new ArrayList<>();
  private final CommonSample sample;
  private final String scale;
  private final List<String> tableWarnings;

  /** Scans the input once, and fits each --candidate to the rows drawn. */
  public Comparison(Configuration conf, Settings settings, Consumer<String> progress)
      throws IOException {
    List<Candidate> candidates =
        settings.list(Option.CANDIDATE).stream()
            .map(text -> new Candidate(text, settings))
            .collect(Collectors.toList());
    if (candidates.size() < 2) {
      throw new InputException("give --candidate twice or more, once for each model");
    }
    Table table =
        FitInput.openTable(
            conf,
            settings,
            candidates.stream()
                .map(candidate -> candidate.options.settings)
                .collect(Collectors.toList()));
    tableWarnings = table.warnings();
    FitOptions shared = candidates.get(0).options;
    CommonSampleStep pilot =
        new CommonSampleStep(
            shared.seed,
            shared.pilotSize == FitOptions.CHOSEN ? DEFAULT_PILOT_SIZE : shared.pilotSize,
            shared.maxBadRows);
    List<ModelFrame> frames = new ArrayList<>();
    for (Candidate candidate : candidates) {
      frames.add(new FitInput(conf, candidate.options, table).frame);
    }
    scale = commonScale(candidates, frames);
    table.notices().forEach(progress);
    OneOff engine = new OneOff(conf, settings, table, progress);
    for (int m = 0; m < frames.size(); m++) {
      frames.set(m, engine.finish(ColumnSurveyStep.of(frames.get(m)), ModelFrame.class));
      pilot.require(frames.get(m), candidates.get(m).options.glm);
    }
    sample = engine.finish(Outcome.goOn(pilot), CommonSample.class);
    if (sample.size() == 0) {
      throw new InputException("no row can be used by all the candidates");
    }
    for (int m = 0; m < frames.size(); m++) {
      ranking.add(
          new CandidateFit(
              candidates.get(m), frames.get(m), sample.batchesOf(frames.get(m)), scale));
    }
    ranking.sort(Comparator.comparingDouble(fit -> fit.bic));
  }

  /** The column that the responses are transforms of; empty where they are all the same. */
  private static String commonScale(List<Candidate> candidates, List<ModelFrame> frames) {
    if (candidates.stream().map(candidate -> candidate.distribution.isDensity()).distinct().count()
        > 1) {
      throw new InputException(
          "a density (gaussian, gamma, inverse-gaussian) cannot be compared with the probability of a count");
    }
    Set<String> responses =
        frames.stream()
            .map(frame -> frame.variables().get(frame.response()).name())
            .collect(Collectors.toCollection(LinkedHashSet::new));
    if (responses.size() == 1) {
      return "";
    }
    String listed = String.join(" and ", responses);
    List<String> columns = ResponseSlope.columnsOf(frames.get(0));
    if (!candidates.get(0).distribution.isDensity()) {
      throw new InputException("models of counts must have one response, not " + listed);
    } else if (columns.isEmpty()
        || frames.stream()
                .map(frame -> Set.copyOf(ResponseSlope.columnsOf(frame)))
                .distinct()
                .count()
            > 1) {
      throw new InputException(
          "the responses " + listed + " are not computed from the same columns");
    }
    return columns.get(0);
  }

  /** Best first. The probabilities are e^(−BIC/2) as shares of their sum. */
  public TextTable table() {
    double best = ranking.get(0).bic;
    double total = ranking.stream().mapToDouble(fit -> Math.exp((best - fit.bic) / 2)).sum();
    TextTable table =
        new TextTable(
            List.of("BIC", "difference", "probability", "log-likelihood", "parameters", "model"));
    for (CandidateFit fit : ranking) {
      table.add(
          List.of(
              decimals(fit.bic),
              decimals(fit.bic - best),
              decimals(Math.exp((best - fit.bic) / 2) / total),
              decimals(fit.logLikelihood),
              Long.toString(fit.parameters),
              fit.candidate.text));
    }
    return table;
  }

  private static String decimals(double value) {
    return String.format(Locale.ROOT, "%.3f", value);
  }

  /** Which rows and which scale the table is about. */
  public String basis() {
    return "The pilot has "
        + Figures.count(sample.size())
        + " of the "
        + Figures.count(sample.rowsUsed())
        + " rows that every model can use; "
        + Figures.count(sample.tally(0).read())
        + " were read."
        + (scale.isEmpty() ? "" : " Likelihoods are those of the column " + scale + ".");
  }

  public boolean converged() {
    return ranking.stream().allMatch(fit -> fit.diagnosis.converged());
  }

  public List<String> warnings() {
    List<String> warnings = new ArrayList<>(tableWarnings);
    ranking.forEach(
        fit ->
            fit.diagnosis
                .warnings()
                .forEach(
                    warning ->
                        warnings.add(
                            "in the pilot, for '" + fit.candidate.text + "': " + warning)));
    if (!converged() && sample.size() < sample.rowsUsed()) {
      warnings.add("The whole table may not have the pilot's trouble; try a larger --pilot-size.");
    }
    Set<String> ofRows = new LinkedHashSet<>();
    for (int m = 0; m < ranking.size(); m++) {
      sample
          .tally(m)
          .cautions()
          .forEach(
              caution ->
                  ofRows.add(
                      caution.replace(
                          " They are listed in model.json.", " They count for no model.")));
    }
    warnings.addAll(ofRows);
    return warnings;
  }
}
