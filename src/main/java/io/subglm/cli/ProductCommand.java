package io.subglm.cli;

import io.subglm.engine.workdir.ProductFolder;
import io.subglm.settings.Option;
import java.io.IOException;
import java.util.List;

/** {@code subglm product}. */
final class ProductCommand implements Command {
  @Override
  public String name() {
    return "product";
  }

  @Override
  public String purpose() {
    return "Multiply a frequency and a severity into one model, such as a pure premium.";
  }

  @Override
  public String example() {
    return "--model frequency/ --model severity/ --response amount --output premium/";
  }

  @Override
  public List<Option> options() {
    return List.of(
        Option.MODEL, Option.RESPONSE, Option.SCALE, Option.OUTPUT, Option.OVERWRITE, Option.JSON);
  }

  @Override
  public boolean repeats(Option option) {
    return option == Option.MODEL;
  }

  @Override
  public ExitCode run(Invocation invocation) throws IOException {
    return invocation.show(
        ProductFolder.write(invocation.conf, invocation.settings, invocation::progress));
  }
}
