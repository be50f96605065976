package io.subglm.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.subglm.error.InputException;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.table.convert.ByteWords;
import io.subglm.table.convert.ColumnFiller;
import io.subglm.table.convert.ColumnProfile;
import io.subglm.table.convert.TextOptions;
import io.subglm.table.text.CsvScanner;
import io.subglm.table.text.Layout;
import io.subglm.table.text.LayoutFinder;
import io.subglm.table.text.LineBuffer;
import io.subglm.table.text.Survey;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * Jazzer's entry to the text reader; docs/input.md has the command. Any bytes must give rows or an
 * {@link InputException}, and the rows must not depend on the buffer, the filter or the path taken.
 */
public final class CsvFuzzTarget {
  public static final RowOrigin ORIGIN =
      new RowOrigin() {
        @Override
        public String relativeName() {
          return "fuzz";
        }

        @Override
        public String describe(long position) {
          return "byte " + position;
        }
      };

  private final byte[] text;
  private final Layout layout;
  private final TextOptions options;
  private final Survey survey;

  private CsvFuzzTarget(byte[] text, Layout layout, TextOptions options) {
    this.text = text;
    this.layout = layout;
    this.options = options;
    survey = new Survey(layout.names(), options);
  }

  public static void fuzzerTestOneInput(byte[] text) throws IOException {
    Settings settings =
        Settings.empty()
            .with(Option.MULTILINE, text.length % 2 == 0)
            .with(Option.COMMENT, text.length % 3 == 0 ? "#" : "");
    TextOptions options =
        new TextOptions(
            text.length % 5 == 0 ? settings.with(Option.COLUMNS, "y,x") : settings,
            List.of("y", "x"));
    byte[] head = ByteWords.padded(text);
    head[text.length] = '\n';
    try {
      Layout layout = new LayoutFinder(options).find(head, 0, text.length + 1, UTF_8, "fuzz");
      if (layout != null) {
        new CsvFuzzTarget(text, layout, options).compareScans();
      }
    } catch (InputException refused) {
      assertThat(refused.getMessage()).doesNotContain("\n");
    }
  }

  private void compareScans() throws IOException {
    survey.read(data(), layout, ORIGIN);
    List<String> rows = scan(1 << 12, false, false);
    assertThat(scan(3, false, false)).as("with a small buffer").isEqualTo(rows);
    assertThat(scan(1 << 12, true, false)).as("on the general path").isEqualTo(rows);
    assertThat(scan(64, false, true)).as("under a filter").hasSameSizeAs(rows);
  }

  /** A field that is also asked for as RAW leaves the fast path. */
  private List<String> scan(int bufferSize, boolean alsoRaw, boolean filtered) throws IOException {
    List<Column> columns = new ArrayList<>();
    List<ColumnFiller> fillers = new ArrayList<>();
    // A table offers no column that lacks a name.
    int count = (int) layout.names().stream().takeWhile(name -> !name.isEmpty()).limit(3).count();
    for (int j = 0; j < (alsoRaw ? 2 * count : count); j++) {
      ColumnProfile profile = survey.profile(j % count);
      ColumnType type =
          j >= count ? ColumnType.RAW : j == 1 ? ColumnType.NUMBER : profile.type(true);
      columns.add(new Column(layout.names().get(j % count), type));
      fillers.add(new ColumnFiller(j, columns.get(j), options));
      fillers.get(j).startFile(UTF_8, profile.mark(), false);
    }
    CsvScanner scanner =
        new CsvScanner(
            new LineBuffer(bufferSize),
            layout,
            options.multiline() || layout.showsMultiline(),
            fillers,
            ORIGIN,
            "fuzz");
    scanner.start(data(), layout.dataStart());
    RowBatch batch = new RowBatch(columns);
    if (filtered) {
      scanner.restrictTo(position -> position % 3 == 0);
    }
    List<String> rows = new ArrayList<>();
    for (batch.begin(ORIGIN); scanner.fill(batch); batch.begin(ORIGIN)) {
      rows.addAll(Collections.nCopies((int) batch.skipped(), "skipped"));
      for (int row = 0; row < batch.size(); row++) {
        StringBuilder values =
            new StringBuilder(batch.positions[row] + ":" + (batch.fault(row) != null));
        for (int j = 0; j < count && batch.fault(row) == null; j++) {
          values
              .append('|')
              .append(
                  batch.codes[j].length > 0
                      ? label(fillers.get(j), batch.codes[j][row])
                      : batch.numbers[j][row]);
        }
        rows.add(values.toString());
      }
    }
    return rows;
  }

  private static String label(ColumnFiller filler, int code) {
    return code == Labels.MISSING ? "" : filler.labels().get(code);
  }

  private InputStream data() {
    int start = Math.min(text.length, layout.dataStart());
    return new ByteArrayInputStream(text, start, text.length - start);
  }
}
