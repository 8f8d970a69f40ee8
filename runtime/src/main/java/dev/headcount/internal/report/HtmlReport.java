package dev.headcount.internal.report;

import static java.util.stream.Collectors.joining;

import dev.headcount.internal.diagram.DataFlow;
import dev.headcount.internal.diagram.RunPicture;
import dev.headcount.internal.diagram.StateColours;
import dev.headcount.internal.diagram.StateDiagrams;
import dev.headcount.internal.draw.Html;
import dev.headcount.internal.draw.Picture;
import dev.headcount.internal.invariants.Invariants;
import dev.headcount.internal.logic.DeepStack;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.replay.Replay;
import dev.headcount.internal.spec.Property;
import dev.headcount.internal.statechart.Statecharts;
import dev.headcount.internal.system.CompiledModel;
import dev.headcount.internal.verify.Outcome;
import dev.headcount.internal.verify.VerificationResult;
import java.io.IOException;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/**
 * The report of one model: its page, the pictures of its runs, and its line in the index. One
 * thread at a time.
 */
final class HtmlReport {
  private static final String PICTURE = "run.svg";
  private static final int MOST_NOTES = 3;

  /** An id that no property can have. */
  private static final String TRANSITIONS = "the:transitions";

  private final CompiledModel model;
  private final ReportFolder folder;
  private final Listings listings;
  private final Invariants invariants;
  private final StateColours colours;
  private final Map<String, VerificationResult> results = new HashMap<>();
  private final Map<String, Html> sections = new HashMap<>();
  private final Html system;

  HtmlReport(CompiledModel model, Invariants invariants, ReportFolder folder) {
    this.model = model;
    this.folder = folder;
    this.invariants = invariants;
    this.listings = new Listings(model);
    RelationalSpec spec = model.relational();
    Statecharts charts = DeepStack.call(() -> new Statecharts(spec));
    this.colours = new StateColours(charts);
    Html diagrams =
        DeepStack.call(
            new StateDiagrams(spec, charts, colours, new SpecListing(spec)::print)::html);
    DataFlow flow = DeepStack.call(() -> new DataFlow(spec));
    this.system =
        Html.all(
            diagrams.equals(Html.NONE)
                ? Html.NONE
                : Html.all(Html.element("h2", "States and moves"), diagrams),
            Html.element("h2 id=\"" + TRANSITIONS + "\"", "Transitions"),
            Html.element(
                "div class=\"beside\"",
                Html.element("div", flow.table()),
                flow.picture()
                    .map(
                        picture ->
                            Html.element(
                                "figure class=\"padded\"",
                                Html.element("figcaption", picture.title()),
                                picture.inline()))
                    .orElse(Html.NONE)),
            Html.element("h2", "What Headcount read"),
            specification(),
            counterSystem());
  }

  private Html specification() {
    return folded(
        "Extracted specification",
        Html.element(
            "p",
            "A name with # is a choice, and a primed one is a field after a round. A record"
                + " is spread over its components, and a set or a map is a function of its"
                + " elements or keys. An assignment reads the state before the step, and is"
                + " for all values of the names with ?."),
        Html.element("pre", listings.specification()));
  }

  private Html counterSystem() {
    return folded(
        "Counter system",
        model.fit() == CompiledModel.Fit.COARSE
            ? Html.element(
                "p",
                "This model's state does not fit counters. The system below is only a"
                    + " coarse abstraction: it has runs that the model does not have, and"
                    + " no verdict rests on it.")
            : Html.NONE,
        Html.element(
            "p",
            "#State counts the processes in a local state, and a primed name is a value"
                + " after the step. Other variables may take any value that fits."),
        Html.element("pre", listings.counterSystem()));
  }

  private static Html folded(String summary, Object... content) {
    return Html.element("details", Html.element("summary", summary), Html.all(content));
  }

  /** Adds a result, and writes the files anew. */
  void add(VerificationResult result) throws IOException {
    String name = result.property().name();
    String explanation = Explanation.of(result);
    Html evidence = Html.element("pre", explanation);
    if (result.outcome() instanceof Outcome.Reached reached) {
      Optional<Picture> picture = picture(reached.replay(), explanation);
      if (picture.isPresent()) {
        ReportFolder.write(folder.file(name, PICTURE), picture.get().file());
      } else {
        Files.deleteIfExists(folder.file(name, PICTURE));
      }
      evidence = run(name, evidence, picture);
    } else if (result.outcome() instanceof Outcome.Unreachable proof) {
      evidence = Html.all(evidence, proof(result, proof));
    }
    results.put(name, result);
    sections.put(
        name,
        Html.all(
            Html.element(
                "h3 id=\"" + ReportFolder.safeName(name) + "\"",
                name,
                " ",
                Page.verdict(result.status())),
            evidence));
    ReportFolder.write(folder.index(), page());
    ModelIndex.update(folder.root());
  }

  private Optional<Picture> picture(Replay replay, String explanation) {
    List<String> notes =
        replay.loop().stream()
            .flatMap(
                loop ->
                    LoopExplanation.of(replay, loop, new ProcessNames(replay.spec(), replay.run()))
                        .lines())
            .map(String::strip)
            .limit(MOST_NOTES)
            .toList();
    return DeepStack.call(
        new RunPicture(replay, colours, explanation.lines().findFirst().orElseThrow(), notes)
            ::draw);
  }

  private Html link(String property, String file, String label) {
    return Html.link(folder.of(property).getFileName() + "/" + file, label);
  }

  private Html run(String property, Html explanation, Optional<Picture> picture) {
    return Html.all(
        Html.element(
            "div class=\"beside\"",
            picture.map(drawn -> Html.element("figure", drawn.inline())).orElse(Html.NONE),
            explanation),
        Html.element(
            "p",
            "Replayed on the model's bytecode. ",
            link(property, ReportFolder.RUN, "Saved run"),
            ", ",
            link(property, ReportFolder.TRACE, "ITF trace"),
            picture.isEmpty() ? "" : Html.all(", ", link(property, PICTURE, "picture as SVG")),
            "."));
  }

  private Html proof(VerificationResult result, Outcome.Unreachable proof) {
    Html listing = Html.element("pre", listings.proof(proof.certificate()));
    return Html.all(
        result.property().isLiveness()
            ? Html.all(fairness(), folded("The proof", listing))
            : Html.all(folded("The invariant", listing), asMethods(result.property(), proof)),
        Html.element(
            "p",
            "Checked again by a fresh solver. ",
            link(result.property().name(), ReportFolder.CERTIFICATE, "Certificate"),
            proof.closure() == null
                ? ""
                : Html.all(", ", Html.link(ReportFolder.CLOSURE, "closure of the local states")),
            ". ",
            Explanation.comparison(result)));
  }

  private Html asMethods(Property property, Outcome.Unreachable proof) {
    return folded(
        "As @Invariant methods",
        Html.element(
            "p",
            "To paste into the model. The command check --invariants drops those that"
                + " are not needed, and checks that plain induction proves the"
                + " property with the rest."),
        Html.element(
            "pre", Listings.capped(invariants.asFound(property, proof.certificate()).lines())));
  }

  /** What a proof of liveness may assume. */
  private Html fairness() {
    String fair =
        model.relational().fairness().stream()
            .map(each -> each.method() + (each.isStrong() ? " (strong)" : " (weak)"))
            .collect(joining(", "));
    return fair.isEmpty()
        ? Html.element("p", "No transition is fair, so it holds even of runs that stop.")
        : Html.element(
            "p", "It assumes the ", Html.link("#" + TRANSITIONS, "fairness"), " of ", fair, ".");
  }

  private Summary.Entry entry(Property property) {
    VerificationResult result = results.get(property.name());
    return result == null
        ? new Summary.Entry(property.name(), null, false)
        : new Summary.Entry(property.name(), result.status(), result.isAsDeclared());
  }

  private List<Object> row(Property property) {
    VerificationResult result = results.get(property.name());
    String kind = property.kind().name().toLowerCase(Locale.ROOT);
    Html verdict = ModelIndex.verdict(entry(property));
    return result == null
        ? List.of(property.name(), kind, verdict, "", "")
        : List.of(
            Html.link("#" + ReportFolder.safeName(property.name()), property.name()),
            kind,
            verdict,
            result.engine(),
            String.format(Locale.ROOT, "%.2f", result.seconds()));
  }

  private String page() {
    List<Property> properties = model.relational().properties();
    return Page.of(
        model.spec().simpleName() + " - Headcount",
        new Summary(model.spec().className(), properties.stream().map(this::entry).toList()).mark(),
        Html.link("../" + Page.FILE, "All models"),
        Html.element("h1", model.spec().className()),
        Html.table(
            List.of("Property", "Kind", "Verdict", "Engine", "Seconds"),
            properties.stream().map(this::row)),
        Html.element("h2", "Properties"),
        Html.of(
            properties.stream().map(property -> sections.getOrDefault(property.name(), Html.NONE))),
        system);
  }
}
