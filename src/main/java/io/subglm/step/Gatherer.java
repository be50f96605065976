package io.subglm.step;

import java.util.function.Function;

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
    return new Merger().map(total -> conclude.apply(type.cast(total)));
  }
}
