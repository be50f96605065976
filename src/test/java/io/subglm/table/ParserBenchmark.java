package io.subglm.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import io.subglm.settings.Settings;
import io.subglm.table.convert.ByteWords;
import io.subglm.table.convert.ColumnFiller;
import io.subglm.table.convert.TextOptions;
import io.subglm.table.text.CsvScanner;
import io.subglm.table.text.Layout;
import io.subglm.table.text.LayoutFinder;
import io.subglm.table.text.LineBuffer;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/**
 * Fields a microsecond, on rows of 36 six-decimal numbers. Run by {@code jobs/benchmark kernels}.
 */
@State(Scope.Thread)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@OperationsPerInvocation(ParserBenchmark.ROWS * ParserBenchmark.COLUMNS)
public class ParserBenchmark {
  static final int ROWS = 4096;
  static final int COLUMNS = 36;

  private byte[] text;
  private Layout layout;
  private CsvScanner scanner;
  private RowBatch batch;

  @Setup
  public void writeTable() {
    List<String> names =
        IntStream.range(0, COLUMNS).mapToObj(j -> "x" + j).collect(Collectors.toList());
    StringBuilder table = new StringBuilder(String.join(",", names)).append('\n');
    Random random = new Random(1);
    for (int field = 1; field <= ROWS * COLUMNS; field++) {
      table
          .append(String.format(Locale.ROOT, "%.6f", random.nextGaussian()))
          .append(field % COLUMNS == 0 ? '\n' : ',');
    }
    text = table.toString().getBytes(UTF_8);
    TextOptions options = new TextOptions(Settings.empty(), names);
    layout = new LayoutFinder(options).find(ByteWords.padded(text), 0, text.length, UTF_8, "table");
    List<Column> columns = new ArrayList<>();
    List<ColumnFiller> fillers = new ArrayList<>();
    for (int j = 0; j < COLUMNS; j++) {
      columns.add(new Column(names.get(j), ColumnType.NUMBER));
      fillers.add(new ColumnFiller(j, columns.get(j), options));
    }
    scanner =
        new CsvScanner(
            new LineBuffer(1 << 17), layout, false, fillers, CsvFuzzTarget.ORIGIN, "table");
    batch = new RowBatch(columns);
  }

  @Benchmark
  public RowBatch scanner() throws IOException {
    scanner.start(rows(), layout.dataStart());
    do {
      batch.begin(CsvFuzzTarget.ORIGIN);
    } while (scanner.fill(batch));
    return batch;
  }

  /** The library's parser alone, with a plain search for the ends of the fields. */
  @Benchmark
  public double fastDoubleParser() {
    double sum = 0;
    for (int from = layout.dataStart(), at = from; at < text.length; at++) {
      if (text[at] == ',' || text[at] == '\n') {
        sum += JavaDoubleParser.parseDouble(text, from, at - from);
        from = at + 1;
      }
    }
    return sum;
  }

  @Benchmark
  public double stringSplit() {
    return new BufferedReader(new InputStreamReader(rows(), UTF_8))
        .lines()
        .flatMap(line -> Arrays.stream(line.split(",")))
        .mapToDouble(Double::parseDouble)
        .sum();
  }

  private InputStream rows() {
    return new ByteArrayInputStream(text, layout.dataStart(), text.length);
  }
}
