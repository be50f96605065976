package io.subglm.cli;

import io.subglm.engine.mapreduce.Chain;
import io.subglm.model.Result;
import io.subglm.settings.Option;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** {@code subglm pilot}, {@code subsample} and {@code combine}: one job each, for schedulers. */
abstract class StageCommand implements Command {
  private final String name;
  private final String purpose;

  private StageCommand(String name, String purpose) {
    this.name = name;
    this.purpose = purpose;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public String purpose() {
    return purpose;
  }

  @Override
  public String example() {
    return "--output model/";
  }

  /** All take fit's options, so that a scheduler can give every step the same ones. */
  @Override
  public List<Option> options() {
    return FitCommand.OPTIONS;
  }

  /** Job 1. */
  static final class Pilot extends StageCommand {
    Pilot() {
      super("pilot", "Job 1 of a fit alone: draw and fit the pilot sample.");
    }

    @Override
    public String example() {
      return new FitCommand().example();
    }

    @Override
    public ExitCode run(Invocation invocation) throws IOException {
      Chain.pilot(invocation.conf, invocation.settings, invocation::progress);
      return invocation.showNext("subsample");
    }
  }

  /** Job 2. */
  static final class Subsample extends StageCommand {
    Subsample() {
      super("subsample", "Job 2 alone: draw the next round's sample and fit its blocks.");
    }

    @Override
    public ExitCode run(Invocation invocation) throws IOException {
      Chain.subsample(invocation.conf, invocation.settings, invocation::progress);
      return invocation.showNext("combine");
    }
  }

  /** Job 3. */
  static final class Combine extends StageCommand {
    Combine() {
      super("combine", "Job 3 alone: write the result, or plan a further round.");
    }

    @Override
    public ExitCode run(Invocation invocation) throws IOException {
      Optional<Result> model =
          Chain.combine(invocation.conf, invocation.settings, invocation::progress);
      return model.isPresent() ? invocation.show(model.get()) : invocation.showNext("subsample");
    }
  }
}
