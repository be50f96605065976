package io.subglm.formula.syntax;

import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Pattern;

/** Writes {@link Syntax} as text, spaced and quoted as R does it. */
enum Deparser {
  /** Numbers have 15 digits, as in the names of coefficients. */
  AS_IN_NAMES,
  /** Numbers have the digits that tell them from every other double. */
  EXACT;

  private static final Set<String> UNSPACED = Set.of("^", "/", ":", "%%", "%/%");
  private static final Pattern PLAIN_NAME =
      Pattern.compile("(\\p{L}|\\.(?!\\d|$))[\\p{L}\\p{N}._]*");

  String write(Syntax node) {
    switch (node.kind) {
      case NAME:
        return name(node.text, node);
      case NUMBER:
        return number(node);
      case STRING:
        return quoted(node.text, "\"", node);
      case CALL:
        return call(node);
      case PARENTHESES:
        return "(" + write(node.first()) + ")";
      case OPERATOR:
        if (node.arguments.size() == 1) {
          return node.text + write(node.first());
        }
        String operator = UNSPACED.contains(node.text) ? node.text : " " + node.text + " ";
        return write(node.first()) + operator + write(node.last());
      default:
        return node.text;
    }
  }

  private String number(Syntax node) {
    return this == EXACT ? RNumbers.exact(node.number()) : RNumbers.literal(node.number());
  }

  private String call(Syntax node) {
    String function = node.namespace.isEmpty() ? node.text : node.namespace + "::" + node.text;
    StringJoiner call = new StringJoiner(", ", function + "(", ")");
    for (int a = 0; a < node.arguments.size(); a++) {
      String tag = node.tags.get(a);
      call.add((tag.isEmpty() ? "" : name(tag, node) + " = ") + write(node.arguments.get(a)));
    }
    return call.toString();
  }

  private static String name(String name, Syntax node) {
    return PLAIN_NAME.matcher(name).matches() ? name : quoted(name, "`", node);
  }

  private static String quoted(String text, String quote, Syntax node) {
    String escaped = text.replace("\\", "\\\\").replace(quote, "\\" + quote);
    if (!node.source.firstDialect) {
      escaped = escaped.replace("\t", "\\t").replace("\n", "\\n").replace("\r", "\\r");
    }
    return quote + escaped + quote;
  }
}
