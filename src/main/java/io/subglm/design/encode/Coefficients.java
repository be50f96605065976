package io.subglm.design.encode;

import io.subglm.error.InputException;
import io.subglm.family.Family;
import io.subglm.family.Glm;
import io.subglm.family.ResponseProfile;
import io.subglm.formula.syntax.Limits;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The coefficients of a design under a likelihood, in the order of β: their names, their columns,
 * and the order and signs in which R reports them. Ancillary parameters follow them in β.
 */
public final class Coefficients implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The column of a threshold that is a predictor of its own. */
  public static final int NO_COLUMN = -1;

  private final List<String> names = new ArrayList<>();
  private final int[] columns;
  private final BitSet intercepts = new BitSet();
  private final int thresholds;

  private final List<PenalisedTerm> penalised = new ArrayList<>();

  /** The family has been settled for this design. */
  public Coefficients(Design design, Glm glm) {
    Predictors predictors = new Predictors(glm);
    int count = predictors.order(design.size()) - glm.likelihood().ancillaries();
    List<String> classes = glm.family().hasClasses() ? design.classes() : List.of();
    if (count > Limits.COEFFICIENTS) {
      throw new InputException(
          String.format(
              "with %s classes the model has %s coefficients; the limit is %s",
              classes.size(), count, Limits.COEFFICIENTS));
    }
    thresholds = glm.family() == Family.ORDINAL ? classes.size() - 1 : 0;
    columns = new int[count];

    for (int k = 0; names.size() < count; k++) {
      String prefix = glm.family() == Family.MULTINOMIAL ? classes.get(k + 1) + ":" : "";
      if (k == 0 || glm.family() == Family.MULTINOMIAL) {
        design
            .penalised()
            .forEach(
                term ->
                    penalised.add(
                        term.moved(
                            names.size(),
                            term.random != null ? prefix : prefix + design.prefixOf(false))));
      }
      for (int j = 0; j < predictors.width(k, design.size()); j++) {
        int column =
            predictors.isConstant(k) ? NO_COLUMN : predictors.firstColumn(k, design.size()) + j;
        boolean intercept = column == NO_COLUMN || design.partsOf(column).isEmpty();
        columns[names.size()] = column;
        intercepts.set(names.size(), intercept);
        if (thresholds > 0 && intercept) {
          names.add(classes.get(k) + "|" + classes.get(k + 1));
        } else {
          names.add(prefix + design.names().get(column));
        }
      }
    }
  }

  /** For a family that has been read from a saved model. */
  public static Coefficients ofSaved(Design design, Glm glm) {
    return new Coefficients(design, settled(design, glm));
  }

  /** Such a family, with the classes and the zero part's columns that its design has. */
  public static Glm settled(Design design, Glm glm) {
    return glm.family().hasClasses()
        ? glm.with(ResponseProfile.ofClasses(design.classes().size()))
        : glm.withZeroColumns(design.zeroColumns());
  }

  public List<String> reportedNames() {
    return Arrays.stream(inReportedOrder()).mapToObj(names::get).collect(Collectors.toList());
  }

  public int size() {
    return names.size();
  }

  public List<String> names() {
    return Collections.unmodifiableList(names);
  }

  /** The design's column that a coefficient multiplies, or {@link #NO_COLUMN}. */
  public int columnOf(int coefficient) {
    return columns[coefficient];
  }

  /** Whether it is an intercept or a threshold. */
  public boolean isIntercept(int coefficient) {
    return intercepts.get(coefficient);
  }

  /** The design's, where they lie in β. Each class of a multinomial model has its own. */
  public List<PenalisedTerm> penalised() {
    return Collections.unmodifiableList(penalised);
  }

  /** Those that are saved, in R's order, in which an ordinal model's thresholds come first. */
  public int[] inReportedOrder() {
    BitSet random = new BitSet();
    penalised.forEach(
        term -> random.set(term.first, term.first + term.size(), term.random != null));
    return IntStream.concat(
            IntStream.range(0, size()).filter(j -> thresholds > 0 && isIntercept(j)),
            IntStream.range(0, size())
                .filter(j -> !random.get(j) && (thresholds == 0 || !isIntercept(j))))
        .toArray();
  }

  /** −1 for the intercept of an ordinal model, which is minus its first threshold. */
  public int reportedSign(int coefficient) {
    return thresholds > 0 && coefficient == 0 ? -1 : 1;
  }
}
