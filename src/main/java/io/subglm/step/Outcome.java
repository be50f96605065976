package io.subglm.step;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a {@link Step} concludes: the next step, or the result. */
public final class Outcome<R> {
  private final @Nullable Step<R> next;
  private final @Nullable R result;

  private Outcome(@Nullable Step<R> next, @Nullable R result) {
    this.next = next;
    this.result = result;
  }

  public static <R> Outcome<R> goOn(Step<R> next) {
    return new Outcome<>(next, null);
  }

  public static <R> Outcome<R> done(R result) {
    return new Outcome<>(null, result);
  }

  /** The steps that are due, and then the sequel to their result. */
  public <S> Outcome<S> then(Sequel<R, S> sequel) {
    return next == null ? sequel.after(result()) : goOn(new Followed<>(next, sequel));
  }

  private static final class Followed<A, R> implements Step<R> {
    private static final long serialVersionUID = 1L;

    private final Step<A> step;
    private final Sequel<A, R> sequel;

    Followed(Step<A> step, Sequel<A, R> sequel) {
      this.step = step;
      this.sequel = sequel;
    }

    @Override
    public Scan scan() {
      return step.scan();
    }

    @Override
    public Gatherer<Outcome<R>> conclusion() {
      return step.conclusion().map(outcome -> outcome.then(sequel));
    }
  }

  public Optional<Step<R>> next() {
    return Optional.ofNullable(next);
  }

  /** Only where there is no next step. */
  public R result() {
    return requireNonNull(result, "a further step is due");
  }
}
