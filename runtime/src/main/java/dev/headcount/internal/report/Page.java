package dev.headcount.internal.report;

import static java.util.stream.Collectors.joining;

import dev.headcount.internal.draw.Html;
import dev.headcount.internal.verify.VerificationResult;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The frame and the style of a page, which makes no request and has no script. */
final class Page {
  static final String FILE = "index.html";

  private static final String STYLE =
      """
      body{font:15px/1.5 system-ui,sans-serif;color:#1f2328;background:#fff;max-width:1232px;margin:2em auto;padding:0 1em;overflow-wrap:break-word}
      h1{margin:.1em 0 .6em}h2{margin-top:1.8em;border-bottom:1px solid #d1d9e0}h3{margin:1.6em 0 .4em}p{max-width:56em}
      a,summary{color:#0b5cad}summary{cursor:pointer}details{margin:.3em 0}small{color:#59636e;font-size:inherit}
      table{border-collapse:collapse}td,th{text-align:left;vertical-align:top;padding:.3em 1.6em .3em 0;border-bottom:1px solid #e6eaf0}
      td:last-child,th:last-child{padding-right:0}td i{display:inline-block;width:.7em;height:.7em;margin-right:.4em;border-radius:2px}
      td span{white-space:nowrap}.models td{border:0;padding-block:.1em}.models tr:has(td:first-child a) td{border-top:1px solid #e6eaf0;padding-top:.3em}
      pre{font:12.5px/1.45 ui-monospace,SFMono-Regular,Menlo,Consolas,'Liberation Mono',monospace;
      background:#f3f5f8;padding:.9em;margin:.4em 0;border-radius:6px;white-space:pre-wrap;overflow-wrap:anywhere;text-indent:6ch hanging each-line}
      .HOLDS{color:#17703a}.VIOLATED{color:#b3261e}.UNKNOWN{color:#8a5a00}
      .beside{display:flex;flex-wrap:wrap;gap:0 16px;align-items:flex-start}.beside>pre{flex:1 1 auto;min-width:0}.beside>div{flex:1 1 640px;max-width:max-content}
      .figures{display:flex;flex-wrap:wrap;gap:12px;align-items:stretch}
      figure{box-sizing:border-box;width:fit-content;max-width:100%;margin:.4em 0;border:1px solid #d1d9e0;border-radius:6px}
      .figures figure,.padded{margin:0;padding:8px 12px}figcaption{font-weight:600;margin-bottom:.4em}
      svg{display:block;max-width:100%;height:auto;margin:auto}
      """;

  private static final String START =
      "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n";
  private static final Pattern MARK =
      Pattern.compile(Pattern.quote(START) + "<meta name=\"headcount\" content=\"([^\"]*)\">\n");

  private Page() {}

  /** The mark is for programs. It must be printable ASCII, with nothing to escape. */
  static String of(String title, String mark, Object... body) {
    return START
        + "<meta name=\"headcount\" content=\""
        + mark
        + "\">\n"
        + Html.all(
                new Html(
                    "<meta name=\"viewport\" content=\"width=device-width\"><link rel=\"icon\""
                        + " href=\"data:,\">"),
                Html.element("title", title),
                Html.element("style", new Html(STYLE)),
                new Html("</head>"),
                Html.element("body", body))
            .markup()
        + "</html>\n";
  }

  /** The mark of a page, unless the file is gone or is no such page. */
  static Optional<String> markOf(Path file) throws IOException {
    if (!Files.isRegularFile(file) || !Files.isReadable(file)) {
      return Optional.empty();
    }
    try (BufferedReader lines = Files.newBufferedReader(file, StandardCharsets.ISO_8859_1)) {
      Matcher mark = MARK.matcher(lines.lines().limit(3).collect(joining("\n", "", "\n")));
      return mark.matches() ? Optional.of(mark.group(1)) : Optional.empty();
    } catch (NoSuchFileException e) {
      return Optional.empty();
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  static Html verdict(VerificationResult.Status status) {
    return Html.element("b class=\"" + status + "\"", status);
  }
}
