package io.subglm.fit.many;

import io.subglm.design.frame.GroupColumn;
import io.subglm.error.InputException;
import io.subglm.step.Collector;
import io.subglm.step.Gatherer;
import io.subglm.step.Mergeable;
import io.subglm.step.Outbox;
import io.subglm.step.Outcome;
import io.subglm.step.Scan;
import io.subglm.step.Step;
import io.subglm.table.Column;
import io.subglm.table.RowBatch;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The first scan of {@code --by}. It reads that column alone, and counts each value's rows. */
final class GroupSurvey implements Step<ManyResult> {
  private static final long serialVersionUID = 1L;

  private final Map<String, ManyPlan> plans;
  private final GroupColumn by;

  GroupSurvey(Map<String, ManyPlan> plans, GroupColumn by) {
    this.plans = plans;
    this.by = by;
  }

  @Override
  public Scan scan() {
    return new Counting(by);
  }

  @Override
  public Gatherer<Outcome<ManyResult>> conclusion() {
    return Gatherer.merging(Counts.class, counts -> Outcome.goOn(begin(counts.rows)));
  }

  private SharedStep begin(Map<String, Long> rows) {
    if (rows.isEmpty()) {
      throw new InputException(
          "the --by column '" + by.column.name() + "' has no value in any row");
    }
    return ManyPlan.begin(plans, by, rows);
  }

  private static final class Counting implements Scan {
    private static final long serialVersionUID = 1L;

    private final GroupColumn by;

    Counting(GroupColumn by) {
      this.by = by;
    }

    @Override
    public String name() {
      return "groups";
    }

    @Override
    public List<Column> columns() {
      return List.of(by.column);
    }

    @Override
    public Collector collector(Outbox outbox) {
      Counts counts = new Counts(by);
      Map<String, Integer> groups = new LinkedHashMap<>();
      long[] rows = new long[ManyLimits.MODELS];
      GroupColumn.Router router =
          by
          .new Router(
              columns(),
              value -> {
                int group = groups.computeIfAbsent(value, unused -> groups.size());
                counts.check(groups.size());
                return group;
              });
      return new Collector() {
        @Override
        public void accept(RowBatch batch) {
          router.route(batch);
          for (int row = 0; row < batch.size(); row++) {
            if (router.groups[row] >= 0) {
              rows[router.groups[row]]++;
            }
          }
        }

        @Override
        public Counts finish() {
          // A columnar file's dictionary may hold values that no row has.
          groups.values().removeIf(group -> rows[group] == 0);
          groups.forEach((value, group) -> counts.rows.put(value, rows[group]));
          return counts;
        }
      };
    }
  }

  private static final class Counts implements Mergeable<Counts> {
    private static final long serialVersionUID = 1L;

    final Map<String, Long> rows = new HashMap<>();
    private final GroupColumn by;

    Counts(GroupColumn by) {
      this.by = by;
    }

    void check(int values) {
      if (values > ManyLimits.MODELS) {
        throw new InputException(
            "the --by column '"
                + by.column.name()
                + "' has more than "
                + ManyLimits.MODELS
                + " values, which is the most models that can share their scans");
      }
    }

    @Override
    public void combine(Counts other) {
      other.rows.forEach((value, count) -> rows.merge(value, count, Long::sum));
      check(rows.size());
    }
  }
}
