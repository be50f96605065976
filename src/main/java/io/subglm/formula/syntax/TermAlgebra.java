package io.subglm.formula.syntax;

import io.subglm.formula.syntax.Syntax.Kind;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Expands the right side of a formula into terms, in R's order. A term is a set of variables. */
public final class TermAlgebra {
  private static final Set<String> TERM_OPERATORS = Set.of("+", "-", "*", "/", ":", "^", "%in%");

  private final Formula formula;
  private final Schema schema;
  private final List<Syntax> variables = new ArrayList<>();
  private final Map<String, Integer> variableNumbers = new HashMap<>();
  private final Map<String, Syntax> offsets = new LinkedHashMap<>();
  private final List<BitSet> terms;
  private boolean intercept = true;

  public TermAlgebra(Formula formula, Schema schema) {
    this.formula = formula;
    this.schema = schema;
    Set<BitSet> sum = new LinkedHashSet<>();
    for (Syntax summand : formula.summands()) {
      join(sum, summand, true);
    }
    terms = new ArrayList<>(sum);
    terms.sort(Comparator.comparingInt(BitSet::cardinality));
  }

  /** Whether the node, on the right side of a formula, makes terms of terms. */
  static boolean joinsTerms(Syntax node) {
    return node.kind == Kind.PARENTHESES
        || (node.kind == Kind.OPERATOR && TERM_OPERATORS.contains(node.text));
  }

  /** In order of first appearance; some may be in no term. */
  public List<Syntax> variables() {
    return variables;
  }

  public List<BitSet> terms() {
    return terms;
  }

  public Collection<Syntax> offsets() {
    return offsets.values();
  }

  public boolean hasIntercept() {
    return intercept;
  }

  /** Adds or removes the last argument of a plus or minus. */
  private Set<BitSet> join(Set<BitSet> sum, Syntax signed, boolean adding) {
    if (signed.text.equals("-")) {
      sum.removeAll(expand(signed.last(), !adding));
    } else {
      sum.addAll(expand(signed.last(), adding));
    }
    return limited(sum, signed);
  }

  private Set<BitSet> expand(Syntax node, boolean adding) {
    Set<BitSet> result = new LinkedHashSet<>();
    if (node.kind == Kind.PARENTHESES && isRandom(node.first())) {
      result.add(termOf(node.first()));
    } else if (node.kind == Kind.PARENTHESES) {
      return expand(node.first(), adding);
    } else if (joinsTerms(node)) {
      return operate(node, adding);
    } else if (node.kind == Kind.DOT) {
      Set<String> taken = new HashSet<>();
      formula.response().names().forEach(name -> taken.add(schema.resolve(name)));
      formula
          .absorbed()
          .forEach(factor -> factor.names().forEach(name -> taken.add(schema.resolve(name))));
      for (String column : schema.columnNames()) {
        if (!taken.contains(column)) {
          result.add(termOf(node.derive(Kind.NAME, column)));
        }
      }
    } else if (node.kind == Kind.NUMBER && (node.text.equals("0") || node.text.equals("1"))) {
      intercept = node.text.equals("1") == adding;
    } else if (node.names().isEmpty()) {
      throw node.error("a term must use a column; only 0 and 1 may stand alone");
    } else if (node.isBinary("|") || swallowsTerms(node)) {
      // R would take either for a variable, and that is seldom what was meant.
      throw node.error(
          "'"
              + node.text
              + "' must stand inside I()"
              + (node.isBinary("|")
                  ? "; of random effects there are only intercepts, written (1 | g)"
                  : ""));
    } else if (node.isCall("offset")) {
      offsets.put(node.toString(), node);
    } else if (node.toString().equals(formula.response().toString())) {
      throw node.error("the response cannot also be a term");
    } else {
      result.add(termOf(node));
    }
    return result;
  }

  /** Whether a variable is lme4's {@code 1 | g}. */
  public static boolean isRandom(Syntax node) {
    return node.isBinary("|") && node.first().kind == Kind.NUMBER && node.first().text.equals("1");
  }

  /** Whether it is a negation that has taken in what follows it, as in {@code !a + b}. */
  private static boolean swallowsTerms(Syntax node) {
    return node.kind == Kind.OPERATOR
        && node.text.equals("!")
        && node.first().kind == Kind.OPERATOR;
  }

  private Set<BitSet> operate(Syntax node, boolean adding) {
    if (node.text.equals("+") || node.text.equals("-")) {
      return join(
          node.arguments.size() == 1 ? new LinkedHashSet<>() : expand(node.first(), adding),
          node,
          adding);
    } else if (node.isBinary("^")) {
      return power(node, factors(node.first(), adding));
    } else if (node.isBinary("%in%") && node.last().names().isEmpty()) {
      throw node.error("here '%in%' nests terms; a test of values must stand inside I()");
    }
    Set<BitSet> left = factors(node.first(), adding);
    Set<BitSet> right = factors(node.last(), adding);
    if (node.isBinary(":")) {
      return interact(left, right, node);
    } else if (node.isBinary("%in%")) {
      return interact(left, Set.of(unionOf(right)), node);
    }
    Set<BitSet> result = new LinkedHashSet<>(left);
    if (node.isBinary("*")) {
      result.addAll(right);
      result.addAll(interact(left, right, node));
    } else {
      result.addAll(interact(Set.of(unionOf(left)), right, node));
    }
    return limited(result, node);
  }

  private static BitSet unionOf(Set<BitSet> terms) {
    BitSet union = new BitSet();
    terms.forEach(union::or);
    return union;
  }

  private Set<BitSet> factors(Syntax node, boolean adding) {
    Set<BitSet> expanded = expand(node, adding);
    if (expanded.isEmpty()) {
      throw node.error("only terms can be crossed; arithmetic must stand inside I()");
    }
    return expanded;
  }

  /** (a + b + c)^2 is every term with at most two of the parts. */
  private Set<BitSet> power(Syntax node, Set<BitSet> base) {
    if (base.size() == 1 || node.last().kind != Kind.NUMBER || !node.last().text.matches("[1-9]")) {
      throw node.error("here '^' crosses terms, as in (a + b)^2; a power must stand inside I()");
    }
    Set<BitSet> result = base;
    for (int degree = Integer.parseInt(node.last().text); degree > 1; degree--) {
      result = interact(base, result, node);
    }
    return result;
  }

  private Set<BitSet> interact(Set<BitSet> left, Set<BitSet> right, Syntax node) {
    Set<BitSet> result = new LinkedHashSet<>();
    for (BitSet first : left) {
      for (BitSet second : right) {
        BitSet both = (BitSet) first.clone();
        both.or(second);
        result.add(both);
      }
      limited(result, node);
    }
    return result;
  }

  private Set<BitSet> limited(Set<BitSet> expanded, Syntax node) {
    if (expanded.size() > Limits.COEFFICIENTS) {
      throw node.error(
          "the model has more than " + Limits.COEFFICIENTS + " coefficients, which is the limit");
    }
    return expanded;
  }

  private BitSet termOf(Syntax variable) {
    // Keyed by the table's spelling, so that ". - ID" removes a column named id.
    String key =
        variable.kind == Kind.NAME ? "`" + schema.resolve(variable.text) : variable.toString();
    int number = variableNumbers.computeIfAbsent(key, unused -> variables.size());
    if (number == variables.size()) {
      variables.add(variable);
    }
    BitSet term = new BitSet();
    term.set(number);
    return term;
  }
}
