package io.subglm.model;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * JSON as maps, lists, strings, numbers and booleans. JSON's null is NaN here, since only numbers
 * can be absent from a model. Jackson's data binding is left out for the time it takes to start.
 */
public final class Json {
  private Json() {}

  /** Leaves the stream open. */
  public static void write(Object value, OutputStream out) throws IOException {
    try (JsonGenerator json = new JsonFactory().createGenerator(out)) {
      json.disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET)
          .setPrettyPrinter(new DefaultPrettyPrinter());
      write(value, json);
      json.writeRaw('\n');
    }
  }

  private static void write(Object value, JsonGenerator json) throws IOException {
    if (value instanceof Map<?, ?>) {
      json.writeStartObject();
      for (Map.Entry<?, ?> entry : ((Map<?, ?>) value).entrySet()) {
        json.writeFieldName(entry.getKey().toString());
        write(entry.getValue(), json);
      }
      json.writeEndObject();
    } else if (value instanceof List<?>) {
      json.writeStartArray();
      for (Object item : (List<?>) value) {
        write(item, json);
      }
      json.writeEndArray();
    } else if (value instanceof double[]) {
      json.writeStartArray();
      for (double item : (double[]) value) {
        write(item, json);
      }
      json.writeEndArray();
    } else if (value instanceof Double && !Double.isFinite((Double) value)) {
      json.writeNull();
    } else {
      json.writeObject(value);
    }
  }

  /** Reads one value and nothing more. An array of numbers becomes a {@code double[]}. */
  public static Object read(InputStream in) throws IOException {
    try (JsonParser json = new JsonFactory().createParser(in)) {
      json.enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION).nextToken();
      Object value = read(json);
      if (json.nextToken() != null) {
        throw new JsonParseException(json, "text follows the end");
      }
      return value;
    }
  }

  private static Object read(JsonParser json) throws IOException {
    JsonToken token = json.currentToken();
    if (token == null) {
      throw new JsonParseException(json, "it is empty");
    }
    switch (token) {
      case START_OBJECT:
        Map<String, Object> map = new LinkedHashMap<>();
        while (json.nextToken() != JsonToken.END_OBJECT) {
          String name = json.currentName();
          json.nextToken();
          map.put(name, read(json));
        }
        return map;
      case START_ARRAY:
        List<Object> list = new ArrayList<>();
        while (json.nextToken() != JsonToken.END_ARRAY) {
          list.add(read(json));
        }
        return !list.isEmpty() && list.stream().allMatch(Number.class::isInstance)
            ? list.stream().mapToDouble(item -> ((Number) item).doubleValue()).toArray()
            : list;
      case VALUE_STRING:
        return json.getText();
      case VALUE_NULL:
        return Double.NaN;
      default:
        return token.isBoolean() ? json.getBooleanValue() : json.getNumberValue();
    }
  }
}
