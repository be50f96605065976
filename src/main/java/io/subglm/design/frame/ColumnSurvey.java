package io.subglm.design.frame;

import io.subglm.formula.function.Compiler;
import io.subglm.formula.function.Question;
import io.subglm.formula.learn.Findings;
import io.subglm.step.Collector;
import io.subglm.step.Mergeable;
import io.subglm.table.Column;
import io.subglm.table.RowBatch;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What one scan of all rows gathers for the functions that learn knots, moments or ranges. */
public final class ColumnSurvey implements Collector, Mergeable<ColumnSurvey> {
  private static final long serialVersionUID = 1L;

  private final ModelFrame frame;
  private final List<Column> columns;
  private final Findings findings;

  /** Compiled for the columns of the first batch. */
  private transient @Nullable Compiler compiler;

  ColumnSurvey(ModelFrame frame, List<Column> columns, Findings findings) {
    this.frame = frame;
    this.columns = columns;
    this.findings = findings;
  }

  /** What to ask a reader for. Batches may have other columns too, and in any one order. */
  public List<Column> columns() {
    return Collections.unmodifiableList(columns);
  }

  /** As in R, a row counts even if the subset leaves it out or it misses another variable. */
  @Override
  public void accept(RowBatch batch) {
    if (compiler == null) {
      compiler = frame.compilerFor(batch.columns());
      frame.questions(compiler);
    }
    for (Question question : compiler.questions()) {
      question.gather(batch, findings);
    }
    compiler
        .unreadDates()
        .report(row -> true, (expression, warning) -> findings.noteUnreadDate(warning));
  }

  @Override
  public ColumnSurvey finish() {
    if (compiler != null) {
      compiler.questions().forEach(question -> question.flush(findings));
    }
    return this;
  }

  @Override
  public void combine(ColumnSurvey other) {
    findings.combine(other.findings);
  }

  Findings findings() {
    return findings;
  }
}
