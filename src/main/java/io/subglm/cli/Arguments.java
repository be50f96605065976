package io.subglm.cli;

import io.subglm.error.InputException;
import io.subglm.settings.Option;
import io.subglm.settings.Settings;
import io.subglm.settings.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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
      parsed =
          new CommandLine(specOf(command, optionsOf(command)))
              .parseArgs(own.subList(1, own.size()).toArray(new String[0]));
    } catch (UnmatchedArgumentException e) {
      String word = e.getUnmatched().get(0);
      String hint =
          word.startsWith("-")
              ? hintFor(word.split("=", -1)[0], optionsOf(command))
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

  private static String hintFor(String flag, List<Option> options) {
    List<String> flags = options.stream().map(Option::flag).collect(Collectors.toList());
    return ForeignFlags.adviceFor(flag, options)
        .or(() -> Words.nearest(flag, flags).map(near -> "did you mean " + near + "?"))
        .map(hint -> "; " + hint)
        .orElse("");
  }

  /** An option stands under the first heading that has it. */
  static String helpOf(Command command) {
    Map<String, List<Option>> headings = new LinkedHashMap<>(command.headings());
    headings.put(headings.isEmpty() ? "Options" : "Other options", optionsOf(command));
    StringBuilder help =
        new StringBuilder(
            "Usage: subglm " + command.name() + " [OPTIONS]\n" + command.purpose() + "\n");
    List<Option> left = optionsOf(command);
    headings.forEach(
        (heading, options) -> {
          List<Option> shown = options.stream().filter(left::contains).collect(Collectors.toList());
          left.removeAll(shown);
          help.append("\n" + heading + ":\n")
              .append(
                  new CommandLine.Help(
                          specOf(command, shown),
                          CommandLine.Help.defaultColorScheme(CommandLine.Help.Ansi.OFF))
                      .optionList());
        });
    return help
        + "\nHadoop's -D, -conf, -fs and -libjars work too, and every --name is also a key subglm.name.\n"
        + "\nExample:\n  subglm "
        + command.name()
        + " "
        + command.example()
        + "\n";
  }

  private static List<Option> optionsOf(Command command) {
    return Command.join(List.of(command.options(), List.of(Option.QUIET, Option.VERBOSE)));
  }

  private static CommandSpec specOf(Command command, List<Option> options) {
    CommandSpec spec = CommandSpec.create().name("subglm " + command.name());
    spec.parser().expandAtFiles(false).trimQuotes(false);
    spec.interpolateVariables(false);
    spec.usageMessage().sortOptions(false).width(100).longOptionsMaxWidth(24);
    for (Option option : options) {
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
    return spec;
  }
}
