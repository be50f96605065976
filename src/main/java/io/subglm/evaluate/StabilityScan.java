package io.subglm.evaluate;

import static java.util.Objects.requireNonNull;

import io.subglm.error.InputException;
import io.subglm.evaluate.drift.BaselineColumn;
import io.subglm.evaluate.sums.ScoredRows;
import io.subglm.formula.syntax.Schema;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.table.ColumnNames;
import io.subglm.table.RowBatch;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** One model's columns that are compared with a baseline, and where the scan has them. */
final class StabilityScan implements Serializable {
  private static final long serialVersionUID = 1L;

  private final List<String> names = new ArrayList<>();
  private final List<BaselineColumn> before = new ArrayList<>();
  private final List<Integer> places = new ArrayList<>();

  /** The columns that were wanted, and cannot be compared. */
  final List<String> warnings = new ArrayList<>();

  /** Without --by, all the baseline's columns are compared. Each is read as the baseline had it. */
  StabilityScan(
      Map<String, BaselineColumn> baseline, Settings settings, Schema schema, ColumnList columns) {
    if (!settings.has(Option.BASELINE)) {
      return;
    }
    List<String> known = new ArrayList<>(baseline.keySet());
    for (String name : settings.has(Option.BY) ? settings.list(Option.BY) : known) {
      List<Integer> found = ColumnNames.fits(known, name);
      if (found.isEmpty() || !schema.has(name)) {
        String lack =
            (found.isEmpty() ? "the baseline" : "the input") + " has no column '" + name + "'";
        if (settings.has(Option.MAX_STABILITY)) {
          throw new InputException(
              Option.MAX_STABILITY.flag()
                  + " cannot be checked, since "
                  + lack
                  + "; --by names the columns");
        }
        warnings.add("A stability is left out, since " + lack + ".");
      } else {
        BaselineColumn column = requireNonNull(baseline.get(known.get(found.get(0))));
        names.add(schema.resolve(name));
        before.add(column);
        places.add(columns.placeOf(schema.resolve(name), column.type));
      }
    }
    if (names.isEmpty() && settings.has(Option.MAX_STABILITY)) {
      throw new InputException(
          Option.MAX_STABILITY.flag() + " cannot be checked, since the baseline has no columns");
    }
  }

  /** For one task: takes a batch that the scorer has just scored. */
  Consumer<RowBatch> newCounter(Scorer scorer) {
    List<BiConsumer<RowBatch, ScoredRows>> counters = new ArrayList<>();
    for (int k = 0; k < before.size(); k++) {
      double[] sums = new double[before.get(k).labels.size()];
      scorer.sums.byBaselineLevel.add(sums);
      counters.add(before.get(k).newCounter(places.get(k), sums));
    }
    return batch -> counters.forEach(counter -> counter.accept(batch, scorer.rows));
  }

  Map<String, BaselineColumn.Stability> conclude(ModelSums sums) {
    Map<String, BaselineColumn.Stability> found = new LinkedHashMap<>();
    for (int k = 0; k < before.size(); k++) {
      found.put(names.get(k), before.get(k).against(sums.byBaselineLevel.get(k)));
    }
    return found;
  }
}
