package io.subglm.model;

import com.fasterxml.jackson.core.JsonProcessingException;
import io.subglm.design.frame.GroupColumn;
import io.subglm.error.InputException;
import io.subglm.settings.Words;
import io.subglm.table.Column;
import io.subglm.table.ColumnType;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The list of a result's many models, as models.json holds it. Immutable. */
public final class ModelSet implements Result {
  /** The file's name in the parent folder. */
  public static final String FILE_NAME = "models.json";

  private static final int FORMAT_VERSION = 1;

  private final Object document;
  private final List<Entry> entries;
  private final List<String> warnings;
  private final @Nullable GroupColumn by;
  private final @Nullable String eachBy;

  /** One model. Its figures are NaN where it has none. */
  public static final class Entry {
    /** The model's name, or the group's value. */
    public final String name;

    /** Within the parent folder; empty where no fit was possible. */
    public final String folder;

    public final String formula;
    public final boolean converged;
    public final double rounds;
    public final double rowsUsed;

    /** Those that were estimated; under a penalty, those that are not zero. */
    public final double coefficients;

    public final double deviance;
    public final double aic;
    public final double bic;

    private Entry(Fields fields) {
      name = fields.text("name");
      folder = fields.text("folder");
      formula = fields.text("formula");
      converged = fields.flag("converged");
      rounds = fields.numberOrNaN("rounds");
      rowsUsed = fields.numberOrNaN("rows_used");
      coefficients = fields.numberOrNaN("coefficients");
      deviance = fields.numberOrNaN("deviance");
      aic = fields.numberOrNaN("aic");
      bic = fields.numberOrNaN("bic");
      if (!folder.isEmpty() && !FolderNames.isSafe(folder)) {
        throw new InputException("'" + folder + "' is not the name of a model's folder");
      }
    }
  }

  private ModelSet(Object document) {
    this.document = document;
    Fields fields = new Fields(document, "the top level");
    if (fields.count("format_version") != FORMAT_VERSION) {
      throw new InputException(
          "its format is not version " + FORMAT_VERSION + "; a newer subglm may read it");
    }
    entries =
        fields.objects("models").stream().map(Entry::new).collect(Collectors.toUnmodifiableList());
    warnings = fields.list("warnings", String.class);
    by =
        fields.names().contains("by")
            ? new GroupColumn(
                new Column(
                    fields.text("by"),
                    Words.parse(ColumnType.class, fields.text("by_type"), "'by_type'")))
            : null;
    eachBy = fields.names().contains("each_by") ? fields.text("each_by") : null;
    if (entries.stream().allMatch(entry -> entry.folder.isEmpty())) {
      throw new InputException("it lists no model");
    }
  }

  /**
   * {@code ofFormulas} says that the entries are those of --models, and not the groups of {@code
   * by}.
   */
  static ModelSet of(
      List<Map<String, Object>> models,
      boolean ofFormulas,
      @Nullable GroupColumn by,
      List<String> warnings) {
    Map<String, Object> document = new LinkedHashMap<>();
    document.put("format_version", FORMAT_VERSION);
    if (by != null && ofFormulas) {
      document.put("each_by", by.column.name());
    } else if (by != null) {
      document.put("by", by.column.name());
      document.put("by_type", Words.of(by.column.type()));
    }
    document.put(
        "converged",
        models.stream().allMatch(model -> Objects.equals(model.get("converged"), true)));
    document.put("warnings", warnings);
    document.put("models", models);
    return new ModelSet(document);
  }

  /** Reads a models.json and closes the stream. {@code source} is what a message calls it. */
  public static ModelSet read(InputStream in, String source) throws IOException {
    try {
      return new ModelSet(Json.read(in));
    } catch (JsonProcessingException | InputException | CharConversionException e) {
      throw new InputException(
          source
              + " is damaged, or not a list of subglm models: "
              + String.valueOf(e.getMessage()).lines().findFirst().orElse(""),
          e);
    }
  }

  /** The groups in the order of their values, or the --models from the best to the worst. */
  public List<Entry> entries() {
    return entries;
  }

  /** The entries that have a folder. */
  public List<Entry> fitted() {
    return entries.stream().filter(entry -> !entry.folder.isEmpty()).collect(Collectors.toList());
  }

  /** Nothing for --models. */
  public Optional<GroupColumn> by() {
    return Optional.ofNullable(by);
  }

  /**
   * For --models with --by, the column. Each entry's folder then holds a list of groups, and its
   * figures are their sums.
   */
  public Optional<String> eachBy() {
    return Optional.ofNullable(eachBy);
  }

  /** Whether every model has. */
  @Override
  public boolean converged() {
    return entries.stream().allMatch(entry -> entry.converged);
  }

  @Override
  public List<String> warnings() {
    return warnings;
  }

  /** The most that a model took. */
  @Override
  public int rounds() {
    return (int) fitted().stream().mapToDouble(entry -> entry.rounds).max().orElse(0);
  }

  @Override
  public void write(OutputStream out) throws IOException {
    Json.write(document, out);
  }
}
