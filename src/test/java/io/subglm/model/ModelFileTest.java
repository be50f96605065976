package io.subglm.model;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.subglm.error.InputException;
import io.subglm.testing.Saved;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** model.json as a stored format. */
class ModelFileTest {
  private static Model read(String text) throws IOException {
    return Model.read(new ByteArrayInputStream(text.getBytes(UTF_8)), "m.json");
  }

  private static String changed(String pattern, String replacement) throws IOException {
    return Files.readString(Saved.VERSION_1).replaceFirst(pattern, replacement);
  }

  private static void assertDamaged(String text, String reason) {
    assertThatThrownBy(() -> read(text))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("m.json is damaged")
        .hasMessageContaining(reason);
  }

  @Test
  void versionOneLoads() throws IOException {
    Model model = Saved.model("version-1");
    assertThat(model.family()).isEqualTo("poisson");
    assertThat(model.rows().used()).isEqualTo(300);
    assertThat(model.levels().get("factor(k)")).containsExactly("1", "2", "10");
    assertThat(model.coefficient("x:ga").estimate()).isCloseTo(-0.20255887561872396, within(1e-16));
    assertThat(model.coefficient("twice").status()).isEqualTo(Coefficient.Status.ALIASED);
  }

  @Test
  void fieldsAndOptionsOfLaterReleasesAreIgnored() throws IOException {
    String text = changed("\"settings\" : \\{", "\"later\" : [ 1 ], $0 \"subglm.later\" : \"1\",");
    assertThat(text).contains("later");
    assertThat(read(text).coefficients()).hasSize(10);
  }

  @Test
  void aNewerVersionIsRefusedWhateverItHolds() {
    assertThatThrownBy(() -> read("{\"format_version\": 3}"))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("format version 3", "use a newer subglm");
  }

  @Test
  void everyTruncationIsRefused() throws IOException {
    String text = Files.readString(Saved.VERSION_1).strip();
    for (int length = 0; length < text.length(); length += 7) {
      assertDamaged(text.substring(0, length), "");
    }
  }

  @Test
  void otherFilesAreRefused() {
    for (String text :
        List.of(
            "[]",
            "{}",
            "null",
            "y,x\n1,2",
            "\0\0\0\0\1\2",
            "\0\0\0{\177\177\177\177",
            "[".repeat(5000))) {
      assertDamaged(text, "");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "\"format_version\" : 1 | $0.5 | not a whole number",
        "\"estimate\" : [^,]* | \"estimate\" : null | (Intercept) is not a number",
        "\"estimate\" : [^,]* | \"estimate\" : \"1\" | 'estimate' has the wrong type",
        "\"estimate\" : | $0 1, $0 | Duplicate field",
        "\"covariance\" : \\[ \\[ | $0 1, | 'covariance'",
        "\"covariance\" : \\[ \\[[^,]* | \"covariance\" : [ [ null | 'covariance'",
        "\"B\", \"a\" | \"a\", \"B\" | not those of its formula and levels",
        "\"g\" : \\[ | \"h\" : [ | the levels of g",
        "\"x\" : \"number\", | '' | the type of x",
        "\"link\" : \"log\" | \"link\" : \"lag\" | 'lag'",
        "count ~ x | count ~ | ''",
      })
  void damageIsNamed(String pattern, String replacement, String reason) throws IOException {
    assertDamaged(changed(pattern, replacement), reason);
  }
}
