package io.subglm.step;

import static java.util.Objects.requireNonNull;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Takes parcels one at a time, in the same order in every run, and makes something of them. */
public interface Gatherer<T> {
  /** The parcel may be changed only by a gatherer that is its sole receiver. */
  void accept(Object parcel);

  T finish();

  /** This gatherer, with something further made of its result. */
  default <U> Gatherer<U> map(Function<T, U> function) {
    Gatherer<T> first = this;
    return new Gatherer<>() {
      @Override
      public void accept(Object parcel) {
        first.accept(parcel);
      }

      @Override
      public U finish() {
        return function.apply(first.finish());
      }
    };
  }

  /** Merges the tasks' summaries, which are all of one class, and concludes from the total. */
  static <S extends Mergeable<S>, T> Gatherer<T> merging(Class<S> type, Function<S, T> conclude) {
    return new Gatherer<>() {
      private @Nullable S total;

      @Override
      public void accept(Object parcel) {
        if (total == null) {
          total = type.cast(parcel);
        } else {
          total.combine(type.cast(parcel));
        }
      }

      @Override
      public T finish() {
        return conclude.apply(requireNonNull(total, "no task sent a summary"));
      }
    };
  }
}
