package io.subglm.engine.mapreduce;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.subglm.io.DeltaWriter;
import io.subglm.io.Written;
import io.subglm.model.Model;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.apache.iceberg.DataFile;
import org.apache.iceberg.DataFiles;
import org.apache.iceberg.PartitionSpec;
import org.apache.iceberg.Schema;
import org.apache.iceberg.Table;
import org.apache.iceberg.hadoop.HadoopTables;
import org.apache.iceberg.types.Types;
import org.junit.jupiter.api.Test;

/** Updates of Delta and Iceberg tables. Each model is a mean, so its value is plain arithmetic. */
class UpdateSnapshotTest extends Nights {
  private static final String FIELD = "optional double y = 1;";

  private void assertMean(double mean, long rows, long rowsRead) throws IOException {
    Model model = update("");
    assertThat(model.beta()[0]).isCloseTo(mean, within(1e-9));
    assertThat(model.rows().used()).isEqualTo(rows);
    assertThat(reads(model)).as("%s", said).isEqualTo((double) rowsRead / rows);
  }

  /** Rows that lie 1 below and above a mean in turn. */
  private static DeltaWriter add(
      DeltaWriter delta, String name, String partition, int rows, double mean) throws IOException {
    return delta.add(
        name, partition, FIELD, rows, (row, i) -> row.add("y", mean - 1 + 2 * (i % 2)));
  }

  private void declareNoChange(int version) throws IOException {
    Path commit = table.resolve(String.format("_delta_log/%020d.json", version));
    Files.writeString(
        commit, Files.readString(commit).replace("\"dataChange\":true", "\"dataChange\":false"));
  }

  @Test
  void aDeltaLogSaysWhatChanged() throws IOException {
    DeltaWriter delta = new DeltaWriter(table, "y:double", "p:string");
    add(
            add(add(add(delta, "a", "1", 100, 2), "b", "1", 100, 2), "c", "2", 100, 5),
            "d",
            "2",
            100,
            5)
        .commit();
    first("y ~ 1", "");

    add(delta, "e", "3", 100, 11).commit();
    assertMean(5, 500, 100);

    // Every 10 goes, and the fifty 12s stay.
    delta.delete("e", IntStream.range(0, 50).map(i -> 2 * i).toArray());
    delta.commit();
    assertMean(2_000 / 450.0, 450, 50);

    add(
            add(delta.remove("a").remove("b").remove("c").remove("d"), "ab", "1", 200, 2),
            "cd",
            "2",
            200,
            5)
        .commit();
    declareNoChange(3);
    assertMean(2_000 / 450.0, 450, 0);

    delta.remove("ab").commit();
    assertMean(1_600 / 250.0, 250, 0);

    // A compaction with rows that no fit has read yet.
    add(delta, "f", "2", 100, 5).commit();
    add(delta.remove("cd").remove("f"), "cdf", "2", 300, 5).commit();
    declareNoChange(6);
    assertMean(2_100 / 350.0, 350, 300);

    // A rewrite that does not declare itself is a change.
    add(delta.remove("cdf"), "g", "2", 300, 6).commit();
    assertMean(2_400 / 350.0, 350, 300);
  }

  @Test
  void anEarlierSnapshotIsNotInherited() throws IOException {
    DeltaWriter delta = new DeltaWriter(table, "y:double", "p:string");
    add(add(delta, "a", "1", 100, 2).commit(), "b", "1", 100, 4).commit();
    assertThat(first("y ~ 1", "as-of=0").rows().used()).isEqualTo(100);
    assertMean(3, 200, 100);
    assertThat(reads(update("as-of=0"))).isZero();
  }

  private DataFile file(String name, int rows, double mean) throws IOException {
    Path file =
        Written.parquet(
            table.resolve(name), FIELD, rows, (row, i) -> row.add("y", mean - 1 + 2 * (i % 2)));
    return DataFiles.builder(PartitionSpec.unpartitioned())
        .withPath(file.toString())
        .withRecordCount(rows)
        .withFileSizeInBytes(Files.size(file))
        .build();
  }

  @Test
  void anIcebergHistorySaysWhatChanged() throws IOException {
    Table iceberg =
        new HadoopTables(CONF)
            .create(
                new Schema(Types.NestedField.optional(1, "y", Types.DoubleType.get())),
                table.toString());
    DataFile a = file("a.parquet", 100, 2);
    DataFile b = file("b.parquet", 100, 2);
    iceberg.newAppend().appendFile(a).appendFile(b).commit();
    first("y ~ 1", "");

    iceberg.newRewrite().deleteFile(a).deleteFile(b).addFile(file("ab.parquet", 200, 2)).commit();
    DataFile c = file("c.parquet", 100, 5);
    iceberg.newAppend().appendFile(c).commit();
    assertMean(3, 300, 100);

    iceberg.newOverwrite().deleteFile(c).addFile(file("d.parquet", 100, 8)).commit();
    assertMean(4, 300, 100);

    // The name y now means another column, which the old files lack.
    iceberg.updateSchema().renameColumn("y", "old").commit();
    iceberg.updateSchema().addColumn("y", Types.DoubleType.get()).commit();
    LocalFits.assertRefused(() -> update(""), "none of the 300 rows can be used");
  }
}
