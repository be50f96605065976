package io.subglm.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.subglm.error.InputException;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.file.CodecFactory;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.io.DecoderFactory;
import org.apache.orc.storage.ql.exec.vector.LongColumnVector;
import org.apache.orc.storage.ql.exec.vector.StructColumnVector;
import org.apache.parquet.example.data.Group;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables laid out as the specifications of Delta, Iceberg, Hudi and Hive have them. */
class WarehouseTest {
  private static final String MANIFEST =
      "{'type':'record','name':'e','fields':[{'name':'status','type':'int'},{'name':'data_file','type':"
          + "{'type':'record','name':'f','fields':[{'name':'content','type':'int'},{'name':'file_path','type':'string'},"
          + "{'name':'partition','type':{'type':'record','name':'p','fields':[{'name':'p','type':'int'}]}}]}}]}";
  private static final String MANIFEST_LIST =
      "{'type':'record','name':'m','fields':[{'name':'manifest_path','type':'string'},{'name':'sequence_number','type':'long'}]}";

  @TempDir Path root;

  @Test
  void deltaTableThatWasOnlyAppendedToIsRead() throws IOException {
    data("p=a b/1", "p=c/2");
    commit(0, "{'add':{'path':'p=a%20b/1','deletionVector':null}}");
    commit(1, "{'commitInfo':{}}", "{'add':{'path':'" + root.resolve("p=c/2").toUri() + "'}}");
    assertRead("", "", "p=a b/1", "p=c/2");
    data("p=c/orphan");
    assertRead("", "never committed", "p=a b/1", "p=c/2");
    commit(3, "{'add':{'path':'p=c/orphan'}}");
    assertRead("", "log is incomplete", "p=a b/1", "p=c/2", "p=c/orphan");
  }

  @Test
  void replacedDeltaFileIsRefusedFromAnywhereInTheTable() throws IOException {
    data("p=1/old", "p=1/new", "p=2/old");
    commit(0, "{'add':{'path':'p=1/old'}}", "{'add':{'path':'p=2/old'}}");
    commit(1, "{'remove':{'path':'p=1/old'}}", "{'add':{'path':'p=1/new'}}");
    Files.createSymbolicLink(root.resolve("_link"), root.resolve("p=1"));
    for (String input : List.of("", "p=1", "*/old", "p=1/old", "_link")) {
      assertRefused(input, "Delta", "replaced");
    }
    assertRead("p=2", "", "old");
    Table listed = Tables.open(list("p=1/new", "p=2/old"));
    assertThat(listed.warnings()).isEmpty();
    Files.delete(root.resolve("p=1/old"));
    assertRead("", "", "p=1/new", "p=2/old");
  }

  @Test
  void deletionVectorIsRefusedAndWarnedOfInAList() throws IOException {
    data("a", "b", "deletion_vector_1.bin");
    commit(0, "{'add':{'path':'a'}}", "{'add':{'path':'b'}}");
    commit(
        1, "{'add':{'path':'a','deletionVector':{'storageType':'u'}}}", "{'remove':{'path':'a'}}");
    assertRefused("", "Delta", "deleted");
    assertRead("[bd]*", "", "b");
    assertThat(Tables.open(list("a")).warnings()).singleElement().asString().contains("deleted");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", ".0000000001.0000000001", "sidecar"})
  void checkpointStandsForTheCommitsBeforeIt(String form) throws IOException {
    data("kept", "later");
    String name = "_delta_log/00000000000000000010.checkpoint" + form + ".parquet";
    if (form.equals("sidecar")) {
      name = "_delta_log/_sidecars/s.parquet";
      json(
          "_delta_log/00000000000000000010.checkpoint.8a-1.json",
          "{'sidecar':{'path':'s.parquet'}}");
    }
    Written.parquet(
        root.resolve(name),
        "optional group add { optional binary path (STRING); optional group tags (MAP) { repeated group key_value {"
            + " required binary key; optional binary value; } } optional group deletionVector { optional binary"
            + " storageType; } } optional group remove { optional binary path (STRING); }",
        3,
        (row, i) -> {
          Group action =
              row.addGroup(i == 1 ? "remove" : "add")
                  .append("path", List.of("kept", "gone", "thinned").get(i));
          if (i == 2) {
            action.addGroup("deletionVector").append("storageType", "u");
          }
        });
    commit(11, "{'add':{'path':'later'}}");
    assertRead("", "", "kept", "later");
    data("gone", "forgotten", "thinned");
    assertRefused("gone", "Delta", "replaced");
    assertRefused("forgotten", "Delta", "replaced");
    assertRefused("thinned", "Delta", "deleted");
  }

  @Test
  void unreadableLogIsAWarning() throws IOException {
    data("a");
    json("_delta_log/00000000000000000000.json", "{'add':");
    assertRead("", "cannot be read", "a");
  }

  @Test
  void icebergFilesAreThoseOfTheCurrentSnapshot() throws IOException {
    data("data/p=1/a", "data/p=2/b");
    manifest("m1", entry(1, 0, "p=1/a", 1), entry(1, 0, "p=2/b", 2));
    snapshot(9, "append", "m1");
    assertRead("", "", "data/p=1/a", "data/p=2/b");
    data("data/p=1/c");
    assertRead("data", "never committed", "p=1/a", "p=2/b");
    manifest("m2", entry(2, 0, "p=1/a", 1), entry(1, 0, "p=1/c", 1), entry(0, 0, "p=2/b", 2));
    snapshot(10, "overwrite", "m2");
    assertRefused("data/*", "Iceberg", "replaced");
    assertRead("data/p=2", "", "b");
    Files.delete(root.resolve("data/p=1/a"));
    assertRead("data", "", "p=1/c", "p=2/b");
    manifest("m3", entry(1, 1, "p=2/deletes", 2));
    snapshot(11, "delete", "m2", "m3");
    assertRefused("data/p=2", "Iceberg", "deleted");
    assertRead("data/p=1", "", "c");
  }

  @Test
  void icebergWithoutManifestsIsJudgedByItsSnapshots() throws IOException {
    data("data/a");
    snapshot(1, "append", "lost");
    assertRead("data", "Iceberg", "a");
    snapshot(2, "overwrite", "lost");
    assertRefused("data", "Iceberg", "replaced");
  }

  @Test
  void hudiReadsOnlyTheLatestCommittedFileOfEachGroup() throws IOException {
    data(
        "p/f1-0_0-1-1_100.csv",
        "q/f2-0_0-1-1_100.csv",
        ".hoodie/100.commit",
        ".hoodie/100.inflight");
    assertRead("", "", "p/f1-0_0-1-1_100.csv", "q/f2-0_0-1-1_100.csv");
    data("p/f1-0_0-2-2_200.csv", ".hoodie/200.commit.requested");
    assertRead("p", "never committed", "f1-0_0-1-1_100.csv");
    data(".hoodie/200.commit");
    assertRefused("p/*100.csv", "Hudi", "replaced");
    assertRead("p/*200.csv", "", "f1-0_0-2-2_200.csv");
    data("p/.f1-0_200.log.1_0-3-3");
    assertRefused("p/*200.csv", "Hudi", "changed");
    json(".hoodie/300.replacecommit", "{'partitionToReplaceFileIds':{'q':['f2-0']}}");
    assertRefused("q", "Hudi", "replaced");
  }

  @ParameterizedTest
  @CsvSource({
    "delta_0000001_0000001_0000/f, base_0000002/f, replaced",
    "base_0000001/f, base_0000002_v0000009/f, replaced",
    "000000_0, base_0000002/f, replaced",
    "delta_0000001_0000001_0000/f, delta_0000001_0000002/f, replaced",
    "delta_0000001_0000001_0000/f, delta_0000001_0000001_v0000005/f, replaced",
    "base_0000001/f, delete_delta_0000002_0000002_0000/f, deleted",
    "000000_0, delete_delta_0000002_0000002_0000/f, deleted",
    "base_0000001/f, delta_0000002_0000002_0000/f, ''",
    "000000_0, delta_0000001_0000001_0000/f, ''",
    "delta_0000001_0000001_0000/f, delta_0000001_0000001_0001/f, ''"
  })
  void hiveFoldersShowWhatIsReplaced(String file, String other, String objection)
      throws IOException {
    data("p=1/" + file, "p=1/" + other, "p=2/base_0000009/f");
    if (objection.isEmpty()) {
      assertRead("p=1", "metastore", file, other);
    } else {
      assertRefused("", "ACID", objection);
      assertRefused("p=1/" + file, "ACID", objection);
    }
  }

  @Test
  void foldersThatOnlyResembleATableAreRead() throws IOException {
    data("base_2019/a", "base_2020/a", "delta_20200101_20200131/a", "metadata/a");
    assertRead("", "", "base_2019/a", "base_2020/a", "delta_20200101_20200131/a", "metadata/a");
  }

  @Test
  void insertedRowsOfAFullAcidTableAreUnwrapped() throws IOException {
    for (int operation : new int[] {0, 2}) {
      Written.orc(
          root.resolve("f" + operation),
          "operation:int,originalTransaction:bigint,bucket:int,rowId:bigint,currentTransaction:bigint,row:struct<x:int,y:int>",
          2,
          (batch, row) -> {
            ((LongColumnVector) batch.cols[0]).vector[row] = (long) operation * row;
            ((LongColumnVector) ((StructColumnVector) batch.cols[5]).fields[1]).vector[row] =
                7 + row;
          });
    }
    assertThat(Tables.read(Tables.input(root.resolve("f0")), "y")).containsExactly("7.0", "8.0");
    assertThatThrownBy(() -> Tables.read(Tables.input(root.resolve("f2")), "y"))
        .hasMessageContaining("ACID");
  }

  @Test
  void unfinishedFilesAreLeftOutWithANotice() throws IOException {
    data("a", "b.tmp", "c._COPYING_", "d.inprogress", "host=e.tmp/f", ".Trash/Current/g");
    for (String input : List.of("", "*")) {
      assertRead(input, "", "a", "host=e.tmp/f");
      assertThat(Tables.open(input(input)).notices())
          .singleElement()
          .asString()
          .contains("b.tmp", "c._COPYING_", "d.inprogress");
    }
    assertRead("b.tmp", "", "b.tmp");
    assertRead("*.tmp", "", "b.tmp", "host=e.tmp/f");
  }

  @Test
  void listKeepsPartitionsAndNamesABadLine() throws IOException {
    data("p=1/a b", "p=1/c", "p=1/other");
    Settings settings =
        list("\ufeff" + root.resolve("p=1/a b").toUri() + "\r", "", "p=1/c", root + "/p=1/c");
    assertThat(Tables.read(settings, "y", "p")).containsExactly("1.0|1.0", "1.0|1.0");
    assertThatThrownBy(() -> Tables.open(settings.withInput("x"))).hasMessageContaining("not both");
    assertThatThrownBy(() -> Tables.open(list("p=1/c", "p=1/d")))
        .hasMessageContainingAll("line 2", "does not exist");
    assertThatThrownBy(() -> Tables.open(list("p=1"))).hasMessageContaining("is a folder");
    assertThatThrownBy(() -> Tables.open(list(""))).hasMessageContaining("names no files");
  }

  private Settings input(String below) {
    return Settings.empty().withInput(root + "/" + below);
  }

  private Settings list(String... lines) throws IOException {
    return Settings.empty()
        .with(Option.INPUT_LIST, Written.text(root.resolve("_manifest"), String.join("\n", lines)));
  }

  private void assertRead(String below, String warning, String... names) throws IOException {
    Table table = Tables.open(input(below), "y");
    assertThat(table.files()).extracting(InputFile::relativeName).containsExactly(names);
    if (warning.isEmpty()) {
      assertThat(table.warnings()).isEmpty();
    } else {
      assertThat(table.warnings()).singleElement().asString().contains(warning);
    }
  }

  private void assertRefused(String below, String format, String reason) {
    assertThatThrownBy(() -> Tables.open(input(below)))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(format, reason, "--input-list");
  }

  private void data(String... names) throws IOException {
    for (String name : names) {
      Written.text(root.resolve(name), "y\n1\n");
    }
  }

  private void json(String name, String text) throws IOException {
    Written.text(root.resolve(name), text.replace('\'', '"'));
  }

  private void commit(int version, String... actions) throws IOException {
    json(String.format("_delta_log/%020d.json", version), String.join("\n", actions));
  }

  private static String entry(int status, int content, String path, int partition) {
    return String.format(
        "{'status':%s,'data_file':{'content':%s,'file_path':'s3://b/t/data/%s','partition':{'p':%s}}}",
        status, content, path, partition);
  }

  private void manifest(String name, String... entries) throws IOException {
    avro(name, MANIFEST, List.of(entries));
  }

  private void snapshot(int version, String operation, String... manifests) throws IOException {
    List<String> records = new ArrayList<>();
    for (String manifest : manifests) {
      records.add(
          "{'manifest_path':'s3://b/t/metadata/"
              + manifest
              + "','sequence_number':"
              + (records.size() + 1)
              + "}");
    }
    avro("snap" + version, MANIFEST_LIST, records);
    json(
        "metadata/v" + version + ".metadata.json",
        "{'location':'s3://b/t','current-snapshot-id':9007199254740993,'snapshots':[{'snapshot-id':9007199254740993,"
            + "'summary':{'operation':'"
            + operation
            + "'},'manifest-list':'s3://b/t/metadata/snap"
            + version
            + "'}]}");
  }

  private void avro(String name, String type, List<String> records) throws IOException {
    Schema schema = new Schema.Parser().parse(type.replace('\'', '"'));
    Files.createDirectories(root.resolve("metadata"));
    try (DataFileWriter<Object> writer = new DataFileWriter<>(new GenericDatumWriter<>())) {
      writer
          .setCodec(CodecFactory.deflateCodec(1))
          .create(schema, root.resolve("metadata/" + name).toFile());
      for (String record : records) {
        writer.append(
            new GenericDatumReader<>(schema)
                .read(null, DecoderFactory.get().jsonDecoder(schema, record.replace('\'', '"'))));
      }
    }
  }
}
