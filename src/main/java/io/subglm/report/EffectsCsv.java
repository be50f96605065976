package io.subglm.report;

import io.subglm.design.frame.LevelKeys;
import io.subglm.error.InputException;
import io.subglm.fit.keyed.AbsorbedEffects;
import io.subglm.fit.round.KeyedFindings;
import io.subglm.fit.round.RandomEffects;
import io.subglm.model.Model;
import io.subglm.report.layout.Escape;
import io.subglm.report.layout.Figures;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * effects.csv: a line for each absorbed or random level. A prediction reads the effect and what
 * follows it.
 */
public final class EffectsCsv {
  public static final String FILE_NAME = "effects.csv";

  private static final String HEADER = "factor,level,effect,key";

  private EffectsCsv() {}

  static byte[] of(KeyedFindings groups) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    List<int[]> partitions = groups.effects.partitions;
    String header =
        HEADER
            + IntStream.rangeClosed(1, partitions.size())
                .mapToObj(k -> ",part" + k)
                .collect(Collectors.joining());
    boolean anyRandom = !groups.random.isEmpty();
    out.writeBytes(
        (header + (anyRandom ? ",credibility,std_error\n" : "\n"))
            .getBytes(StandardCharsets.UTF_8));
    int number = 0;
    for (Map.Entry<String, Long> factor : groups.absorbed.entrySet()) {
      for (long end = number + factor.getValue(); number < end; number++) {
        out.writeBytes(lineOf(groups, factor.getKey(), "^", number, anyRandom ? ",," : ""));
      }
    }
    for (RandomEffects factor : groups.random) {
      for (int level = 0; level < factor.effects.length; level++) {
        out.writeBytes(
            lineOf(
                groups,
                factor.name,
                ":",
                number++,
                ","
                    + Figures.exact(factor.credibility[level])
                    + ","
                    + Figures.exact(factor.errors[level])));
      }
    }
    return out.toByteArray();
  }

  private static byte[] lineOf(
      KeyedFindings groups, String factor, String joiner, int number, String rest) {
    byte[] label = groups.labels.get(number);
    String level = LevelKeys.textOf(label, joiner);
    String line =
        Escape.spreadsheet(factor)
            + ","
            + (LevelKeys.isNumber(label) ? level : Escape.spreadsheet(level))
            + ","
            + groups.effects.value(number)
            + ",k"
            + Long.toHexString(groups.effects.key(number))
            + partsOf(number, groups.effects.partitions)
            + rest
            + "\n";
    return line.getBytes(StandardCharsets.UTF_8);
  }

  private static String partsOf(int level, List<int[]> partitions) {
    return partitions.isEmpty()
        ? ""
        : partitions.stream().map(parts -> "," + parts[level]).collect(Collectors.joining());
  }

  /**
   * The model with the effects that the stream holds, which is closed. {@code source} names it, and
   * {@code levels} gets each effect's level as it is written.
   */
  public static Model attach(Model model, InputStream in, String source, Consumer<String> levels)
      throws IOException {
    String damaged = source + " is damaged, or belongs to another model";
    AbsorbedEffects effects = new AbsorbedEffects();
    try (in) {
      CsvLines lines = new CsvLines(new InputStreamReader(in, StandardCharsets.UTF_8));
      String header = Objects.requireNonNullElse(lines.next(), "");
      List<IntStream.Builder> partitions =
          Stream.generate(IntStream::builder)
              .limit(header.split(",part", -1).length - 1L)
              .collect(Collectors.toList());
      for (String line = lines.next(); line != null; line = lines.next()) {
        int key = line.lastIndexOf(",k");
        int effect = line.lastIndexOf(',', key - 1);
        String[] rest = line.substring(key + 2).split(",", -1);
        for (int k = 0; k < partitions.size(); k++) {
          partitions.get(k).add(Integer.parseInt(rest[1 + k]));
        }
        effects.add(
            Long.parseUnsignedLong(rest[0], 16),
            Double.parseDouble(line.substring(effect + 1, key)));
        levels.accept(secondField(line.substring(0, effect)));
      }
      partitions.forEach(parts -> effects.partitions.add(parts.build().toArray()));
    } catch (NumberFormatException | IndexOutOfBoundsException e) {
      throw new InputException(damaged, e);
    }
    if (effects.checksum() != model.groups().effectsChecksum) {
      throw new InputException(damaged);
    }
    return model.with(effects);
  }

  /** The text of the last of two fields. */
  private static String secondField(String fields) {
    int at = 0;
    for (boolean quoted = false; quoted || fields.charAt(at) != ','; at++) {
      quoted ^= fields.charAt(at) == '"';
    }
    String field = fields.substring(at + 1);
    return field.startsWith("\"")
        ? field.substring(1, field.length() - 1).replace("\"\"", "\"")
        : field;
  }
}
