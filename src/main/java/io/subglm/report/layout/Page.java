package io.subglm.report.layout;

import static io.subglm.report.layout.Escape.markup;

import java.util.List;

/** An HTML page with no script and nothing to fetch. It is also XML. Every text is escaped. */
public final class Page {
  private static final String STYLE =
      "body{font:15px/1.5 system-ui,sans-serif;color:#222;background:#fff;max-width:980px;margin:2em auto;padding:0 1em;overflow-wrap:anywhere}"
          + "h1{font:600 1.35em/1.35 ui-monospace,monospace;margin:0}"
          + "h2{font-size:1.15em;margin:1.8em 0 .5em;border-bottom:1px solid #ddd}"
          + "table{border-collapse:collapse;font-variant-numeric:tabular-nums}"
          + "th,td{padding:2px 12px;text-align:right}td{white-space:nowrap}"
          + "tbody th{text-align:left;font-weight:400;min-width:9em}"
          + "tbody tr:nth-child(odd){background:#f6f7f9}"
          + "thead th{white-space:nowrap}"
          + "svg{display:block}.wide{overflow-x:auto}"
          + "figure{display:inline-block;vertical-align:top;margin:0 4px 16px 0;width:480px;max-width:100%}"
          + "figure>svg{max-width:100%;height:auto}"
          + "figcaption,.note,summary{color:#555;font-size:.9em}"
          + ".warnings{background:#fff4e5;border-left:5px solid #d55e00;padding:.6em 1em;margin-top:1em}"
          + ".warnings h2{border:0;margin:0}.warnings ul{margin:.3em 0}"
          + "pre{background:#f6f7f9;padding:1em;white-space:pre-wrap}";

  private final StringBuilder html = new StringBuilder();

  public Page(String title) {
    html.append("<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"/>\n")
        .append(
            "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\"/>\n")
        .append("<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\"/>\n");
    element("title", "subglm: " + title);
    html.append("<style>").append(STYLE).append("</style></head><body>\n");
    element("h1", title);
  }

  public Page element(String tag, String text) {
    html.append('<')
        .append(tag)
        .append('>')
        .append(markup(text))
        .append("</")
        .append(tag)
        .append('>');
    return this;
  }

  public Page heading(String text) {
    return element("h2", text);
  }

  public Page note(String text) {
    html.append("<p class=\"note\">").append(markup(text)).append("</p>\n");
    return this;
  }

  public Page list(List<String> items) {
    return inside("<ul>", () -> items.forEach(item -> element("li", item)), "</ul>");
  }

  /** A box that catches the eye, unless there are no warnings. */
  public Page warnings(String title, List<String> warnings) {
    return warnings.isEmpty()
        ? this
        : inside("<div class=\"warnings\">", () -> heading(title).list(warnings), "</div>");
  }

  /** What {@code content} adds is shown after a click. */
  public Page details(String summary, Runnable content) {
    return inside("<details><summary>" + markup(summary) + "</summary>", content, "</details>");
  }

  /** The first row is the header, and each row's first cell is its label. */
  public Page table(List<List<String>> cells) {
    html.append("<div class=\"wide\"><table>");
    inside(
        "<thead><tr>", () -> cells.get(0).forEach(title -> element("th", title)), "</tr></thead>");
    return body(cells.subList(1, cells.size()));
  }

  /** A table without a header. */
  public Page facts(List<List<String>> rows) {
    html.append("<div class=\"wide\"><table>");
    return body(rows);
  }

  /** A plot, which shrinks on a narrow screen and has a neighbour on a wide one. */
  public Page figure(String svg, String caption) {
    return inside("<figure>" + svg, () -> element("figcaption", caption), "</figure>");
  }

  /** Drawings that would be unreadable if they shrank, and so scroll sideways. */
  public Page wide(String svg) {
    html.append("<div class=\"wide\">").append(svg).append("</div>\n");
    return this;
  }

  /** The finished page. */
  @Override
  public String toString() {
    return html + "</body></html>\n";
  }

  private Page body(List<List<String>> rows) {
    return inside("<tbody>\n", () -> rows.forEach(this::row), "</tbody></table></div>");
  }

  private void row(List<String> cells) {
    html.append("<tr>");
    for (int j = 0; j < cells.size(); j++) {
      element(j == 0 ? "th" : "td", cells.get(j));
    }
    html.append("</tr>\n");
  }

  private Page inside(String start, Runnable content, String end) {
    html.append(start);
    content.run();
    html.append(end).append('\n');
    return this;
  }
}
