package io.subglm.evaluate;

import static java.util.Objects.requireNonNull;

import io.subglm.formula.column.CodedTexts;
import io.subglm.formula.column.Expression;
import io.subglm.formula.column.TextExpression;
import io.subglm.formula.function.Compiler;
import io.subglm.formula.function.Type;
import io.subglm.formula.function.Value;
import io.subglm.formula.learn.Learnt;
import io.subglm.formula.library.Library;
import io.subglm.formula.syntax.Formula;
import io.subglm.formula.syntax.Schema;
import io.subglm.formula.syntax.Syntax;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.settings.Words;
import io.subglm.table.Column;
import io.subglm.table.ColumnNames;
import io.subglm.table.ColumnType;
import io.subglm.table.RowBatch;
import io.subglm.table.RowTally;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/**
 * A scan's rows as a model sees them after --set. The changes are made in their order, on a view,
 * so that all else in the scan still sees the table as it is.
 */
public final class ColumnChanges implements Serializable {
  private static final long serialVersionUID = 1L;

  private final ColumnList scan;

  /** Of the view: the model's columns, and then those that only the changes read. */
  private final List<Column> columns;

  /** Where each of them stands in the scan. One that is replaced unread has no place. */
  private final List<Integer> places = new ArrayList<>();

  /** By name in a change, its column in the view. */
  private final Map<String, Integer> numbers = new HashMap<>();

  private final List<Syntax> assignments = new ArrayList<>();

  /** Adds to {@code scan} what must be read to give a model the {@code wanted} columns. */
  public ColumnChanges(Settings settings, List<Column> wanted, Schema schema, ColumnList scan) {
    this.scan = scan;
    columns = new ArrayList<>(wanted);
    wanted.forEach(column -> places.add(RowBatch.NO_PLACE));
    List<String> names =
        wanted.stream()
            .map(column -> tableName(column.name(), schema))
            .collect(Collectors.toList());
    BitSet replaced = new BitSet();
    for (Syntax assignment : parse(settings)) {
      Syntax value =
          assignment
              .last()
              .withConstants(name -> names.contains(name) || schema.columnNames().contains(name));
      Compiler.visitNames(
          Library.ALL,
          value,
          false,
          (name, asText) -> {
            int j = numberIn(names, name.text, schema);
            if (j < 0) {
              j = columns.size();
              places.add(scan.placeOf(name.text, schema, asText));
              columns.add(scan.all.get(places.get(j)));
            } else if (!replaced.get(j)) {
              read(j, schema);
            }
            numbers.put(name.text, j);
          });
      int target = targetOf(assignment.first(), names, schema);
      numbers.put(assignment.first().text, target);
      replaced.set(target);
      assignments.add(assignment.derive(assignment.kind, "=", assignment.first(), value));
    }
    for (int j = replaced.nextClearBit(0); j < wanted.size(); j = replaced.nextClearBit(j + 1)) {
      read(j, schema);
    }
    assignments.forEach(assignment -> compile(assignment, compiler()));
  }

  /** Each is an operator, with the column's name and its new value. */
  private static List<Syntax> parse(Settings settings) {
    // Commas part the changes as they do a call's arguments, so a key need not escape any.
    String text = settings.text(Option.SET, "").replace("\\,", ",");
    return text.isBlank() ? List.of() : Formula.parseAssignments(Option.SET.flag(), text);
  }

  /** The names in the changes, which help to find a header. */
  public static Set<String> columnNames(Settings settings) {
    Set<String> names = new LinkedHashSet<>();
    parse(settings).forEach(one -> names.addAll(one.withConstants(name -> false).names()));
    return names;
  }

  /** Whether a column is in the table, or else given by a change. */
  public static boolean supplies(Settings settings, Schema schema, String name) {
    List<String> targets =
        parse(settings).stream().map(one -> one.first().text).collect(Collectors.toList());
    return schema.has(name) || !ColumnNames.fits(targets, name).isEmpty();
  }

  private static String tableName(String name, Schema schema) {
    return schema.has(name) ? schema.resolve(name) : name;
  }

  /** The model's column that a name means, or −1. */
  private static int numberIn(List<String> names, String name, Schema schema) {
    return schema.has(name)
        ? names.indexOf(schema.resolve(name))
        : ColumnNames.fits(names, name).stream().findFirst().orElse(-1);
  }

  private static int targetOf(Syntax name, List<String> names, Schema schema) {
    int target = numberIn(names, name.text, schema);
    if (target >= 0 && names.lastIndexOf(names.get(target)) != target) {
      throw name.error(
          "the models read the column "
              + name
              + " as different types, so it cannot be changed for both");
    } else if (target < 0) {
      throw name.error(
          "the model does not use the column "
              + name
              + (names.isEmpty() ? "" : "; it uses " + Words.listed(names)));
    }
    return target;
  }

  private void read(int j, Schema schema) {
    places.set(j, scan.placesOf(List.of(columns.get(j)), schema)[0]);
  }

  private int numberOf(Syntax name) {
    return requireNonNull(numbers.get(name.text));
  }

  private Compiler compiler() {
    return new Compiler(
        Library.ALL,
        Learnt.NOTHING,
        (name, asText) -> Value.column(columns.get(numberOf(name)).type(), numberOf(name)));
  }

  private Consumer<RowBatch> compile(Syntax assignment, Compiler compiler) {
    Value value = compiler.compile(assignment.last());
    RowExpression.checkNothingToLearn(assignment.last(), "a change", compiler);
    int target = numberOf(assignment.first());
    ColumnType type = columns.get(target).type();
    if (type == ColumnType.TEXT && (value.type.isNumeric() || value.type.isTextual())) {
      TextExpression expression = value.texts();
      return view -> {
        CodedTexts texts = expression.evaluate(view);
        view.codes[target] = texts.codes;
        view.labels[target] = texts.labels;
      };
    } else if (type == ColumnType.LOGICAL ? value.type != Type.LOGICAL : !value.type.isNumeric()) {
      throw assignment.error(
          String.format(
              "%s is %s, and in the model %s is %s",
              assignment.last(),
              value.type.words(),
              assignment.first(),
              Value.column(type, target).type.words()));
    }
    Expression expression = value.numbers();
    return view -> view.numbers[target] = expression.evaluate(view);
  }

  /**
   * For one task: gives a batch that begins with the model's columns, until the next call. The
   * tally hears of the dates that a change cannot read.
   */
  public UnaryOperator<RowBatch> newView(RowTally tally) {
    // The scan's other columns follow, so that the model's tally hears how they were read.
    List<Column> shown = new ArrayList<>(columns);
    List<Integer> sources = new ArrayList<>(places);
    for (int place = 0; place < scan.all.size(); place++) {
      if (!places.contains(place)) {
        shown.add(scan.all.get(place));
        sources.add(place);
      }
    }
    int[] from = sources.stream().mapToInt(Integer::intValue).toArray();
    RowBatch view = new RowBatch(shown);
    Compiler compiler = compiler();
    List<Consumer<RowBatch>> changes =
        assignments.stream().map(one -> compile(one, compiler)).collect(Collectors.toList());
    return batch -> {
      view.show(batch, from);
      changes.forEach(change -> change.accept(view));
      compiler.unreadDates().report(row -> true, tally::noteUnreadDate);
      return view;
    };
  }
}
