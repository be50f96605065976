package io.subglm.linalg;

/** Places the coordinates of a space among those of a larger one, in their order. */
public final class Embedding {
  private final int[] places;
  private final int order;

  /** {@code places} rise, and are below {@code order}. */
  public Embedding(int[] places, int order) {
    this.places = places;
    this.order = order;
  }

  public int placeOf(int coordinate) {
    return places[coordinate];
  }

  /** The dimension of the larger space. */
  public int order() {
    return order;
  }

  /** With zeros in the new coordinates. */
  public double[] of(double[] vector) {
    double[] larger = new double[order];
    for (int j = 0; j < vector.length; j++) {
      larger[places[j]] = vector[j];
    }
    return larger;
  }

  /** With zeros in the new rows and columns. */
  public Symmetric of(Symmetric matrix) {
    Symmetric larger = new Symmetric(order);
    for (int j = 0; j < matrix.order(); j++) {
      System.arraycopy(of(matrix.lowerRow(j)), 0, larger.lowerRow(places[j]), 0, places[j] + 1);
    }
    return larger;
  }
}
