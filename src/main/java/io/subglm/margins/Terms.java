package io.subglm.margins;

import io.subglm.design.encode.Design;
import io.subglm.design.frame.ModelFrame;
import io.subglm.design.frame.Variable;
import io.subglm.error.InputException;
import io.subglm.family.Link;
import io.subglm.formula.column.LevelOrder;
import io.subglm.model.Coefficient;
import io.subglm.model.Model;
import io.subglm.settings.Option;
import io.subglm.settings.Words;
import io.subglm.table.Column;
import io.subglm.table.ColumnNames;
import io.subglm.table.ColumnType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Decides what marginal effect each column of a model has, or why it has none. */
final class Terms {
  final List<MarginTerm> chosen = new ArrayList<>();

  /** By column, why it has no effect. */
  final Map<String, String> omitted = new LinkedHashMap<>();

  private final Model model;
  private final Design design;
  private final ModelFrame frame;
  private final Dependence dependence;

  /** By predictor and offset, the columns that it moves with. */
  private final List<BitSet> sources = new ArrayList<>();

  /** Without {@code names}, every column is wanted. */
  Terms(Model model, Design design, List<String> names) {
    checkEstimated(model);
    this.model = model;
    this.design = design;
    frame = design.frame();
    dependence = new Dependence(frame);
    frame.variables().forEach(one -> sources.add(dependence.columnsOf(one.expression())));
    int[] used =
        IntStream.range(0, frame.columns().size()).filter(c -> usersOf(c).length > 0).toArray();
    if (used.length == 0) {
      throw new InputException("the model has no predictor, and so no marginal effect");
    }
    int[] wanted =
        names.isEmpty() ? used : names.stream().mapToInt(name -> columnOf(name, used)).toArray();
    for (int column : wanted) {
      termOf(column)
          .filter(term -> chosen.stream().map(MarginTerm::name).noneMatch(term.name()::equals))
          .ifPresent(chosen::add);
    }
  }

  /** Any effect may turn on a coefficient that the data did not settle. */
  private static void checkEstimated(Model model) {
    if (!model.groups().absorbed.isEmpty()) {
      throw new InputException(
          "margins does not go with absorbed effects, whose errors are not estimated");
    } else if (model.groups().hasEffects()) {
      throw new InputException(
          "margins does not go with random effects, whose levels it does not average over");
    }
    refuse(
        model,
        Coefficient.Status.SEPARATED,
        "are separated and have no finite estimate; fit again with --ridge, or with fewer levels");
    refuse(
        model,
        Coefficient.Status.ALIASED,
        "are aliased, so the data do not say what one column does alone; fit again without the columns that repeat others, and with interaction(a, b) for an a * b that has empty cells");
  }

  private static void refuse(Model model, Coefficient.Status status, String reason) {
    List<String> names =
        model.coefficients().stream()
            .filter(coefficient -> coefficient.status() == status)
            .map(Coefficient::name)
            .collect(Collectors.toList());
    if (!names.isEmpty()) {
      throw new InputException(
          "the model has no marginal effects: some coefficients ("
              + Words.listed(names)
              + ") "
              + reason);
    }
  }

  private int[] usersOf(int column) {
    return IntStream.range(0, sources.size()).filter(v -> sources.get(v).get(column)).toArray();
  }

  /** A factor may also be named as the output names it. */
  private int columnOf(String name, int[] used) {
    List<String> names = new ArrayList<>();
    Arrays.stream(used).forEach(column -> names.add(frame.columns().get(column).name()));
    for (int v : frame.factors()) {
      if (!names.contains(name)
          && variable(v).name().replace(" ", "").equals(name.replace(" ", ""))) {
        return Math.max(sources.get(v).nextSetBit(0), used[0]);
      }
    }
    return used[ColumnNames.indexOf(names, name, Option.TERMS.flag() + ": the model's right side")];
  }

  private Variable variable(int v) {
    return frame.variables().get(v);
  }

  private Optional<MarginTerm> termOf(int c) {
    Column column = frame.columns().get(c);
    int[] users = usersOf(c);
    Optional<List<String>> values =
        Arrays.stream(users)
            .filter(v -> variable(v).isFactor() && dependence.keepsValues(variable(v).expression()))
            .mapToObj(design::levelsOf)
            .findFirst();
    int first = users[0];
    if (variable(first).isFactor()
        && sources.get(first).stream().allMatch(source -> usersOf(source).length == 1)) {
      String name = values.isPresent() ? column.name() : variable(first).name();
      return ofLevels(
          isProportional(first)
              ? new Contrasts.Proportional(name, design, first)
              : new Contrasts.OfVariable(name, design.levelsOf(first), first));
    } else if (values.isPresent() || column.type() == ColumnType.LOGICAL) {
      return ofLevels(
          new Contrasts.OfColumn(
              column.name(), values.orElse(LevelOrder.FALSE_AND_TRUE), c, users));
    }
    List<String> jumping =
        Arrays.stream(users)
            .mapToObj(this::variable)
            .filter(user -> !dependence.isContinuous(user.expression(), c))
            .map(Variable::name)
            .collect(Collectors.toList());
    if (jumping.isEmpty()) {
      return Optional.of(new Slope(model, frame, c, users));
    }
    omitted.put(
        column.name(),
        "it acts through "
            + Words.listed(jumping)
            + ", which gives it neither a slope nor levels of its own; --set compares the mean at chosen values");
    return Optional.empty();
  }

  /** A probability may pass 1 at some level, and only the rows can tell. */
  private boolean isProportional(int factor) {
    return model.glm().link() == Link.LOG
        && !model.glm().family().isBinomial()
        && !model.glm().isJoint()
        && frame.terms().stream()
            .allMatch(term -> term.length == 1 || Arrays.stream(term).noneMatch(v -> v == factor));
  }

  private Optional<MarginTerm> ofLevels(MarginTerm term) {
    if (term.levels().size() < 2) {
      omitted.put(term.name(), "it has only one level");
      return Optional.empty();
    }
    return Optional.of(term);
  }
}
