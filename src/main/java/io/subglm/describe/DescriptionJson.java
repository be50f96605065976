package io.subglm.describe;

import io.subglm.model.Json;
import io.subglm.settings.Words;
import io.subglm.table.ColumnType;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/** description.json. {@link Json} writes NaN as null. */
public final class DescriptionJson {
  private final Description description;

  public DescriptionJson(Description description) {
    this.description = description;
  }

  /** Leaves the stream open. */
  public void write(OutputStream out) throws IOException {
    Map<String, Object> document = new LinkedHashMap<>();
    document.put("rows_read", description.rowsRead);
    document.put("rows_used", description.total.rows());
    if (description.hasResponse()) {
      Map<String, Object> response = new LinkedHashMap<>();
      response.put("expression", description.response);
      response.put("weights", description.weights.isEmpty() ? Double.NaN : description.weights);
      response.put("rows", description.withResponse);
      document.put("response", withResponse(response, description.total));
    }
    document.put("columns", each(description.columns, this::column));
    document.put("omitted", description.omitted);
    document.put("warnings", description.warnings);
    Json.write(document, out);
  }

  private Object column(ColumnDescription column) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("name", column.name);
    fields.put("type", Words.of(column.type));
    fields.put("missing", column.missing.rows());
    fields.put("distinct", column.distinct);
    fields.put("approximate", each(column.approximate, Words::of));
    if (column.type == ColumnType.NUMBER) {
      fields.put("min", column.least);
      fields.put("max", column.most);
      fields.put("mean", column.mean);
      fields.put("sd", column.standardDeviation);
      fields.put("quantiles", each(column.quantiles, DescriptionJson::quantile));
    }
    if (!column.ends.isEmpty()) {
      fields.put("first", column.ends.get(0));
      fields.put("last", column.ends.get(1));
    }
    fields.put("levels", each(column.levels, level -> level(column, level)));
    if (description.hasResponse()) {
      fields.put("where_missing", withResponse(new LinkedHashMap<>(), column.missing));
    }
    return fields;
  }

  private static Object quantile(Quantile quantile) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("probability", quantile.probability);
    fields.put("value", quantile.value);
    fields.put("lower", quantile.lower);
    fields.put("upper", quantile.upper);
    return fields;
  }

  private Object level(ColumnDescription column, Level level) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("level", level.label);
    if (column.type == ColumnType.NUMBER) {
      fields.put("min", level.sums.least);
      fields.put("max", level.sums.most);
    }
    fields.put("rows", level.rows());
    if (level.uncounted > 0) {
      fields.put("rows_at_most", level.mostRows());
    }
    return description.hasResponse() ? withResponse(fields, level) : fields;
  }

  private static Object withResponse(Map<String, Object> fields, Level level) {
    fields.put("weight", level.weight());
    fields.put("mean_response", level.response());
    return fields;
  }

  private static <T> List<Object> each(Collection<T> items, Function<T, Object> fields) {
    return items.stream().map(fields).collect(Collectors.toList());
  }
}
