package io.subglm.formula.smooth;

import io.subglm.formula.function.Compiler;
import io.subglm.formula.function.Type;
import io.subglm.formula.function.Value;
import io.subglm.formula.learn.Learnt;
import io.subglm.formula.library.Library;
import io.subglm.formula.syntax.Limits;
import io.subglm.formula.syntax.Syntax;
import io.subglm.linalg.Vectors;
import io.subglm.settings.Words;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** A call of s() or te(), with mgcv's arguments and defaults. Immutable. */
public final class SmoothTerm implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The values of {@code bs}, and the tensor product. */
  public enum Kind {
    TP,
    CR,
    PS,
    CC,
    RE,
    TENSOR
  }

  private static final List<String> OF_S = List.of("k", "bs", "by", "sp", "knots");
  private static final List<String> OF_TE = List.of("k", "by", "sp");
  private static final int DEFAULT_K = 10;
  private static final int DEFAULT_K_OF_SURFACE = 30;
  private static final int DEFAULT_K_OF_MARGIN = 5;

  public final Syntax call;
  public final Kind kind;

  /** What it is a function of: one number or two. */
  public final List<Syntax> arguments = new ArrayList<>();

  public final @Nullable Syntax by;

  /** The size of the basis, or of each margin. */
  final int[] sizes;

  /** The ends of a cycle, if they are given. */
  final double[] ends;

  private final double[] given;

  /** Whether a variable of a formula is such a call. */
  public static boolean matches(Syntax variable) {
    return variable.isCall("s") || variable.isCall("te");
  }

  public SmoothTerm(Syntax call) {
    this.call = call;
    if (!call.namespace.isEmpty() && !call.namespace.equals("mgcv")) {
      throw call.error("the package " + call.namespace + " has no smooths");
    }
    Map<String, Syntax> named = named(call.isCall("te") ? OF_TE : OF_S);
    kind = call.isCall("te") ? Kind.TENSOR : kindOf(named.get("bs"));
    by = named.get("by");
    checkArguments();
    sizes = sizesOf(named.get("k"));
    given = givenOf(named.get("sp"));
    ends = endsOf(named.get("knots"));
  }

  private Map<String, Syntax> named(List<String> known) {
    Map<String, Syntax> named = new HashMap<>();
    for (int a = 0; a < call.arguments.size(); a++) {
      Syntax argument = call.arguments.get(a);
      String tag = call.tags.get(a);
      if (tag.isEmpty() && argument.names().isEmpty()) {
        throw argument.error(argument + " uses no column; a size needs its name, as in k = 5");
      } else if (tag.isEmpty()) {
        arguments.add(argument);
      } else if (!known.contains(tag)) {
        throw argument.error(
            call.text + "() has no argument '" + tag + "'; it takes " + Words.listed(known));
      } else if (named.put(tag, argument) != null) {
        throw argument.error(call.text + "() is given '" + tag + "' twice");
      }
    }
    return named;
  }

  private static Kind kindOf(@Nullable Syntax bs) {
    if (bs == null) {
      return Kind.TP;
    }
    return EnumSet.range(Kind.TP, Kind.RE).stream()
        .filter(kind -> bs.kind == Syntax.Kind.STRING && Words.of(kind).equals(bs.text))
        .findFirst()
        .orElseThrow(() -> bs.error("'bs' must be \"tp\", \"cr\", \"ps\", \"cc\" or \"re\""));
  }

  private void checkArguments() {
    int count = arguments.size();
    if (kind == Kind.TENSOR && count != 2) {
      throw call.error("te() takes two columns; for one, write s()");
    } else if (count == 0 || count > 2) {
      throw call.error("s() takes one column or two");
    } else if (count == 2 && (kind == Kind.CR || kind == Kind.PS || kind == Kind.CC)) {
      throw call.error("this basis takes one column; for two, leave 'bs' out or write te()");
    } else if (count == 2 && arguments.get(0).toString().equals(arguments.get(1).toString())) {
      throw arguments.get(1).error("the two columns of a smooth must differ");
    } else if (by != null && kind == Kind.RE) {
      throw by.error("random effects take no 'by': there are random intercepts, and no slopes");
    } else if (by != null && by.names().isEmpty()) {
      throw by.error("'by' must use a column");
    }
  }

  private int[] sizesOf(@Nullable Syntax written) {
    if (written == null) {
      return kind == Kind.TENSOR
          ? new int[] {DEFAULT_K_OF_MARGIN, DEFAULT_K_OF_MARGIN}
          : new int[] {arguments.size() == 2 ? DEFAULT_K_OF_SURFACE : DEFAULT_K};
    }
    double[] numbers = numbersOf(written);
    double[] each =
        kind == Kind.TENSOR && numbers.length == 1 ? Vectors.joined(numbers, numbers) : numbers;
    if (each.length != penalties()
        || Arrays.stream(each).anyMatch(k -> k != Math.rint(k) || k < leastSize())) {
      throw written.error(
          "'k' must be a whole number from "
              + leastSize()
              + (kind == Kind.TENSOR ? ", or two" : ""));
    } else if (Arrays.stream(each).reduce(1, (a, b) -> a * b) > Limits.SPLINE_COLUMNS) {
      throw written.error("a smooth has at most " + Limits.SPLINE_COLUMNS + " columns");
    }
    return Arrays.stream(each).mapToInt(k -> (int) k).toArray();
  }

  /** The least k that leaves something to penalise. */
  int leastSize() {
    return kind == Kind.PS || kind == Kind.CC || (kind == Kind.TP && arguments.size() == 2) ? 4 : 3;
  }

  /** As in mgcv, a negative one is searched for. */
  private double[] givenOf(@Nullable Syntax written) {
    if (written == null) {
      return DoubleStream.generate(() -> Double.NaN).limit(penalties()).toArray();
    }
    double[] numbers = numbersOf(written);
    if (numbers.length != penalties()) {
      throw written.error("'sp' must be " + (penalties() == 1 ? "one number" : "two numbers"));
    } else if (kind == Kind.RE && numbers[0] == 0) {
      throw written.error("effects without a penalty are not random; write factor()");
    }
    return Arrays.stream(numbers).map(sp -> sp < 0 ? Double.NaN : sp).toArray();
  }

  private double[] endsOf(@Nullable Syntax written) {
    if (written == null) {
      return new double[0];
    }
    double[] numbers = numbersOf(written);
    if (kind != Kind.CC || numbers.length != 2 || numbers[0] >= numbers[1]) {
      throw written.error(
          "'knots' gives the start and the end of a cycle, as in bs = \"cc\", knots = c(0, 24)");
    }
    return numbers;
  }

  private static double[] numbersOf(Syntax written) {
    Compiler constants =
        new Compiler(
            Library.ALL,
            Learnt.NOTHING,
            (name, asText) -> {
              throw name.error(name + " differs from row to row, where a number is needed");
            });
    return (written.isCall("c") ? written.arguments : List.of(written))
        .stream()
            .mapToDouble(
                item -> {
                  Value value = constants.compile(item);
                  if (value.type != Type.NUMBER || !Double.isFinite(value.elements()[0])) {
                    throw item.error(item + " is not a finite number");
                  }
                  return value.elements()[0];
                })
            .toArray();
  }

  private int penalties() {
    return kind == Kind.TENSOR ? 2 : 1;
  }

  /** The smoothing parameter of each penalty, or NaN where the fit is to find it. */
  public double[] givenParameters() {
    return given.clone();
  }

  /** The columns that it gives once centred, unless the rows have too few different values. */
  public int columns() {
    return Arrays.stream(sizes).reduce(1, (a, b) -> a * b) - (kind == Kind.CC ? 2 : 1);
  }

  /** As mgcv writes it: "s(age)" or "te(long,lat)". */
  public String label() {
    return arguments.stream()
        .map(Syntax::toString)
        .collect(Collectors.joining(",", call.text + "(", ")"));
  }

  /** The text under which its basis is saved. */
  public String key() {
    return call.toString();
  }
}
