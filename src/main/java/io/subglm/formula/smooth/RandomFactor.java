package io.subglm.formula.smooth;

import io.subglm.formula.syntax.KeyedFactor;
import io.subglm.formula.syntax.Syntax;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Random intercepts: lme4's {@code (1 | g)}, or mgcv's {@code s(g, bs = "re")}. Immutable. */
public final class RandomFactor implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Its name is the grouping's, as in "g" or "a:b". */
  public final KeyedFactor grouping;

  /** The term as a smooth, if it was written as one. */
  public final @Nullable SmoothTerm smooth;

  private RandomFactor(Syntax grouping, @Nullable SmoothTerm smooth) {
    this.grouping = KeyedFactor.crossed(grouping);
    this.smooth = smooth;
  }

  public static RandomFactor of(SmoothTerm smooth) {
    return new RandomFactor(
        smooth.arguments.stream().reduce(RandomFactor::crossed).orElseThrow(), smooth);
  }

  /** Those after a bar. As elsewhere in a formula, a/b is a + a:b. */
  public static List<RandomFactor> of(Syntax groups) {
    if (groups.kind == Syntax.Kind.PARENTHESES) {
      return of(groups.first());
    } else if (!groups.isBinary("/")) {
      return List.of(new RandomFactor(groups, null));
    }
    List<RandomFactor> factors = new ArrayList<>(of(groups.first()));
    Syntax outer = factors.get(factors.size() - 1).written();
    of(groups.last())
        .forEach(inner -> factors.add(new RandomFactor(crossed(outer, inner.written()), null)));
    return factors;
  }

  private static Syntax crossed(Syntax left, Syntax right) {
    return right.derive(Syntax.Kind.OPERATOR, ":", left, right);
  }

  public Syntax written() {
    return grouping.written();
  }

  /** φ / σ², or NaN where the fit is to find it. */
  public double givenParameter() {
    return smooth == null ? Double.NaN : smooth.givenParameters()[0];
  }

  public String name() {
    return grouping.toString();
  }
}
