package io.subglm.design.frame;

import io.subglm.table.RowBatch;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** The derivative of a response such as {@code log(y + 1)} by a column that it is computed from. */
public final class ResponseSlope {
  private ResponseSlope() {}

  /** The names of the columns in the response, in order of appearance. */
  public static List<String> columnsOf(ModelFrame frame) {
    return Arrays.stream(frame.columnsOf(frame.variables().get(frame.response())))
        .mapToObj(j -> frame.columns().get(j).name())
        .collect(Collectors.toList());
  }

  /** One slope for each row. The response is a number, and {@code name} is among its columns. */
  public static double[] of(ModelFrame frame, RowBatch batch, String name) {
    Variable response = frame.variables().get(frame.response());
    int column = frame.columnsOf(response)[columnsOf(frame).indexOf(name)];
    return Arrays.copyOf(
        response.compile(frame.compiler()).slope(column).evaluate(batch), batch.size());
  }
}
