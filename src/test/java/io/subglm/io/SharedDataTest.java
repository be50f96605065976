package io.subglm.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.subglm.model.Coefficient;
import io.subglm.model.Model;
import io.subglm.table.Column;
import io.subglm.table.ColumnType;
import io.subglm.table.Labels;
import io.subglm.table.RowBatch;
import io.subglm.table.RowSource;
import io.subglm.testing.Fits;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.apache.orc.OrcFile;
import org.apache.orc.TypeDescription;
import org.apache.orc.Writer;
import org.apache.orc.storage.ql.exec.vector.BytesColumnVector;
import org.apache.orc.storage.ql.exec.vector.LongColumnVector;
import org.apache.orc.storage.ql.exec.vector.VectorizedRowBatch;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Outside files against their published parse or their CSV twin. Skipped without ../shared. */
class SharedDataTest {
  private static final Path SHARED = Path.of("../shared").toAbsolutePath().normalize();

  @BeforeEach
  void requireSharedFolder() {
    assumeTrue(Files.isDirectory(SHARED));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "comma_in_quotes",
        "empty",
        "empty_crlf",
        "escaped_quotes",
        "json",
        "newlines",
        "newlines_crlf",
        "quotes_and_newlines",
        "simple",
        "simple_crlf",
        "utf8"
      })
  void csvSpectrumParsesToItsJson(String name, @TempDir Path folder) throws IOException {
    Set<String> names = new LinkedHashSet<>();
    List<String> rows = new ArrayList<>();
    try (JsonParser json =
        new JsonFactory().createParser(SHARED.resolve("csv-spectrum/" + name + ".json").toFile())) {
      StringJoiner row = new StringJoiner("|");
      for (JsonToken token = json.nextToken(); token != null; token = json.nextToken()) {
        if (token == JsonToken.VALUE_STRING) {
          names.add(json.currentName());
          row.add(json.getText());
        } else if (token == JsonToken.END_OBJECT) {
          rows.add(row.toString());
          row = new StringJoiner("|");
        }
      }
    }
    String text = Files.readString(SHARED.resolve("csv-spectrum/" + name + ".csv"));
    // The shared copies of the CRLF files have lost their CRs, which their JSON still has.
    text = name.endsWith("_crlf") ? text.replaceAll("\r?\n", "\r\n") : text;
    Table table = Tables.open(Tables.input(Files.writeString(folder.resolve("t.csv"), text)));
    assertThat(table.columnNames()).containsExactlyElementsOf(names);
    List<Column> columns =
        names.stream()
            .map(column -> new Column(column, ColumnType.RAW))
            .collect(Collectors.toList());
    assertThat(Tables.read(table, columns, false)).isEqualTo(rows);
  }

  @ParameterizedTest
  @CsvSource({
    "nycflights13.parquet, nycflights13.csv.gz, arr_delay carrier tailnum distance, 336776",
    "flights-3m.parquet, flights3m.csv.gz, delay origin, 3000000"
  })
  void parquetEqualsItsCsvTwin(String parquet, String csv, String names, long rows)
      throws IOException {
    long[] digest = digest(parquet, names.split(" "));
    assertThat(digest).startsWith(rows).isEqualTo(digest(csv, names.split(" ")));
  }

  @ParameterizedTest
  @CsvSource({
    "nycflights13.parquet, nycflights13_probit",
    "flights-3m.parquet, flights3m_rare_logit",
    "ORC, nycflights13_probit"
  })
  @Tag("slow")
  void columnarCopyGivesTheFitOfR(String file, String reference, @TempDir Path folder)
      throws IOException {
    JsonNode r =
        new ObjectMapper().readTree(SHARED.resolve("reference/" + reference + ".json").toFile());
    Model model =
        Fits.fit(
            file.equals("ORC") ? flightsAsOrc(folder) : SHARED.resolve("data/" + file),
            r.get("formula").asText(),
            "family=binomial link=" + r.get("link").asText());

    assertThat(model.rows().used()).isEqualTo(r.get("rows_used").asLong());
    assertThat(model.coefficients()).hasSize(r.get("coefficients").size());
    for (Coefficient found : model.coefficients()) {
      double error = r.get("se_model").get(found.name()).asDouble();
      assertThat(found.estimate())
          .isCloseTo(r.get("coefficients").get(found.name()).asDouble(), within(0.05 * error));
      assertThat(found.standardError()).isCloseTo(error, withinPercentage(1));
    }
  }

  /** Copies five columns of nycflights13 with ORC's own writer. */
  private static Path flightsAsOrc(Path folder) throws IOException {
    TypeDescription schema =
        TypeDescription.fromString(
            "struct<arr_delay:int,hour:int,distance:int,carrier:string,origin:string>");
    String[] names = schema.getFieldNames().toArray(new String[0]);
    Path file = folder.resolve("flights.orc");
    try (Writer writer =
        OrcFile.createWriter(
            new org.apache.hadoop.fs.Path(file.toUri()),
            OrcFile.writerOptions(Tables.CONF).setSchema(schema))) {
      VectorizedRowBatch batch = schema.createRowBatch();
      for (String line :
          Tables.read(Tables.input(SHARED.resolve("data/nycflights13.csv.gz")), names)) {
        String[] fields = line.split("\\|", -1);
        for (int j = 0; j < 3; j++) {
          double value = Double.parseDouble(fields[j].replace("null", "NaN"));
          batch.cols[j].noNulls = false;
          batch.cols[j].isNull[batch.size] = Double.isNaN(value);
          ((LongColumnVector) batch.cols[j]).vector[batch.size] = (long) value;
        }
        for (int j = 3; j < fields.length; j++) {
          ((BytesColumnVector) batch.cols[j]).setVal(batch.size, fields[j].getBytes(UTF_8));
        }
        if (++batch.size == batch.getMaxSize()) {
          writer.addRowBatch(batch);
          batch.reset();
        }
      }
      writer.addRowBatch(batch);
    }
    return file;
  }

  /** The number of rows, and a hash of each column's values in order. */
  private static long[] digest(String file, String[] names) throws IOException {
    Table table = Tables.open(Tables.input(SHARED.resolve("data/" + file)), names);
    List<Column> columns = Tables.columns(table, names);
    RowBatch batch = new RowBatch(columns);
    long[] digest = new long[1 + names.length];
    try (RowSource source = table.rows(Tables.CONF, columns)) {
      while (source.next(batch)) {
        assertThat(batch.hasFaults()).isFalse();
        digest[0] += batch.size();
        for (int j = 0; j < names.length; j++) {
          for (int row = 0; row < batch.size(); row++) {
            digest[1 + j] = 31 * digest[1 + j] + hash(batch, j, row);
          }
        }
      }
    }
    return digest;
  }

  private static long hash(RowBatch batch, int column, int row) {
    if (batch.codes[column].length == 0) {
      return Double.hashCode(batch.numbers[column][row]);
    }
    int code = batch.codes[column][row];
    return code == Labels.MISSING ? 0 : batch.labels[column].get(code).hashCode();
  }
}
