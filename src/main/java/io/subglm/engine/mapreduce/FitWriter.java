package io.subglm.engine.mapreduce;

import io.subglm.engine.job.NamedFilesOutputFormat;
import io.subglm.fit.many.ManyResult;
import io.subglm.fit.round.FitResult;
import io.subglm.fit.update.SketchFile;
import io.subglm.fit.update.Update;
import io.subglm.io.Table;
import io.subglm.model.Model;
import io.subglm.model.ModelAssembler;
import io.subglm.model.Provenance;
import io.subglm.report.ResultFiles;
import io.subglm.report.SetFiles;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.step.Metered;
import java.io.IOException;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.Map;

/** Writes a fit's result folder. */
final class FitWriter implements ResultWriter {
  private static final long serialVersionUID = 1L;

  private final Provenance provenance;
  private final boolean keepsSample;

  FitWriter(Table table, Settings settings) {
    keepsSample = settings.isOn(Option.KEEP_SAMPLE);
    provenance = new Provenance(table.settledOptions(), table.warnings());
    table
        .snapshots()
        .values()
        .forEach(
            snapshot -> provenance.addSnapshot(snapshot.format, snapshot.version, snapshot.root));
    table
        .files()
        .forEach(file -> provenance.addFile(file.path(), file.length(), file.modificationTime()));
  }

  @Override
  public void noteReads(Metered.Result<?> cost) {
    // An update's scans do not meet all of the table's rows.
    provenance.setReads(
        cost.value instanceof Update.Result
            ? (double) cost.converted / (double) ((Update.Result) cost.value).fit.tally.read()
            : cost.reads);
  }

  @Override
  public Map<String, Serializable> filesOf(Object outcome) throws IOException {
    if (outcome instanceof ManyResult) {
      return filesOfMany((ManyResult) outcome);
    }
    Update.Result update = outcome instanceof Update.Result ? (Update.Result) outcome : null;
    FitResult result = update != null ? update.fit : (FitResult) outcome;

    Model model = ModelAssembler.assemble(result, provenance);
    Map<String, Serializable> files = new LinkedHashMap<>(ResultFiles.besideModel(model, result));
    files.put(Model.FILE_NAME, (NamedFilesOutputFormat.Streamed) model::write);
    if (update != null) {
      files.put(SketchFile.NAME, SketchFile.toBytes(update.sketches, model.deviance()));
    }
    if (keepsSample) {
      files.put(SampleJob.PLAN.name, SampleJob.Plan.of(result));
    }
    return files;
  }

  private Map<String, Serializable> filesOfMany(ManyResult result) throws IOException {
    SetFiles set = new SetFiles(result, provenance);
    Map<String, Serializable> files = new LinkedHashMap<>(set.files());
    if (keepsSample) {
      files.put(SampleJob.PLAN.name, SampleJob.Plan.of(result, set.members()));
    }
    return files;
  }
}
