package io.subglm.engine.mapreduce;

import io.subglm.design.frame.KnownFrames;
import io.subglm.design.frame.ModelFrame;
import io.subglm.engine.workdir.SketchFolder;
import io.subglm.fit.problem.FitOptions;
import io.subglm.fit.update.Changes;
import io.subglm.fit.update.DamagedSketch;
import io.subglm.fit.update.FileStamp;
import io.subglm.fit.update.SketchFile;
import io.subglm.fit.update.Sketches;
import io.subglm.fit.update.Update;
import io.subglm.fit.update.UpdateLimits;
import io.subglm.io.Compactions;
import io.subglm.io.FileStamps;
import io.subglm.io.Table;
import io.subglm.settings.Option;
import io.subglm.step.Step;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.ChecksumException;

/** Sets an input beside the sketches of an earlier fit, before any job runs. */
final class UpdateInput {
  private final Configuration conf;
  private final FitOptions options;
  private final Table table;
  private final Consumer<String> progress;
  private final FitInput input;
  private final String columns;
  private final List<FileStamp> listed;

  /** Refuses what an updatable fit cannot go with. */
  UpdateInput(Configuration conf, FitOptions options, Table table, Consumer<String> progress)
      throws IOException {
    this.conf = conf;
    this.options = options;
    this.table = table;
    this.progress = progress;
    UpdateLimits.check(options);
    input = new FitInput(conf, options, table);
    UpdateLimits.check(input.frame);
    options.checkFor(input.frame);
    columns = table.readingOf(input.frame.columns());
    listed = table.files().stream().map(FileStamps::of).collect(Collectors.toList());
  }

  /** The first step of a fit to all files. */
  Step<?> whole() {
    return whole(input.frame);
  }

  private Step<?> whole(ModelFrame frame) {
    return updateOf(FileStamps.withContent(conf, table, listed)).whole(frame);
  }

  private Step<?> whole(ModelFrame frame, String reason) {
    progress.accept("reading the whole input, since " + reason);
    return whole(frame);
  }

  private Update updateOf(List<FileStamp> files) {
    return new Update(options, input.head, table.estimatedRows(), columns, files);
  }

  /** The first step of an update, which is a whole fit where the earlier one is of no use. */
  Step<?> from(EarlierFit earlier) throws IOException {
    Optional<String> change = earlier.change();
    if (change.isPresent()) {
      return whole(input.frame, change.get());
    }
    ModelFrame saved = earlier.model.design(true, true).frame();
    if (!namesIn(saved).equals(namesIn(input.frame))) {
      return whole(input.frame, "the formula now finds other columns, or columns of other types");
    }
    ModelFrame frame = KnownFrames.like(saved, input.frame);
    if (!earlier.model.converged()) {
      return whole(frame, "the earlier fit did not converge");
    }
    String file = earlier.location.replaceFirst("(/model\\.json|/*)$", "/") + SketchFile.NAME;
    try {
      Optional<byte[]> bytes = SketchFolder.read(conf, earlier.folder);
      return bytes.isPresent()
          ? from(earlier, SketchFile.fromBytes(bytes.get(), file), frame)
          : whole(frame, file + " is missing");
    } catch (DamagedSketch | ChecksumException e) {
      return whole(frame, file + " is damaged: " + e.getMessage());
    }
  }

  /** Each variable, with the types of its columns. */
  private static List<String> namesIn(ModelFrame frame) {
    return frame.variables().stream()
        .map(
            variable ->
                variable.name()
                    + Arrays.stream(frame.columnsOf(variable))
                        .mapToObj(j -> frame.columns().get(j).type())
                        .collect(Collectors.toList()))
        .collect(Collectors.toList());
  }

  private Step<?> from(EarlierFit earlier, Sketches stored, ModelFrame frame) throws IOException {
    if (Double.compare(stored.deviance, earlier.model.deviance()) != 0) {
      return whole(frame, "the sketch in " + earlier.location + " is that of another model");
    } else if (!stored.columns.equals(columns)) {
      return whole(frame, "the table's columns are now declared or written in another way");
    }
    long version =
        earlier
            .model
            .settingsAtItsSnapshot()
            .count(Option.AS_OF, 0, Long.MIN_VALUE, Long.MAX_VALUE);
    Sketches sketches = Compactions.follow(conf, table, version, stored);
    Changes changes =
        new Changes(sketches, listed, files -> FileStamps.withContent(conf, table, files));
    progress.accept("since " + earlier.location + ": " + changes);
    Update update = updateOf(changes.all);
    Optional<Step<Update.Result>> first = update.from(sketches, changes, frame);
    if (first.isEmpty()) {
      progress.accept("reading the whole input, since the stored sketches tell too little of it");
    }
    return first.orElseGet(() -> update.whole(frame));
  }
}
