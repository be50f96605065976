package io.subglm.margins;

import io.subglm.model.Json;
import io.subglm.report.layout.Figures;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** {@link Margins} as JSON and as tables. */
public final class MarginsReport {
  private static final double LEVEL = 0.95;

  private final Margins margins;
  private final double criticalValue;

  public MarginsReport(Margins margins) {
    this.margins = margins;
    criticalValue = margins.model.criticalValue(LEVEL);
  }

  /** An effect that is fixed, as an offset's is under the identity link, has no test. */
  private double pValue(Margin margin) {
    return margin.standardError > 0
        ? margins.model.pValue(margin.estimate / margin.standardError)
        : Double.NaN;
  }

  private double bound(Margin margin, int side) {
    return margin.estimate + side * criticalValue * margin.standardError;
  }

  /** Leaves the stream open. */
  public void writeJson(OutputStream out) throws IOException {
    Map<String, Object> document = new LinkedHashMap<>();
    document.put("margins", margins.effects.stream().map(this::entry).collect(Collectors.toList()));
    document.put("means", margins.means.stream().map(this::entry).collect(Collectors.toList()));
    document.put("omitted", margins.omitted);
    document.put("by", orNull(margins.by));
    document.put("rows_read", margins.rowsRead);
    document.put("rows_used", margins.rowsUsed());
    document.put("converged", margins.model.converged());
    document.put("warnings", margins.warnings);
    Json.write(document, out);
  }

  private Map<String, Object> entry(Margin margin) {
    Map<String, Object> entry = new LinkedHashMap<>();
    if (margin.group != null) {
      entry.put("group", margin.group);
    }
    if (margin.term == null) {
      entry.put("rows", margin.rows);
    } else {
      entry.put("term", margin.term);
      entry.put("level", orNull(margin.level));
      entry.put("reference", orNull(margin.reference));
    }
    if (margin.outcome != null) {
      entry.put("class", margin.outcome);
    }
    entry.put("estimate", margin.estimate);
    entry.put("std_error", margin.standardError);
    entry.put("lower", bound(margin, -1));
    entry.put("upper", bound(margin, 1));
    if (margin.term != null) {
      entry.put("p_value", pValue(margin));
    }
    return entry;
  }

  /** {@link Json} writes NaN as null. */
  private static Object orNull(@Nullable String text) {
    return text == null ? Double.NaN : text;
  }

  /** The header, and a row for each effect. */
  public List<List<String>> effects() {
    List<List<String>> cells = new ArrayList<>();
    cells.add(header("Term", "Change", "Effect"));
    cells.get(0).add("p");
    for (Margin one : margins.effects) {
      String change = one.level == null ? "slope" : one.level + " - " + one.reference;
      List<String> row = row(one.group, String.valueOf(one.term), change);
      row.addAll(figures(one));
      row.add(Figures.pValue(pValue(one)));
      cells.add(row);
    }
    return cells;
  }

  /** The header, and a row for each group. */
  public List<List<String>> means() {
    List<List<String>> cells = new ArrayList<>();
    cells.add(header("Rows", margins.classes.isEmpty() ? "Mean prediction" : "Mean probability"));
    for (Margin one : margins.means) {
      List<String> row = row(one.group, Figures.count(one.rows));
      row.addAll(figures(one));
      cells.add(row);
    }
    return cells;
  }

  /** The last of the titles is the estimate's, before which any class stands. */
  private List<String> header(String... titles) {
    List<String> header = row(margins.by, titles);
    if (!margins.classes.isEmpty()) {
      header.add(header.size() - 1, "Class");
    }
    header.addAll(List.of("Std. Error", "2.5%", "97.5%"));
    return header;
  }

  private List<String> figures(Margin margin) {
    return row(
        margin.outcome,
        Figures.significant(margin.estimate, 6),
        Figures.significant(margin.standardError, 4),
        Figures.significant(bound(margin, -1), 4),
        Figures.significant(bound(margin, 1), 4));
  }

  /** The cells, after the label if there is one. */
  private static List<String> row(@Nullable String group, String... cells) {
    List<String> row = new ArrayList<>(List.of(cells));
    if (group != null) {
      row.add(0, group);
    }
    return row;
  }
}
