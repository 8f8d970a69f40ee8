package dev.headcount.internal.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.headcount.internal.draw.Html;
import dev.headcount.internal.verify.VerificationResult;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The page over all models of a folder, made from their own pages.
 *
 * <p>Processes share no lock. Each reads the pages again after it has written the index, and starts
 * over if one has changed. So the last to write has seen every page: one that came later would be
 * followed by another index.
 */
final class ModelIndex {
  private static final String MARK = "index-1";

  private ModelIndex() {}

  /**
   * It leaves alone a file of that name which it did not write. Threads take turns, to spare work.
   */
  static synchronized void update(Path root) throws IOException {
    Path index = root.resolve(Page.FILE);
    if (Files.exists(index)
        && Page.markOf(index).filter(mark -> mark.startsWith("index-")).isEmpty()) {
      return;
    }
    for (Map<String, String> written = null, found = marks(root);
        !found.equals(written);
        found = marks(root)) {
      ReportFolder.write(index, page(found));
      written = found;
    }
  }

  /** By the names of their folders. */
  private static Map<String, String> marks(Path root) throws IOException {
    Map<String, String> marks = new TreeMap<>();
    try (DirectoryStream<Path> folders = Files.newDirectoryStream(root)) {
      for (Path folder : folders) {
        Page.markOf(folder.resolve(Page.FILE))
            .ifPresent(mark -> marks.put(folder.getFileName().toString(), mark));
      }
    } catch (DirectoryIteratorException e) {
      throw e.getCause();
    }
    return marks;
  }

  private static String page(Map<String, String> marks) {
    Map<String, Summary> models = new LinkedHashMap<>();
    marks.forEach(
        (folder, mark) ->
            Summary.of(mark)
                .ifPresent(
                    summary ->
                        models.put(
                            URLEncoder.encode(folder, UTF_8).replace("+", "%20") + "/" + Page.FILE,
                            summary)));
    List<Summary.Entry> all =
        models.values().stream().flatMap(model -> model.properties().stream()).toList();
    long surprises = all.stream().filter(Summary.Entry::needsAttention).count();
    long unchecked = all.stream().filter(entry -> entry.status() == null).count();
    return Page.of(
        "Headcount",
        MARK,
        Html.element("h1", "Headcount"),
        Html.element(
            "p",
            models.size() + (models.size() == 1 ? " model, " : " models, "),
            all.size() + (all.size() == 1 ? " property: " : " properties: "),
            (all.size() - surprises - unchecked) + " as declared",
            surprises == 0
                ? ""
                : Html.all(
                    ", ", Html.element("b class=\"VIOLATED\"", surprises + " not as declared")),
            unchecked == 0 ? "" : ", " + unchecked + " not checked",
            ". Each model is shown as it was last checked."),
        Html.element(
            "div class=\"models\"",
            Html.table(
                List.of("Model", "Property", "Verdict"),
                models.entrySet().stream()
                    .sorted(
                        Comparator.comparing(
                            model ->
                                model.getValue().properties().stream()
                                    .noneMatch(Summary.Entry::needsAttention)))
                    .flatMap(model -> rows(model.getKey(), model.getValue())))));
  }

  private static Stream<List<Object>> rows(String page, Summary model) {
    return IntStream.range(0, model.properties().size())
        .mapToObj(
            i -> {
              Summary.Entry entry = model.properties().get(i);
              return List.of(
                  i == 0 ? Html.link(page, model.model()) : "",
                  entry.status() == null
                      ? entry.name()
                      : Html.link(page + "#" + ReportFolder.safeName(entry.name()), entry.name()),
                  verdict(entry));
            });
  }

  /**
   * A violation that the model declares is played down, and any verdict that it does not is pointed
   * out.
   */
  static Html verdict(Summary.Entry entry) {
    VerificationResult.Status status = entry.status();
    if (status == null) {
      return Html.element("small", "not checked");
    }
    if (status == VerificationResult.Status.VIOLATED && entry.isAsDeclared()) {
      return Html.element("small", Html.element("b", status), ", as declared");
    }
    return Html.all(
        Page.verdict(status),
        status == VerificationResult.Status.HOLDS && !entry.isAsDeclared()
            ? Html.element("b class=\"VIOLATED\"", ", but declared to fail")
            : "");
  }
}
