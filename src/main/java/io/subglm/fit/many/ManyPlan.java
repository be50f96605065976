package io.subglm.fit.many;

import static java.util.Objects.requireNonNull;

import io.subglm.design.frame.FrameReader;
import io.subglm.design.frame.GroupColumn;
import io.subglm.design.frame.ModelFrame;
import io.subglm.error.InputException;
import io.subglm.fit.FitPlan;
import io.subglm.fit.problem.FitOptions;
import io.subglm.fit.problem.ModelShape;
import io.subglm.fit.problem.SamplingPlan;
import io.subglm.fit.shared.SharedRows;
import io.subglm.sampling.pilot.StoredRows;
import io.subglm.settings.Option;
import io.subglm.step.Step;
import io.subglm.table.Column;
import io.subglm.table.RowBatch;
import io.subglm.table.RowTally;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** Begins many fits. One of these is what is known of a model before any job runs. */
public final class ManyPlan implements Serializable {
  private static final long serialVersionUID = 1L;

  private final FitOptions options;
  private final ModelFrame frame;
  private final StoredRows head;

  private final ModelShape shape;

  /** {@code head} is the table's first batch, with the frame's columns. */
  public ManyPlan(FitOptions options, ModelFrame frame, RowBatch head) {
    this.options = options;
    this.frame = frame;
    this.head = StoredRows.of(head);
    if (frame.survey().isPresent()) {
      shape = new ModelShape(frame);
    } else {
      FrameReader reader =
          FrameReader.discovering(frame, options.glm, new RowTally(options.maxBadRows));
      reader.read(head);
      shape = new ModelShape(frame, reader);
    }
  }

  /** The first step of {@code --models} alone. */
  public static Step<ManyResult> ofModels(Map<String, ManyPlan> plans, long estimatedRows) {
    return begin(plans, null, Map.of("", estimatedRows));
  }

  /** The first step of {@code --by}. The plans go by their names in --models, or else by "". */
  public static Step<ManyResult> byGroups(Map<String, ManyPlan> plans, Column by) {
    checkSizes(plans, 1);
    // Where a formula has the column too, it is read once.
    Column column =
        columnsOf(plans).stream()
            .filter(own -> own.name().equals(by.name()))
            .findFirst()
            .orElse(by);
    return new GroupSurvey(plans, new GroupColumn(column));
  }

  /** Begins a fit for each plan and group. {@code groupRows} has about the rows of each group. */
  static SharedStep begin(
      Map<String, ManyPlan> plans, @Nullable GroupColumn by, Map<String, Long> groupRows) {
    checkSizes(plans, groupRows.size());
    FitOptions options = plans.values().iterator().next().options;
    SharedRows rows =
        new SharedRows(
            Column.union(columnsOf(plans), by == null ? List.of() : List.of(by.column)),
            by,
            by == null ? List.of("") : by.sorted(groupRows.keySet()),
            plans.size(),
            options.maxBadRows);
    LongSummaryStatistics sizes =
        groupRows.values().stream().mapToLong(count -> count).summaryStatistics();
    List<Member> members = new ArrayList<>();
    plans.forEach(
        (name, plan) -> {
          for (String group : rows.groups) {
            SamplingPlan alone =
                SamplingPlan.ofGroup(plan.options, requireNonNull(groupRows.get(group)), sizes);
            members.add(
                plan.member(members.size(), name, group, alone.among(rows.members(), plan.shape)));
          }
        });
    return new SharedStep(members, rows);
  }

  private static void checkSizes(Map<String, ManyPlan> plans, int groups) {
    ManyLimits.check(
        plans.values().stream()
            .flatMapToDouble(
                plan -> DoubleStream.generate(() -> plan.shape.coefficients).limit(groups))
            .toArray());
  }

  private static List<Column> columnsOf(Map<String, ManyPlan> plans) {
    List<Column> columns =
        plans.values().stream().map(plan -> plan.frame.columns()).reduce(List.of(), Column::union);
    Set<String> names = new HashSet<>();
    for (Column column : columns) {
      if (!names.add(column.name())) {
        throw new InputException(
            "the column '"
                + column.name()
                + "' is text in one of the --models and a number in another;"
                + " fit them apart, or give --text-columns");
      }
    }
    return columns;
  }

  private Member member(int number, String name, String group, SamplingPlan sampling) {
    return new Member(
        number,
        name,
        group,
        options.settings.required(Option.FORMULA),
        FitPlan.firstStep(options, sampling, frame, head.firstBatch(frame.columns())),
        sampling.heldBytes(shape));
  }
}
