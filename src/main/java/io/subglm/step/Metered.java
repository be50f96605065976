package io.subglm.step;

/** A chain of steps that also counts how often it reads the table. */
public final class Metered<R> implements Step<Metered.Result<R>> {
  private static final long serialVersionUID = 1L;

  private final Step<R> step;

  /** The rows that the earlier steps converted, and the most that one of them met. */
  private final long converted;

  private final long tableRows;

  /** The result of the chain, with its cost. */
  public static final class Result<R> {
    public final R value;

    /** The rows that all scans converted, over the rows of the table. */
    public final double reads;

    /** The rows that all scans converted. */
    public final long converted;

    private Result(R value, long converted, long tableRows) {
      this.value = value;
      this.converted = converted;
      reads = (double) converted / Math.max(1, tableRows);
    }
  }

  public Metered(Step<R> first) {
    this(first, 0, 0);
  }

  private Metered(Step<R> step, long converted, long tableRows) {
    this.step = step;
    this.converted = converted;
    this.tableRows = tableRows;
  }

  @Override
  public Scan scan() {
    return new MeteredScan(step.scan(), step.reason());
  }

  @Override
  public Gatherer<Outcome<Result<R>>> conclusion() {
    // Every block has seen all tasks' counts, so theirs are not added up.
    return MeteredScan.unwrapping(step.conclusion(), step.scan().blocks().isEmpty(), this::after);
  }

  private Outcome<Result<R>> after(Outcome<R> outcome, MeteredScan.Rows rows) {
    long total = converted + rows.converted;
    long met = Math.max(tableRows, rows.converted + rows.skipped);
    return outcome.next().isPresent()
        ? Outcome.goOn(new Metered<>(outcome.next().get(), total, met))
        : Outcome.done(new Result<>(outcome.result(), total, met));
  }
}
