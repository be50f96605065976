package io.subglm.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.subglm.design.frame.GroupColumn;
import io.subglm.fit.many.ManyResult;
import io.subglm.fit.many.Member;
import io.subglm.fit.round.FitResult;
import io.subglm.model.Model;
import io.subglm.model.ModelSet;
import io.subglm.model.Provenance;
import io.subglm.model.SetAssembler;
import io.subglm.report.layout.Escape;
import io.subglm.report.layout.Figures;
import io.subglm.step.TwoCores;
import io.subglm.table.ColumnType;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.StringJoiner;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** The files of a result that has many models: a folder for each, and the tables of all. */
public final class SetFiles {
  private static final String MODELS = "models.csv";

  private final Map<String, byte[]> files = new ConcurrentSkipListMap<>();
  private final Map<String, Member> members = new LinkedHashMap<>();

  /** Lays the result out. */
  public SetFiles(ManyResult result, Provenance provenance) throws IOException {
    Queue<Runnable> folders = new ConcurrentLinkedQueue<>();
    StringBuilder coefficients = new StringBuilder();
    Set<String> reserved = new HashSet<>(namesOf(true));
    reserved.add(Model.FILE_NAME);
    SetAssembler.assemble(
        result,
        provenance,
        reserved,
        new SetAssembler.Receiver() {
          @Override
          public void model(Member member, String folder, Model model, FitResult fit) {
            members.put(folder, member);
            folders.add(() -> addFolder(folder, model, fit));
            CoefficientsCsv.appendRows(coefficients, model, keyOf(result.by, member.group) + ",");
          }

          @Override
          public void list(String prefix, ModelSet set) throws IOException {
            addList(prefix, set, coefficients.toString());
            coefficients.setLength(0);
          }
        });
    TwoCores.run(folders);
  }

  /** The files beside the folders. --overwrite replaces these and no others. */
  public static Set<String> namesOf(boolean byGroup) {
    return byGroup
        ? Set.of(ModelSet.FILE_NAME, MODELS, ResultFiles.COEFFICIENTS)
        : Set.of(ModelSet.FILE_NAME, MODELS);
  }

  /** Each file's path and content. */
  public Map<String, byte[]> files() {
    return Collections.unmodifiableMap(files);
  }

  /** The fitted models by the paths of their folders. */
  public Map<String, Member> members() {
    return Collections.unmodifiableMap(members);
  }

  private void addList(String prefix, ModelSet set, String coefficients) throws IOException {
    if (set.by().isPresent()) {
      String header = headed(set.by().get().column.name(), CoefficientsCsv.HEADER);
      files.put(prefix + ResultFiles.COEFFICIENTS, (header + coefficients).getBytes(UTF_8));
    }
    files.put(prefix + MODELS, modelsCsv(set).getBytes(UTF_8));
    ByteArrayOutputStream json = new ByteArrayOutputStream();
    set.write(json);
    files.put(prefix + ModelSet.FILE_NAME, json.toByteArray());
  }

  private void addFolder(String folder, Model model, FitResult fit) {
    try {
      ResultFiles.of(model, fit)
          .forEach((file, content) -> files.put(folder + "/" + file, content));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A negative number stays a number, and other text stays text. */
  private static String keyOf(@Nullable GroupColumn by, String name) {
    return by != null && by.column.type() == ColumnType.NUMBER ? name : Escape.spreadsheet(name);
  }

  /** A header with a first column, whose name is kept apart from the others'. */
  private static String headed(String first, String others) {
    boolean taken = Arrays.asList(others.strip().split(",", -1)).contains(first);
    return Escape.spreadsheet(taken ? "by." + first : first) + "," + others;
  }

  private static String modelsCsv(ModelSet set) {
    GroupColumn by = set.by().orElse(null);
    StringBuilder text =
        new StringBuilder(
            headed(
                by == null ? "name" : by.column.name(),
                (by == null ? "rank,delta_aic," : "")
                    + "aic,bic,deviance,coefficients,rows_used,converged,folder,formula\n"));
    int rank = 0;
    for (ModelSet.Entry entry : set.entries()) {
      StringJoiner line = new StringJoiner(",", "", "\n").add(keyOf(by, entry.name));
      if (by == null) {
        line.add(entry.folder.isEmpty() ? "" : Integer.toString(++rank));
        line.add(Figures.exact(entry.aic - set.entries().get(0).aic));
      }
      DoubleStream.of(entry.aic, entry.bic, entry.deviance, entry.coefficients, entry.rowsUsed)
          .forEach(figure -> line.add(Figures.exact(figure)));
      text.append(
          line.add(entry.converged ? "TRUE" : "FALSE")
              .add(entry.folder)
              .add(Escape.spreadsheet(entry.formula)));
    }
    return text.toString();
  }

  /** The printed table. */
  public static String tableOf(ModelSet set) {
    boolean ranked = set.by().isEmpty();
    ModelSet.Entry first = set.entries().get(0);
    List<List<String>> cells = new ArrayList<>();
    cells.add(
        List.of("", "Rows", "Coefficients", "Deviance", "AIC", ranked ? "Above best" : "", ""));
    for (ModelSet.Entry entry : set.entries()) {
      boolean fitted = !entry.folder.isEmpty();
      cells.add(
          List.of(
              SummaryTable.printable(entry.name),
              fitted ? Figures.count((long) entry.rowsUsed) : "NA",
              fitted ? Figures.count((long) entry.coefficients) : "NA",
              Figures.significant(entry.deviance, 7),
              tenths(entry.aic),
              ranked ? tenths(entry.aic - first.aic) : "",
              !fitted ? "NOT FITTED" : entry.converged ? "" : "NOT CONVERGED"));
    }
    String title =
        set.by()
            .map(by -> "One model for each " + by.column.name() + ": " + first.formula)
            .orElse(
                (Double.isNaN(first.aic)
                        ? "Models by deviance, since the family has no AIC"
                        : "Models by AIC")
                    + set.eachBy()
                        .map(by -> ", summed over one fit for each " + by + ":")
                        .orElse(":"));
    StringBuilder text = new StringBuilder(SummaryTable.printable(title)).append("\n\n");
    SummaryTable.appendAligned(text, cells);
    return text.toString();
  }

  private static String tenths(double value) {
    return Double.isNaN(value) ? "NA" : String.format(Locale.ROOT, "%.1f", value);
  }
}
