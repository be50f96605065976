package io.subglm.cli;

import io.subglm.error.InputException;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.settings.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** A command line, taken apart into Hadoop's generic options, the command and its flags. */
final class Arguments {
  private static final Set<String> GENERIC =
      Set.of("-D", "-conf", "-fs", "-jt", "-libjars", "-files", "-archives", "-tokenCacheFile");

  final List<String> generic = new ArrayList<>();

  /** The command's name, then its flags. */
  final List<String> own = new ArrayList<>();

  Arguments(String[] words) {
    Set<String> takeValues =
        Arrays.stream(Option.values())
            .filter(option -> !option.isSwitch())
            .map(Option::flag)
            .collect(Collectors.toSet());
    for (int i = 0; i < words.length; i++) {
      String word = words[i];
      List<String> target = GENERIC.contains(word) || word.startsWith("-D") ? generic : own;
      target.add(word);
      if (i + 1 < words.length && (GENERIC.contains(word) || takeValues.contains(word))) {
        target.add(words[++i]);
      } else if (GENERIC.contains(word)) {
        throw new InputException(word + " needs a value");
      }
    }
  }

  boolean asksForHelp() {
    return own.contains("--help") || own.contains("-h");
  }

  /** The flags that follow the command's name. */
  Settings flagsOf(Command command) {
    CommandLine.ParseResult parsed;
    try {
      parsed = parserOf(command).parseArgs(own.subList(1, own.size()).toArray(new String[0]));
    } catch (UnmatchedArgumentException e) {
      String word = e.getUnmatched().get(0);
      String hint =
          word.startsWith("-")
              ? Words.nearest(
                      word,
                      optionsOf(command).stream().map(Option::flag).collect(Collectors.toList()))
                  .map(flag -> "; did you mean " + flag + "?")
                  .orElse("")
              : "; a formula or a glob needs quotes";
      throw new InputException(command.name() + " does not take '" + word + "'" + hint, e);
    } catch (ParameterException e) {
      throw new InputException(String.valueOf(e.getMessage()), e);
    }
    Settings settings = Settings.empty();
    for (Option option : optionsOf(command)) {
      OptionSpec given = parsed.matchedOption(option.flag());
      if (given != null && command.repeats(option)) {
        for (String item : given.originalStringValues()) {
          settings = settings.withItem(option, item);
        }
      } else if (given != null) {
        settings = settings.with(option, given.<Object>getValue());
      }
    }
    return settings;
  }

  static String helpOf(Command command) {
    return parserOf(command).getUsageMessage(CommandLine.Help.Ansi.OFF);
  }

  private static List<Option> optionsOf(Command command) {
    return Command.join(List.of(command.options(), List.of(Option.QUIET, Option.VERBOSE)));
  }

  private static CommandLine parserOf(Command command) {
    CommandSpec spec = CommandSpec.create().name("subglm " + command.name());
    spec.parser().expandAtFiles(false).trimQuotes(false);
    spec.interpolateVariables(false);
    spec.usageMessage()
        .description(command.purpose().replace("%", "%%"), "")
        .abbreviateSynopsis(true)
        .sortOptions(false)
        .width(100)
        .longOptionsMaxWidth(24)
        .footer(
            "",
            "Hadoop's -D, -conf, -fs and -libjars work too, and every --name is also a key subglm.name.",
            "",
            "Example:",
            "  subglm " + command.name() + " " + command.example().replace("%", "%%"));
    for (Option option : optionsOf(command)) {
      OptionSpec.Builder builder =
          OptionSpec.builder(option.flag()).description(option.description().replace("%", "%%"));
      spec.addOption(
          (option.isSwitch()
                  ? builder.type(boolean.class)
                  : builder
                      .type(command.repeats(option) ? String[].class : String.class)
                      .paramLabel(option.label()))
              .build());
    }
    return new CommandLine(spec);
  }
}
