package io.subglm.study;

import io.subglm.error.InputException;
import io.subglm.family.Distribution;
import io.subglm.family.Family;
import io.subglm.fit.problem.FitOptions;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.settings.Words;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One of the models to compare, written as in {@code gamma(log): y ~ x}. */
final class Candidate {
  private static final Pattern FORM =
      Pattern.compile("\\s*([\\w.-]+)\\s*(?:\\(([^()]*)\\))?\\s*:([^~]*~.*)", Pattern.DOTALL);

  final String text;
  final FitOptions options;
  final Distribution distribution;

  /** {@code shared} has the input, the weights and the negative binomial's size. */
  Candidate(String text, Settings shared) {
    this.text = text;
    Matcher parts = FORM.matcher(text);
    if (!parts.matches()) {
      throw new InputException(
          "--candidate must be written 'family: formula' or 'family(link): formula', not '"
              + text
              + "'");
    }
    Family family = Words.parse(Family.class, parts.group(1), "the family of a --candidate");
    distribution = family.distribution();
    if (family.hasClasses()) {
      throw new InputException(
          "compare does not take the "
              + Words.of(family)
              + " family; fit --models ranks such models by AIC");
    } else if (distribution == Distribution.NONE) {
      throw new InputException(
          "the " + Words.of(family) + " family has no likelihood to take a BIC from");
    }
    Settings own =
        shared
            .without(Option.LINK)
            .without(Option.RIDGE)
            .without(Option.ZERO_INFLATION)
            .without(Option.HURDLE)
            .with(Option.FAMILY, Words.of(family))
            .with(Option.FORMULA, parts.group(3).strip());
    if (parts.group(2) != null) {
      own = own.with(Option.LINK, parts.group(2).strip());
    }
    options = new FitOptions(family == Family.NEGATIVE_BINOMIAL ? own : own.without(Option.THETA));
  }
}
