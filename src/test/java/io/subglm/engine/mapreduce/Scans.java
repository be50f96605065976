package io.subglm.engine.mapreduce;

import io.subglm.formula.syntax.Schema;
import io.subglm.io.Table;
import io.subglm.settings.Settings;
import io.subglm.step.Collector;
import io.subglm.step.Gatherer;
import io.subglm.step.Outcome;
import io.subglm.step.Step;
import io.subglm.table.RowBatch;
import io.subglm.table.RowSource;
import java.io.IOException;
import java.util.List;
import org.apache.hadoop.conf.Configuration;

/** Takes a step of one scan over a table without a job, which is many times quicker. */
public final class Scans {
  private static final Configuration CONF = new Configuration();

  private final Table table;

  public Scans(Settings settings) throws IOException {
    table = Table.open(CONF, settings, List.of());
  }

  public Schema schema() {
    return FitInput.schemaOf(table);
  }

  /** The batches are dealt out to this many tasks in turn. */
  public <R> R take(Step<R> step, int tasks) throws IOException {
    Collector[] collectors = new Collector[tasks];
    for (int t = 0; t < tasks; t++) {
      collectors[t] = step.scan().collector((block, parcel) -> {});
    }
    RowBatch batch = new RowBatch(step.scan().columns());
    try (RowSource rows = table.rows(CONF, step.scan().columns())) {
      for (int b = 0; rows.next(batch); b++) {
        collectors[b % tasks].accept(batch);
      }
    }
    Gatherer<Outcome<R>> conclusion = step.conclusion();
    for (Collector collector : collectors) {
      conclusion.accept(collector.finish());
    }
    return conclusion.finish().result();
  }
}
