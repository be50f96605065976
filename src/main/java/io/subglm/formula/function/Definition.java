package io.subglm.formula.function;

import static java.util.Objects.requireNonNull;

import io.subglm.formula.syntax.Syntax;
import io.subglm.settings.Words;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * One function or operator of the formula language: its name, its parameters in R's order with what
 * each takes, and the body that turns checked arguments into a {@link Value}.
 */
public final class Definition {
  /** R's name for the parameter that takes any number of arguments. */
  public static final String DOTS = "...";

  private final String name;
  private final Function<Call, Value> body;
  private final Map<String, Takes> parameters = new LinkedHashMap<>();
  private final List<String> required = new ArrayList<>();

  /** Those that an argument without a name can go to. */
  private final List<String> positional = new ArrayList<>();

  private boolean byNameOnly;

  public Definition(String name, Function<Call, Value> body) {
    this.name = name;
    this.body = body;
  }

  /** Adds a parameter that a call must give. */
  public Definition needs(String parameter, Takes takes) {
    required.add(parameter);
    return takes(parameter, takes);
  }

  /** Adds a parameter that a call may leave out. */
  public Definition takes(String parameter, Takes takes) {
    parameters.put(parameter, takes);
    if (!byNameOnly) {
      positional.add(parameter);
    }
    byNameOnly |= parameter.equals(DOTS);
    return this;
  }

  /** The parameters after this must be named, as R has others before them that are not offered. */
  public Definition thenByName() {
    byNameOnly = true;
    return this;
  }

  public String name() {
    return name;
  }

  public Set<String> parameters() {
    return Collections.unmodifiableSet(parameters.keySet());
  }

  Takes typeOf(String parameter) {
    return requireNonNull(parameters.get(parameter));
  }

  boolean isRequired(String parameter) {
    return required.contains(parameter);
  }

  Value apply(Call call) {
    return body.apply(call);
  }

  /** The parameter of each argument, as R matches them: by name or its start, then by position. */
  List<String> match(Syntax call) {
    List<String> matched = new ArrayList<>();
    for (int a = 0; a < call.arguments.size(); a++) {
      String parameter = call.tags.get(a).isEmpty() ? "" : named(call, a);
      if (!parameter.isEmpty() && !parameter.equals(DOTS) && matched.contains(parameter)) {
        throw call.arguments.get(a).error(name + "() is given '" + parameter + "' twice");
      }
      matched.add(parameter);
    }
    Deque<String> free = new ArrayDeque<>(positional);
    free.removeIf(parameter -> !parameter.equals(DOTS) && matched.contains(parameter));
    for (int a = 0; a < matched.size(); a++) {
      if (matched.get(a).isEmpty()) {
        if (free.isEmpty()) {
          throw call.arguments.get(a).error("too many arguments without a name; " + usage());
        }
        matched.set(a, free.element().equals(DOTS) ? DOTS : free.remove());
      }
    }
    for (String parameter : required) {
      if (!matched.contains(parameter)) {
        throw call.error("the argument '" + parameter + "' is missing; " + usage());
      }
    }
    return matched;
  }

  private String named(Syntax call, int argument) {
    String tag = call.tags.get(argument);
    List<String> begun =
        parameters().stream().filter(known -> known.startsWith(tag)).collect(Collectors.toList());
    boolean dots = parameters.containsKey(DOTS);
    if (parameters.containsKey(tag)) {
      return tag;
    } else if (dots && !typeOf(DOTS).isByRow()) {
      return DOTS;
    } else if (!dots && begun.size() == 1) {
      return begun.get(0);
    }
    throw call.arguments
        .get(argument)
        .error(
            name
                + "() has no argument '"
                + tag
                + "'; "
                + Words.nearest(tag, parameters())
                    .map(near -> "did you mean '" + near + "'?")
                    .orElse(usage()));
  }

  private String usage() {
    return "there is " + name + "(" + String.join(", ", parameters()) + ")";
  }
}
