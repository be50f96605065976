package io.subglm.model;

import io.subglm.design.encode.Coefficients;
import io.subglm.design.encode.Design;
import io.subglm.design.encode.Predictors;
import io.subglm.family.Family;
import io.subglm.family.Glm;
import io.subglm.family.Link;
import io.subglm.family.ZeroPart;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** One linear predictor of a saved model that has terms: the only one, a class's, or a part's. */
public final class Equation {
  /** The place of a column that has no coefficient here. */
  public static final int ABSENT = -1;

  /** What it predicts, in words; empty where it is the only one. */
  public final String subject;

  public final Link link;

  /** By column of the design: the place of its coefficient among the model's. */
  private final int[] places;

  private Equation(String subject, Link link, int columns) {
    this.subject = subject;
    this.link = link;
    places = new int[columns];
    Arrays.fill(places, ABSENT);
  }

  /** In the order of the predictors. An ordinal model's thresholds belong to none. */
  public static List<Equation> of(Model model, Design design) {
    Glm glm = Coefficients.settled(design, model.glm());
    Predictors predictors = new Predictors(glm);
    Coefficients layout = new Coefficients(design, glm);
    List<Equation> equations = new ArrayList<>();
    for (int k = 0; k < predictors.count() && !predictors.isConstant(k); k++) {
      boolean zeros = k > 0 && glm.zeroPart() != ZeroPart.NONE;
      equations.add(
          new Equation(subjectOf(glm, design, k), zeros ? Link.LOGIT : glm.link(), design.size()));
    }
    int[] order = layout.inReportedOrder();
    for (int place = 0, k = 0; place < order.length; place++) {
      if (glm.family() != Family.ORDINAL || !layout.isIntercept(order[place])) {
        while (order[place] >= predictors.start(k + 1, design.size())) {
          k++;
        }
        equations.get(k).places[layout.columnOf(order[place])] = place;
      }
    }
    return equations;
  }

  private static String subjectOf(Glm glm, Design design, int k) {
    if (glm.family() == Family.MULTINOMIAL) {
      return design.classes().get(k + 1) + " against " + design.classes().get(0);
    } else if (glm.zeroPart() == ZeroPart.NONE) {
      return "";
    }
    return k == 0
        ? "the count"
        : glm.zeroPart() == ZeroPart.HURDLE ? "being above zero" : "an extra zero";
  }

  /** The model's coefficients without those of its smooths. */
  static List<Coefficient> withoutSmooths(Model model) {
    Design design = model.design(false, false);
    BitSet smooth = new BitSet();
    for (Equation equation : of(model, design)) {
      equation
          .columns()
          .filter(j -> !design.isPlain(j))
          .map(equation::placeOf)
          .forEach(smooth::set);
    }
    return IntStream.range(0, model.coefficients().size())
        .filter(place -> !smooth.get(place))
        .mapToObj(model.coefficients()::get)
        .collect(Collectors.toList());
  }

  /** The columns that have a coefficient. */
  public IntStream columns() {
    return IntStream.range(0, places.length).filter(j -> places[j] != ABSENT);
  }

  /** The place of a column's coefficient among the model's, or {@link #ABSENT}. */
  public int placeOf(int column) {
    return places[column];
  }

  /** By column: its coefficient in this β of the model, or zero. */
  public double[] byColumn(double[] beta) {
    return Arrays.stream(places).mapToDouble(place -> place == ABSENT ? 0 : beta[place]).toArray();
  }
}
