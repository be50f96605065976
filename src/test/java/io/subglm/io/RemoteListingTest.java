package io.subglm.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.subglm.io.file.Incomplete;
import io.subglm.io.file.Locations;
import io.subglm.io.file.Secrets;
import io.subglm.settings.Settings;
import io.subglm.testing.Store;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Paths, globs and the listing of many folders. */
class RemoteListingTest {
  @TempDir Path folder;

  private void touch(String... names) throws IOException {
    for (String name : names) {
      Files.createDirectories(folder.resolve(name).getParent());
      Files.writeString(folder.resolve(name), "y\n1\n");
    }
  }

  private static List<String> list(Configuration conf, String input) throws IOException {
    return Table.list(conf, Settings.empty().withInput(input)).stream()
        .map(InputFile::path)
        .collect(Collectors.toList());
  }

  /** Each listing waits for the seven others to begin. */
  @Test
  void foldersAreListedSideBySide() throws IOException {
    for (int day = 0; day < 8; day++) {
      touch("day=" + day + "/a.csv");
    }
    for (String pattern : List.of("", "/*/*.csv")) {
      CountDownLatch begun = new CountDownLatch(8);
      Configuration conf =
          Store.watchedBy(
              (call, path) -> {
                if (path.getName().startsWith("day=")) {
                  begun.countDown();
                  try {
                    assertThat(begun.await(60, TimeUnit.SECONDS)).isTrue();
                  } catch (InterruptedException e) {
                    throw new InterruptedIOException();
                  }
                }
              });
      assertThat(list(conf, Store.pathOf(folder) + pattern)).hasSize(8).isSorted();
    }
  }

  @Test
  void globsMatchWhatHadoopsOwnDo() throws IOException {
    touch("a/1.csv", "a/2.txt", "ab/1.csv", "b/c/3.csv", "b/[x].csv", "b/4.csv", "top.csv");
    Configuration conf = new Configuration();
    for (String pattern :
        List.of(
            "*/*.csv",
            "a?/1.csv",
            "{a,b/c}/*.csv",
            "[ab]/[^2]*.csv",
            "b/\\[x\\].*",
            "*/c/3.csv",
            "{top,b/4,none}.csv")) {
      org.apache.hadoop.fs.Path glob = new org.apache.hadoop.fs.Path(folder + "/" + pattern);
      assertThat(list(conf, folder + "/" + pattern))
          .as(pattern)
          .containsExactlyInAnyOrderElementsOf(
              Arrays.stream(glob.getFileSystem(conf).globStatus(glob))
                  .map(status -> status.getPath().toString())
                  .collect(Collectors.toList()));
    }
  }

  @Test
  void relativeNameWithAColonIsNoUri() throws IOException {
    assertThat(Locations.qualified(new Configuration(), "run-12:30/m", "--output").toString())
        .isEqualTo("file:" + Path.of("run-12:30/m").toAbsolutePath());
  }

  @Test
  void portsContainersAndWildcardsAreNoSecrets() {
    assertThat(
            List.of(
                "hdfs://nn:8020/user/a@b",
                "abfs://files@account.example/a",
                "hdfs://[::1]:8020/a@b",
                "s3a://bucket/part-?.csv",
                "hdfs://nn/at=12:30/a@b",
                "hdfs://nn:8020"))
        .noneMatch(Secrets::areIn);
    assertThat(Secrets.masked("at ftp://me:1234@host/a")).isEqualTo("at ftp://me:***@host/a");
  }

  @Test
  void folderWhoseResultIsBeingReplacedIsNotRead() throws IOException {
    touch("part-00000.csv", Incomplete.NAME);
    for (String pattern : List.of("", "/part-*")) {
      assertThatIOException()
          .isThrownBy(() -> list(new Configuration(), folder + pattern))
          .withMessageContaining("is incomplete");
    }
  }
}
