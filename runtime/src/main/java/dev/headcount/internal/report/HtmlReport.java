package dev.headcount.internal.report;

import dev.headcount.internal.invariants.Invariants;
import dev.headcount.internal.spec.Property;
import dev.headcount.internal.system.CompiledModel;
import dev.headcount.internal.verify.Outcome;
import dev.headcount.internal.verify.VerificationResult;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** The report of one model: one file, which makes no request. One thread at a time. */
public final class HtmlReport {
  private static final String STYLE =
      """
      body{font:15px/1.5 system-ui,sans-serif;color:#1c2430;background:#fff;max-width:1280px;margin:2em auto;padding:0 1em}
      h2{margin-top:1.8em;border-bottom:1px solid #d5dbe3}h3{margin-bottom:.4em}summary{cursor:pointer;color:#24568f}a{color:#24568f}
      table{border-collapse:collapse}td,th{text-align:left;padding:.25em 1.6em .25em 0;border-bottom:1px solid #e6eaf0}
      pre{font:12.5px/1.45 ui-monospace,monospace;background:#f5f7fa;padding:.9em;margin:.4em 0;border-radius:6px;overflow:auto;max-height:42em}
      .HOLDS{color:#17703a}.VIOLATED{color:#b3261e}.UNKNOWN{color:#8a5a00}
      .run{display:flex;flex-wrap:wrap;gap:1em;align-items:flex-start}.run pre{flex:1 1 640px;min-width:0}
      figure{flex:0 1 380px;margin:.4em 0}figure ul{list-style:none;padding:0;margin:0;font-size:12px}
      figure i{display:inline-block;width:.9em;height:.9em;margin-right:.5em}
      svg{max-width:100%}svg text{font:12px ui-monospace,monospace;text-anchor:middle;fill:#1c2430}
      .diagram rect{fill:#eef3fa;stroke:#4e79a7}.move{fill:none;stroke:#678;stroke-width:1.2;opacity:.6;marker-end:url(#arrow)}
      .move:hover{stroke:#b3261e;stroke-width:2.5;opacity:1}
      """;

  private final CompiledModel model;
  private final Listings listings;
  private final Invariants invariants;
  private final Map<String, VerificationResult> results = new HashMap<>();
  private final Map<String, Html> sections = new HashMap<>();
  private final Html system;

  public HtmlReport(CompiledModel model, Invariants invariants) {
    this.invariants = invariants;
    this.model = model;
    this.listings = new Listings(model);
    boolean isCoarse = model.fit() == CompiledModel.Fit.COARSE;
    this.system =
        Html.of(
            Stream.of(
                isCoarse
                    ? Html.of(Stream.empty())
                    : Html.of(
                        Stream.of(
                            Html.element("h2", "Local states and moves"), StateDiagram.of(model))),
                Html.element("h2", "Extracted specification"),
                Html.element(
                    "p",
                    "A name with # is a choice, and a primed one is a field after a round. A record"
                        + " is spread over its components, and a set or a map is a function of its"
                        + " elements or keys. An assignment reads the state before the step, and is"
                        + " for all values of the names with ?."),
                Html.element("pre", listings.specification()),
                Html.element("h2", "Counter system"),
                isCoarse
                    ? Html.element(
                        "p",
                        "This model's state does not fit counters. The system below is only a"
                            + " coarse abstraction: it has runs that the model does not have, and"
                            + " no verdict rests on it.")
                    : Html.of(Stream.empty()),
                Html.element(
                    "p",
                    "#State counts the processes in a local state, and a primed name is a value"
                        + " after the step. Other variables may take any value that fits."),
                Html.element("pre", listings.counterSystem())));
  }

  public void add(VerificationResult result) {
    results.put(result.property().name(), result);
    sections.put(result.property().name(), section(result));
  }

  private Html section(VerificationResult result) {
    String folder = ReportFolder.safeName(result.property().name()) + "/";
    Html explanation = Html.element("pre", Explanation.of(result));
    Html evidence = explanation;
    if (result.outcome() instanceof Outcome.Reached reached) {
      evidence =
          Html.of(
              Stream.of(
                  Html.element(
                      "div class=\"run\"",
                      explanation,
                      RunChart.of(reached.replay().spec(), reached.replay().run())),
                  Html.element(
                      "p",
                      "Replayed on the model's bytecode. ",
                      Html.link(folder + ReportFolder.RUN, "Saved run"),
                      ", ",
                      Html.link(folder + ReportFolder.TRACE, "ITF trace"),
                      ".")));
    } else if (result.outcome() instanceof Outcome.Unreachable proof) {
      evidence =
          Html.of(
              Stream.of(
                  explanation,
                  Html.element(
                      "details",
                      Html.element("summary", "The invariant"),
                      Html.element("pre", listings.proof(proof.certificate()))),
                  Html.element(
                      "details",
                      Html.element("summary", "As @Invariant methods"),
                      Html.element(
                          "p",
                          "To paste into the model. The command check --invariants drops those that"
                              + " are not needed, and checks that plain induction proves the"
                              + " property with the rest."),
                      Html.element(
                          "pre",
                          Listings.capped(
                              invariants.asFound(result.property(), proof.certificate()).lines()))),
                  Html.element(
                      "p",
                      "Checked again by a fresh solver. ",
                      Html.link(folder + ReportFolder.CERTIFICATE, "Certificate"),
                      proof.closure() == null
                          ? ""
                          : Html.of(
                              Stream.of(
                                  ", ",
                                  Html.link(ReportFolder.CLOSURE, "closure of the local states"))),
                      ". ",
                      Explanation.comparison(result))));
    }
    return Html.of(
        Stream.of(
            Html.element(
                "h3 id=\"" + ReportFolder.safeName(result.property().name()) + "\"",
                result.property().name(),
                " ",
                verdict(result)),
            evidence));
  }

  private static Html verdict(VerificationResult result) {
    return Html.element("b class=\"" + result.status() + "\"", result.status());
  }

  private Html row(Property property) {
    VerificationResult result = results.get(property.name());
    Stream<Object> cells =
        result == null
            ? Stream.of(property.name(), "not checked", "", "", "")
            : Stream.of(
                Html.link("#" + ReportFolder.safeName(property.name()), property.name()),
                verdict(result),
                result.isAsDeclared() ? "yes" : "no",
                result.engine(),
                String.format(Locale.ROOT, "%.2f", result.seconds()));
    return Html.element("tr", Html.of(cells.map(cell -> Html.element("td", cell))));
  }

  public String page() {
    List<Property> properties = model.relational().properties();
    Html header =
        Html.element(
            "tr",
            Html.of(
                Stream.of("Property", "Verdict", "As declared", "Engine", "Seconds")
                    .map(name -> Html.element("th", name))));
    Html head =
        Html.element(
            "head",
            new Html(
                "<meta charset=\"utf-8\"><meta name=\"viewport\""
                    + " content=\"width=device-width\"><link rel=\"icon\" href=\"data:,\">"),
            Html.element("title", model.spec().simpleName() + " - Headcount"),
            Html.element("style", new Html(STYLE)));
    Html body =
        Html.element(
            "body",
            Html.element("h1", model.spec().className()),
            Html.element("table", header, Html.of(properties.stream().map(this::row))),
            Html.element("h2", "Properties"),
            Html.of(
                properties.stream()
                    .map(property -> sections.get(property.name()))
                    .filter(Objects::nonNull)),
            system);
    return "<!DOCTYPE html>\n" + Html.element("html lang=\"en\"", head, body).markup() + "\n";
  }
}
