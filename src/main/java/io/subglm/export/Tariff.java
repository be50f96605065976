package io.subglm.export;

import io.subglm.design.encode.Design;
import io.subglm.design.frame.ModelFrame;
import io.subglm.error.InputException;
import io.subglm.family.Link;
import io.subglm.formula.syntax.Schema;
import io.subglm.model.Model;
import io.subglm.model.Product;
import io.subglm.model.Result;
import io.subglm.report.layout.Figures;
import io.subglm.settings.Settings;
import io.subglm.settings.Words;
import io.subglm.step.Step;
import io.subglm.table.ColumnNames;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A model or a product as a base value and tables of relativities. docs/export.md has the layout.
 */
public final class Tariff {
  /** The one that gives the exposure. */
  private final Model model;

  private final List<AbsorbedFactor> absorbed;
  private final Design design;
  private final Rating rating;
  private final List<RatingFactor> numbers;

  /** {@code absorbed} are the factors of the first model. */
  public Tariff(Result saved, List<AbsorbedFactor> absorbed) {
    model = Product.modelsOf(saved).get(0);
    if (saved instanceof Product) {
      checkMultiplies((Product) saved);
    } else if (model.glm().link() != Link.LOG && model.glm().link() != Link.LOGIT) {
      throw new InputException(
          "a tariff multiplies, so it needs the log or the logit link, and this model has the "
              + model.link()
              + " link; use --format sql");
    }

    this.absorbed = absorbed;
    design = model.design(false, false);
    rating = new Rating(saved);
    numbers = rating.factors.stream().filter(one -> !one.isFactor()).collect(Collectors.toList());
  }

  private static void checkMultiplies(Product product) {
    if (product.models().stream().anyMatch(one -> one.glm().link() != Link.LOG)) {
      throw new InputException(
          "the tariff of a product needs the log link in both models, and these have the "
              + product.frequency.link()
              + " and the "
              + product.severity.link()
              + " link; use --format sql");
    } else if (product.severity.groups().hasEffects()) {
      throw new InputException(
          "the tariff of a product takes absorbed or random effects only in the frequency; use --format sql");
    }
  }

  /** The numbers, whose bands only the data can give. */
  public List<String> numbers() {
    return numbers.stream().map(one -> one.name).distinct().collect(Collectors.toList());
  }

  /** The first scan of a table, which may lack the response and the weights. */
  public Step<Exposures> step(Settings settings, Schema schema, Consumer<String> warnings) {
    Predicate<Design> readable =
        one ->
            one.frame().columns().stream()
                .noneMatch(
                    column -> ColumnNames.fits(schema.columnNames(), column.name()).isEmpty());
    Design whole = model.design(true, true);
    Design scanned =
        Stream.of(whole, model.design(true, false)).filter(readable).findFirst().orElse(design);
    if (whole.frame().weight() != ModelFrame.ABSENT && !readable.test(whole)) {
      warnings.accept(
          "The exposures leave out the weights, since the input lacks them or the response.");
    }
    Portfolio portfolio = new Portfolio(rating.models, scanned, settings, schema);
    return numbers.isEmpty()
        ? new ExposureStep(portfolio, new TariffLayout(rating.terms, Map.of()))
        : new BandStep(portfolio, rating.terms, numbers);
  }

  /** {@code ownInput} says that the rows should be those of the fit. */
  public void check(Exposures found, boolean ownInput, Consumer<String> warnings) {
    long rows = (long) found.total.rows;
    if (rows == 0) {
      throw new InputException(
          "none of the "
              + Figures.count(found.rowsRead)
              + " rows that were chosen has a place in the tariff"
              + found.tally.unreadDates().stream()
                  .map(warning -> ". " + warning)
                  .collect(Collectors.joining()));
    } else if (ownInput && rows != model.rows().used()) {
      warnings.accept(
          "The exposures are of "
              + Figures.count(rows)
              + " rows, and the fit used "
              + Figures.count(model.rows().used())
              + "; its input may have changed.");
    } else if (!ownInput && rows < found.rowsRead) {
      warnings.accept(
          "The exposures leave out "
              + Figures.count(found.rowsRead - rows)
              + " of "
              + Figures.count(found.rowsRead)
              + " rows, for a missing or malformed value, a weight of zero or an unseen level.");
    }
    found.tally.unreadDates().forEach(warnings);
  }

  /** Without exposures, the model must have no {@link #numbers}. */
  public String csv(@Nullable Exposures scanned, Consumer<String> warnings) {
    TariffLayout layout =
        scanned == null ? new TariffLayout(rating.terms, Map.of()) : scanned.layout();
    for (String table : layout.divided) {
      warnings.accept(
          "The table of "
              + table
              + " would have more than "
              + Figures.count(TariffLayout.MOST_LINES)
              + " lines, so each of its interactions has its own. Only the product of their relativities has a meaning.");
    }
    Exposures found =
        scanned == null
            ? Exposures.unknown(
                layout, absorbed.stream().mapToInt(factor -> factor.levels.size()).toArray())
            : scanned;
    if (!layout.banded().isEmpty()) {
      warnings.accept(
          "With "
              + Words.listed(layout.banded())
              + " in bands, the tariff differs from the model by "
              + percent(found.meanError())
              + " on average over the exposure, and by "
              + percent(found.worstError)
              + " at worst.");
    }
    if (absorbed.stream().anyMatch(factor -> factor.partitions() > 0)) {
      warnings.accept(
          "The absorbed levels fall into parts that no fitted row connects. A policy has a price only where its levels agree in each of the columns part1, part2 and so on.");
    }
    return new TariffCsv(rating, absorbed, found).toString();
  }

  private static String percent(double share) {
    return Figures.significant(100 * share, 3) + "%";
  }
}
