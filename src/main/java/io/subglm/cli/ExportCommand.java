package io.subglm.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.subglm.engine.mapreduce.TariffJob;
import io.subglm.engine.workdir.SavedModels;
import io.subglm.export.AbsorbedFactor;
import io.subglm.export.sql.ScoringSql;
import io.subglm.export.sql.SqlDialect;
import io.subglm.model.Model;
import io.subglm.predict.PredictionSummary;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.settings.Words;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** {@code subglm export}. */
final class ExportCommand implements Command {
  /** The values of --format. */
  private enum Format {
    SQL,
    TARIFF
  }

  @Override
  public String name() {
    return "export";
  }

  @Override
  public String purpose() {
    return "Print a saved model as a SQL expression, or as a tariff of relativities.";
  }

  @Override
  public String example() {
    return "--model model/ --format sql --dialect hive";
  }

  @Override
  public List<Option> options() {
    return Command.join(
        List.of(
            List.of(
                Option.MODEL,
                Option.FORMAT,
                Option.DIALECT,
                Option.INPUT,
                Option.SUBSET,
                Option.NO_EXPOSURE),
            READING_OPTIONS,
            List.of(Option.FAN_IN)));
  }

  @Override
  public ExitCode run(Invocation invocation) throws IOException {
    Settings settings = invocation.settings;
    Format format =
        Words.parse(Format.class, settings.required(Option.FORMAT), Option.FORMAT.flag());
    SqlDialect dialect = settings.choice(Option.DIALECT, SqlDialect.ANSI);
    List<String> levels = new ArrayList<>();
    Model model = SavedModels.load(invocation.conf, settings.required(Option.MODEL), levels::add);
    List<AbsorbedFactor> absorbed = AbsorbedFactor.allOf(model, levels);
    List<String> warnings = new ArrayList<>(PredictionSummary.cautionsOf(model));
    model
        .groupCondition()
        .ifPresent(group -> warnings.add("This model of --by holds only where " + group + "."));
    String text;
    if (format == Format.SQL) {
      ScoringSql sql = new ScoringSql(model, absorbed, dialect);
      warnings.addAll(sql.warnings());
      text = sql.expression() + "\n";
    } else {
      text =
          TariffJob.run(
              invocation.conf, settings, model, absorbed, invocation::progress, warnings::add);
    }
    // Whatever the locale: a level that lost a letter would match no row.
    invocation.out.write(text.getBytes(UTF_8));
    invocation.out.flush();
    invocation.warn(warnings);
    return model.converged() ? ExitCode.OK : ExitCode.NOT_CONVERGED;
  }
}
