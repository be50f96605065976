package io.subglm.engine.workdir;

import io.subglm.error.InputException;
import io.subglm.predict.PredictionSummary;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** predict's --output: whether it may be written, and how new parts take the old ones' place. */
public final class PredictionFolder {
  /** It also marks the parts beside it as predictions, which --overwrite may remove. */
  private static final String SUMMARY = "_predictions.json";

  /** Written last: the parts are complete. */
  private static final String SUCCESS = "_SUCCESS";

  private static final String PART = "part-\\d+\\.csv";

  private final OutputFolder output;
  private final FileSystem fs;
  private final boolean overwrite;

  /** Refuses a folder that {@link #publish} would refuse, before any work is done. */
  public PredictionFolder(OutputFolder output, boolean overwrite) throws IOException {
    this.output = output;
    this.overwrite = overwrite;
    fs = output.fs;
    output.checkIsFolder();
    if (fs.exists(output.root)) {
      checkWritable();
    }
  }

  private void checkWritable() throws IOException {
    boolean marked = fs.exists(new Path(output.root, SUMMARY));
    for (FileStatus file : fs.listStatus(output.root)) {
      String name = file.getPath().getName();
      boolean known =
          file.isDirectory()
              ? name.equals(WorkFolder.NAME) && !output.holdsUnfinishedFit()
              : name.startsWith(".")
                  || name.equals(SUMMARY)
                  || (marked && (name.matches(PART) || name.equals(SUCCESS)));
      if (!known) {
        throw new InputException(
            "--output "
                + output.shown
                + " holds "
                + name
                + ", which predict did not write; give the predictions a folder of their own");
      }
    }
    if (marked && !overwrite) {
      throw new InputException(
          output.shown + " already holds predictions; --overwrite replaces them");
    }
  }

  /** In the order of the input. */
  public List<Path> partsIn(Path folder) throws IOException {
    return Arrays.stream(fs.listStatus(folder, path -> path.getName().matches(PART)))
        .map(FileStatus::getPath)
        .sorted()
        .collect(Collectors.toList());
  }

  public void publish(List<Path> parts, PredictionSummary summary) throws IOException {
    checkWritable();
    fs.delete(new Path(output.root, SUCCESS), false);
    for (Path old : partsIn(output.root)) {
      fs.delete(old, false);
    }
    try (OutputStream out = fs.create(new Path(output.root, SUMMARY))) {
      summary.write(out);
    }
    for (Path part : parts) {
      Path target = new Path(output.root, part.getName());
      if (!fs.rename(part, target)) {
        throw new IOException("could not write " + target);
      }
    }
    fs.create(new Path(output.root, SUCCESS)).close();
  }
}
