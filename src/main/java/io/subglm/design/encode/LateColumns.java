package io.subglm.design.encode;

import static java.util.Objects.requireNonNull;

import io.subglm.design.frame.Smooth;
import io.subglm.linalg.Embedding;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** How the columns of a design lie among those of the same model with further levels. */
public final class LateColumns {
  private LateColumns() {}

  /**
   * Nothing where a row with none of the further levels would be held in another way: where a
   * reference level or the response's levels have changed, or a slot has become sparse.
   */
  public static Optional<Embedding> of(Design early, Design late) {
    Map<Integer, int[]> levelPlaces = new HashMap<>();
    for (int factor : early.frame().factors()) {
      int[] places = late.placesOfLevels(factor, early);
      boolean grown = late.levelsOf(factor).size() > places.length;
      if (places[0] != 0 || !rise(places) || (grown && factor == early.frame().response())) {
        return Optional.empty();
      }
      levelPlaces.put(factor, places);
    }
    if (early.width() != late.width()
        || early.newBatch().dense.length != late.newBatch().dense.length) {
      return Optional.empty();
    }
    Map<List<?>, Integer> columns = new HashMap<>();
    IntStream.range(0, late.size())
        .forEach(
            column ->
                columns.put(List.of(late.isInZeroPart(column), late.partsOf(column)), column));
    int[] places = new int[early.size()];
    for (int column = 0; column < places.length; column++) {
      Map<Integer, Integer> parts = early.partsOf(column);
      parts.replaceAll((v, part) -> levelPlaces.containsKey(v) ? levelPlaces.get(v)[part] : part);
      places[column] = requireNonNull(columns.get(List.of(early.isInZeroPart(column), parts)));
    }
    return Optional.of(new Embedding(places, late.size()));
  }

  /**
   * By column of the late design: how far it lies above the early one, whose smooths were a guess.
   * Nothing where their bases differ in more than their centring.
   */
  public static Optional<double[]> rises(Design early, Design late) {
    double[] rises = new double[late.size()];
    Map<Integer, Smooth> guessed = early.frame().smooths();
    for (PenalisedTerm term : late.penalised()) {
      Smooth smooth = guessed.get(term.variable);
      if (smooth != null) {
        Optional<double[]> shifts =
            late.frame()
                .variables()
                .get(term.variable)
                .smooth()
                .orElseThrow()
                .basis()
                .shiftsFrom(smooth.basis());
        if (shifts.isEmpty()) {
          return Optional.empty();
        }
        System.arraycopy(shifts.get(), 0, rises, term.first, term.size());
      }
    }
    return Optional.of(rises);
  }

  private static boolean rise(int[] places) {
    return IntStream.range(1, places.length).allMatch(k -> places[k - 1] < places[k]);
  }
}
