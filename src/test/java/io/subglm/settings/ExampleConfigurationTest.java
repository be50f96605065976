package io.subglm.settings;

import static org.assertj.core.api.Assertions.assertThat;

import io.subglm.fit.problem.FitOptions;
import io.subglm.fit.problem.Method;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;

/** conf/subglm-example.xml. */
class ExampleConfigurationTest {
  private static final Path FILE = Path.of("conf/subglm-example.xml");

  private static Configuration parse(String xml) {
    Configuration conf = new Configuration(false);
    conf.addResource(new ByteArrayInputStream(xml.getBytes(StandardCharsets.UTF_8)));
    return conf;
  }

  @Test
  void showsEveryOptionAndNoOtherKeyOfOurs() throws IOException {
    Configuration uncommented =
        parse(Files.readString(FILE).replaceAll("<!-- (<property>.*</property>) -->", "$1"));

    assertThat(uncommented)
        .extracting(Map.Entry::getKey)
        .filteredOn(key -> key.startsWith("subglm."))
        .as("each option needs an entry in %s", FILE)
        .containsExactlyInAnyOrder(
            Arrays.stream(Option.values()).map(Option::key).toArray(String[]::new));
  }

  @Test
  void isAValidFitAsItStands() throws IOException {
    Settings settings = Settings.fromKeys(parse(Files.readString(FILE))::get);

    assertThat(new FitOptions(settings).method).isEqualTo(Method.ANCHORED);
    assertThat(settings.asMap()).containsKeys(Option.INPUT, Option.OUTPUT, Option.FORMULA);
  }
}
