package io.subglm.cli;

import io.subglm.settings.Option;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** One of subglm's commands. Describing itself loads no Hadoop class, so that help is quick. */
interface Command {
  /** What the model is. */
  List<Option> MODEL_OPTIONS =
      List.of(
          Option.FORMULA,
          Option.FAMILY,
          Option.LINK,
          Option.VAR_POWER,
          Option.THETA,
          Option.ZERO_INFLATION,
          Option.HURDLE,
          Option.WEIGHTS,
          Option.SUBSET,
          Option.SE,
          Option.RIDGE,
          Option.INCREASING,
          Option.DECREASING);

  /** How it is estimated. */
  List<Option> SAMPLING_OPTIONS =
      List.of(
          Option.METHOD,
          Option.CRITERION,
          Option.PILOT_SIZE,
          Option.SAMPLE_SIZE,
          Option.BLOCKS,
          Option.SHRINKAGE,
          Option.CAP,
          Option.ALGORITHM,
          Option.TOLERANCE,
          Option.MAX_ROUNDS,
          Option.CHUNKS,
          Option.SEED);

  /** How the input is read. */
  List<Option> READING_OPTIONS =
      List.of(
          Option.INPUT_LIST,
          Option.TABLE,
          Option.AS_OF,
          Option.SEPARATOR,
          Option.COMMENT,
          Option.QUOTE,
          Option.ESCAPE,
          Option.DECIMAL,
          Option.ENCODING,
          Option.COLUMNS,
          Option.TEXT_COLUMNS,
          Option.NA,
          Option.NULL_IS_LEVEL,
          Option.BINARY_FLOATS,
          Option.TIME_UNITS,
          Option.MULTILINE,
          Option.MAX_BAD_ROWS,
          Option.SPLIT_SIZE);

  String name();

  /** One line, for the list of commands. */
  String purpose();

  /** The words after the command's name in a typical call. */
  String example();

  /** Its options, apart from --verbose, --quiet and --help. */
  List<Option> options();

  /** For a long help: options by heading. Those under none come last. */
  default Map<String, List<Option>> headings() {
    return Map.of();
  }

  /** Whether the flag may be given several times, each adding to a list. */
  default boolean repeats(Option option) {
    return option.isRepeatable();
  }

  ExitCode run(Invocation invocation) throws IOException;

  /** Several groups of options as one list. */
  static List<Option> join(List<List<Option>> groups) {
    return groups.stream().flatMap(List::stream).collect(Collectors.toList());
  }
}
