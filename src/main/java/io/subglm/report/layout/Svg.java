package io.subglm.report.layout;

/** A drawing that stands alone as a file or inside a page. Pixels count from the top left. */
public final class Svg {
  /** Dark text and axes. */
  public static final String INK = "#333";

  /** Grid lines. */
  public static final String FAINT = "#e3e3e3";

  /** Okabe and Ito's colours, which the colour-blind can tell apart. */
  private static final String[] COLOURS = {
    "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"
  };

  private final StringBuilder text = new StringBuilder();
  private final double totalWidth;
  private final String description;
  private double totalHeight;

  /** {@code title} is what a screen reader says. */
  public Svg(double width, double height, String title) {
    totalWidth = width;
    totalHeight = height;
    description = title;
  }

  /** Adds room at the bottom, and returns the middle of it. */
  double extend(double pixels) {
    totalHeight += pixels;
    return totalHeight - pixels / 2;
  }

  /** Fills the shape that the points enclose. */
  public Svg polygon(double[] xs, double[] ys, String colour) {
    return open("polygon").points(xs, ys).set("fill", colour).close();
  }

  private Svg points(double[] xs, double[] ys) {
    text.append(" points=\"");
    for (int i = 0; i < xs.length; i++) {
      number(xs[i]).append(',');
      number(ys[i]).append(' ');
    }
    text.append('"');
    return this;
  }

  /** The colour of a plot's first, second, ... series. */
  public static String colour(int series) {
    return COLOURS[series % COLOURS.length];
  }

  public Svg line(double x1, double y1, double x2, double y2, String colour, double width) {
    open("line").set("x1", x1).set("y1", y1).set("x2", x2).set("y2", y2);
    return set("stroke", colour).set("stroke-width", width).close();
  }

  public Svg polyline(double[] xs, double[] ys, String colour, boolean dashed) {
    open("polyline").points(xs, ys).set("fill", "none").set("stroke-width", 1.5);
    text.append(dashed ? " stroke-dasharray=\"5 4\"" : "");
    return set("stroke", colour).close();
  }

  public Svg rectangle(double x, double y, double width, double height, String colour) {
    open("rect").set("x", x).set("y", y).set("width", width).set("height", height);
    return set("fill", colour).close();
  }

  public Svg circle(double x, double y, double radius, String colour) {
    return open("circle").set("cx", x).set("cy", y).set("r", radius).set("fill", colour).close();
  }

  /** {@code y} is the middle of the letters; {@code anchor} is start, middle or end. */
  public Svg text(double x, double y, String anchor, String words) {
    return open("text").set("x", x).set("y", y + 4).set("text-anchor", anchor).endText(words);
  }

  /** Text that reads upwards; {@code x} is the middle of the letters. */
  public Svg verticalText(double x, double y, String anchor, String words) {
    open("text").set("transform", "rotate(-90)").set("x", -y).set("y", x + 4);
    return set("text-anchor", anchor).endText(words);
  }

  /** Places another drawing with its top left corner at the point. */
  Svg nest(double x, double y, Svg inner) {
    open("g").text.append(" transform=\"translate(");
    number(x).append(' ');
    number(y).append(")\">\n").append(inner).append("</g>\n");
    return this;
  }

  /** The finished element. */
  @Override
  public String toString() {
    Svg head = new Svg(totalWidth, totalHeight, description);
    head.text.append("<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\" viewBox=\"0 0 ");
    head.number(totalWidth).append(' ');
    head.number(totalHeight).append('"');
    head.set("width", totalWidth).set("height", totalHeight).set("aria-label", description);
    head.text.append(" font-family=\"sans-serif\" font-size=\"12\">\n");
    return head.rectangle(0, 0, totalWidth, totalHeight, "#fff").text.append(text) + "</svg>\n";
  }

  private Svg open(String element) {
    text.append('<').append(element);
    return this;
  }

  private Svg close() {
    text.append("/>\n");
    return this;
  }

  private Svg endText(String words) {
    set("fill", INK).text.append('>').append(Escape.markup(words)).append("</text>\n");
    return this;
  }

  private Svg set(String attribute, String value) {
    text.append(' ').append(attribute).append("=\"").append(Escape.markup(value)).append('"');
    return this;
  }

  private Svg set(String attribute, double value) {
    text.append(' ').append(attribute).append("=\"");
    number(value).append('"');
    return this;
  }

  /** To a tenth of a pixel. */
  private StringBuilder number(double value) {
    long tenths = Math.round(Math.abs(value) * 10);
    text.append(value < 0 ? "-" : "").append(tenths / 10);
    return tenths % 10 == 0 ? text : text.append('.').append(tenths % 10);
  }
}
