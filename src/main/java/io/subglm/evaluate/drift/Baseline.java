package io.subglm.evaluate.drift;

import com.fasterxml.jackson.core.JsonProcessingException;
import io.subglm.error.InputException;
import io.subglm.evaluate.sums.OneWay;
import io.subglm.model.Json;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;

/** The one-way exposures of an earlier evaluation.json. */
public final class Baseline {
  public static final Baseline NONE = new Baseline();

  private final List<String> names = new ArrayList<>();
  private final List<Map<String, BaselineColumn>> models = new ArrayList<>();

  private Baseline() {}

  /** Reads the file, which {@code source} names, and closes the stream. */
  public static Baseline read(InputStream in, String source) throws IOException {
    Baseline baseline = new Baseline();
    try {
      for (Object model : field(Json.read(in), "models", List.class)) {
        baseline.names.add(field(model, "model", String.class));
        Map<String, BaselineColumn> columns = new LinkedHashMap<>();
        Map<?, ?> tables = field(model, "one_way", Map.class);
        for (Object name : tables.keySet()) {
          columns.put(name.toString(), columnOf(field(tables, name.toString(), List.class)));
        }
        baseline.models.add(columns);
      }
    } catch (JsonProcessingException | CharConversionException e) {
      throw new InputException(source + " is damaged, or not an evaluation: it is not JSON", e);
    } catch (InputException e) {
      throw new InputException(source + " is damaged, or not an evaluation: " + e.getMessage(), e);
    }
    return baseline;
  }

  private static BaselineColumn columnOf(List<?> levels) {
    List<String> labels = new ArrayList<>();
    List<double[]> ranges = new ArrayList<>();
    double[] exposures = new double[levels.size()];
    for (Object level : levels) {
      double exposure = number(level, "exposure");
      if (Double.isNaN(exposure) || exposure < 0) {
        throw new InputException("an exposure is negative, or not a number");
      }
      exposures[labels.size()] = exposure;
      labels.add(field(level, "level", String.class));
      if (((Map<?, ?>) level).containsKey("from")) {
        // JSON has no infinity, and writes null for such an end of the first or the last band.
        double infinite = ranges.isEmpty() ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
        ranges.add(
            DoubleStream.of(number(level, "from"), number(level, "to"))
                .map(end -> Double.isNaN(end) ? infinite : end)
                .toArray());
      }
    }
    boolean pooled =
        ranges.isEmpty()
            && labels.size() > OneWay.MOST_LEVELS
            && labels.get(OneWay.MOST_LEVELS).matches("\\(+other\\)+");
    return new BaselineColumn(labels, exposures, ranges, pooled);
  }

  private static double number(Object object, String name) {
    return field(object, name, Number.class).doubleValue();
  }

  private static <T> T field(Object object, String name, Class<T> type) {
    Object value = object instanceof Map<?, ?> ? ((Map<?, ?>) object).get(name) : null;
    if (value == null || !type.isInstance(value) || List.of().equals(value)) {
      throw new InputException("'" + name + "' is missing, or has the wrong type");
    }
    return type.cast(value);
  }

  /**
   * Those of the baseline's model of this name, or else of that in this place, or else of its
   * first.
   */
  public Map<String, BaselineColumn> columnsFor(String name, int place) {
    return models.isEmpty()
        ? Map.of()
        : models.get(
            names.contains(name) ? names.indexOf(name) : place < models.size() ? place : 0);
  }
}
