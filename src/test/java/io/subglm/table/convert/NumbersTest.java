package io.subglm.table.convert;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Both number paths against {@link Double#parseDouble}, bit for bit. */
class NumbersTest {
  private final NumberParser parser = new NumberParser();

  @Property(tries = 200, seed = "20220101")
  void equalsTheJdksParser(@ForAll long seed) {
    Random random = new Random(seed);
    for (int i = 0; i < 500; i++) {
      int longest = random.nextBoolean() ? 9 : 25;
      String text =
          (random.nextBoolean() ? "-" : "")
              + digits(random, 1 + random.nextInt(random.nextBoolean() ? 2 : longest));
      text += random.nextInt(4) == 0 ? "" : "." + digits(random, random.nextInt(longest));
      text += random.nextInt(5) == 0 ? "e" + (random.nextInt(600) - 330) : "";
      long expected = Double.doubleToRawLongBits(Double.parseDouble(text));

      assertThat(Double.doubleToRawLongBits(parser.parse(text, DecimalMark.POINT)))
          .as(text)
          .isEqualTo(expected);

      double fast = plain(text);
      if (!Double.isNaN(fast) || text.matches("-?\\d{1,7}(\\.\\d{0,8})?")) {
        assertThat(Double.doubleToRawLongBits(fast)).as(text).isEqualTo(expected);
      }
    }
  }

  @Property(tries = 100, seed = "20220101")
  void roundsRightlyNextToATie(@ForAll long seed) {
    Random random = new Random(seed);
    int taken = 0;
    for (int i = 0; i < 200; i++) {
      double below = Math.scalb(1 + random.nextDouble(), random.nextInt(70) - 12);
      BigDecimal tie = new BigDecimal(below).add(new BigDecimal(Math.ulp(below) / 2));
      String text = tie.round(new MathContext(17 + i % 2)).toPlainString();
      if (!Double.isNaN(plain(text))) {
        assertThat(plain(text)).as(text).isEqualTo(Double.parseDouble(text));
        taken++;
      }
    }
    assertThat(taken).isGreaterThan(100);
  }

  @Property(tries = 50, seed = "20220101")
  void takesOnlyShortWholeNumbersAsWhole(@ForAll long seed) {
    Random random = new Random(seed);
    for (int i = 0; i < 500; i++) {
      StringBuilder text = new StringBuilder(digits(random, random.nextInt(20)));
      if (random.nextBoolean()) {
        text.insert(random.nextInt(text.length() + 1), (char) random.nextInt(300));
      }
      byte[] bytes = text.toString().getBytes(UTF_8);
      long found =
          PlainDecimals.parseWhole(ByteWords.padded((text + "7").getBytes(UTF_8)), 0, bytes.length);
      if (text.toString().matches("\\d{1,8}")) {
        assertThat(found).as("%s", text).isEqualTo(Long.parseLong(text.toString()));
      } else {
        assertThat(found).as("%s", text).isNegative();
      }
    }
  }

  private static double plain(String text) {
    return PlainDecimals.parse(
        ByteWords.padded((text + "7").getBytes(UTF_8)), 0, text.length(), '.');
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "1,234,567.5|POINT|1234567.5",
        "12,34,567|POINT|1234567",
        "1'234.5|POINT|1234.5",
        "-1.234,5e1|COMMA|-12345",
        "1 234|UNKNOWN|1234",
        "1.2345|UNKNOWN|1.2345",
        "1.234|UNKNOWN|NaN",
        "1,234|PROBABLY_POINT|NaN",
        "0,123|POINT|NaN",
        "1,23|POINT|NaN",
        "1234,567|POINT|NaN",
        "1.5|COMMA|NaN",
        "1f|POINT|NaN",
        "1e|POINT|NaN",
        "-|POINT|NaN",
        ".|POINT|NaN"
      })
  void acceptsOnlyWellFormedGroups(String text, DecimalMark mark, Double expected) {
    assertThat(Double.valueOf(parser.parse(text, mark))).isEqualTo(expected);
  }

  private static String digits(Random random, int count) {
    StringBuilder digits = new StringBuilder();
    int style = random.nextInt(8);
    for (int i = 0; i < count; i++) {
      digits.append(style == 0 ? 0 : style == 1 ? 9 : random.nextInt(10));
    }
    return digits.toString();
  }
}
