package io.subglm.engine.mapreduce;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.subglm.engine.workdir.OutputFolder;
import io.subglm.engine.workdir.WorkFolder;
import io.subglm.error.InputException;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.hadoop.fs.Path;

/** The locked --output of a command whose result is a JSON file and a page. */
final class ReportFolder implements Closeable {
  private static final String PAGE = "report.html";

  /** Writes the JSON file. */
  interface Document {
    void write(OutputStream out) throws IOException;
  }

  private final String json;
  private final WorkFolder lock;

  /** {@code what} is the result, as in "an evaluation", and {@code json} the name of its file. */
  ReportFolder(
      OutputFolder folder, Settings settings, String what, String json, Consumer<String> progress)
      throws IOException {
    this.json = json;
    lock = folder.lockFor(Set.of(json, PAGE), what, progress);
    try {
      boolean taken =
          folder.fs.exists(new Path(folder.root, json))
              || folder.fs.exists(new Path(folder.root, PAGE));
      if (taken && !settings.isOn(Option.OVERWRITE)) {
        throw new InputException(
            settings.required(Option.OUTPUT)
                + " already holds "
                + what
                + " or a report; --overwrite replaces it");
      }
    } catch (IOException | RuntimeException e) {
      lock.close();
      throw e;
    }
  }

  /** The JSON file is written last, so it marks a finished result. */
  void publish(String page, Document document) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    document.write(bytes);
    Map<String, byte[]> files = new LinkedHashMap<>();
    files.put(PAGE, page.getBytes(UTF_8));
    files.put(json, bytes.toByteArray());
    lock.publish(files, files.keySet());
  }

  @Override
  public void close() throws IOException {
    lock.close();
  }
}
