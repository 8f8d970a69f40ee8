package dev.headcount.internal.diagram;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toCollection;

import dev.headcount.internal.draw.Colour;
import dev.headcount.internal.draw.Graph;
import dev.headcount.internal.draw.Html;
import dev.headcount.internal.draw.Ink;
import dev.headcount.internal.draw.Line;
import dev.headcount.internal.draw.Picture;
import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Action;
import dev.headcount.internal.relational.Location;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.Stage;
import dev.headcount.internal.relational.Update;
import dev.headcount.internal.spec.Property;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Which transitions read and change which fields. It shows what statecharts cannot: numbers, sets
 * and maps.
 */
public final class DataFlow {
  private static final int MOST_ARROWS = 16;

  /** The fields that a method may read, and those that it may change. */
  private record Access(Action method, Set<Location> reads, Set<Location> changes) {}

  private final RelationalSpec spec;
  private final List<Access> accesses = new ArrayList<>();

  public DataFlow(RelationalSpec spec) {
    this.spec = spec;
    spec.methods().forEach(method -> accesses.add(access(method)));
  }

  private Access access(Action method) {
    Set<Term> read = new HashSet<>();
    Set<Term> changed = new HashSet<>();
    for (Action action : spec.transitions()) {
      if (action.name().equals(method.name())) {
        List<Term> terms = new ArrayList<>(List.of(action.guard()));
        action.updates().forEach(update -> changed.add(update.function().symbol()));
        action
            .updates()
            .forEach(update -> terms.addAll(inputs(update, update.function().symbol())));
        for (Stage round : action.rounds()) {
          terms.add(round.guard());
          round
              .versions()
              .forEach(version -> terms.addAll(inputs(version.definition(), version.field())));
        }
        read.addAll(Subterms.symbols(terms));
      }
    }
    return new Access(method, fields(read), fields(changed));
  }

  /** The parts of an update, but for those that only leave a field as it was. */
  private static List<Term> inputs(Update update, Term field) {
    Set<Term> seen = new HashSet<>(Set.of(FirstOrder.apply(field, update.function().parameters())));
    Deque<Term> open = new ArrayDeque<>(List.of(update.value()));
    List<Term> inputs = new ArrayList<>();
    while (!open.isEmpty()) {
      Term term = open.pop();
      if (!seen.add(term)) {
        continue;
      }
      if (term.op() == Term.Op.ITE) {
        inputs.add(term.arg(0));
        open.addAll(term.args().subList(1, 3));
      } else if (term.op() == Term.Op.AND || term.op() == Term.Op.OR) {
        open.addAll(term.args());
      } else {
        inputs.add(term);
      }
    }
    return inputs;
  }

  private Set<Location> fields(Set<Term> symbols) {
    return spec.locations().stream()
        .filter(
            field ->
                field.functions().stream()
                    .anyMatch(function -> symbols.contains(function.symbol())))
        .collect(toCollection(LinkedHashSet::new));
  }

  /** A row for each transition. Fairness has a column if a property can depend on it. */
  public Html table() {
    boolean hasFairness =
        !spec.fairness().isEmpty() || spec.properties().stream().anyMatch(Property::isLiveness);
    List<String> header =
        new ArrayList<>(List.of("Transition", "Taken by", "Depends on", "Changes", "Source"));
    List<List<Object>> rows = new ArrayList<>();
    for (Access access : accesses) {
      Action method = access.method();
      rows.add(
          new ArrayList<>(
              List.of(
                  Html.element("b", method.name()),
                  takers(method),
                  names(access.reads()),
                  names(access.changes()),
                  method.site())));
      if (hasFairness) {
        rows.get(rows.size() - 1).add(2, fairness(method));
      }
    }
    if (hasFairness) {
      header.add(2, "Fairness");
    }
    return Html.all(
        Html.table(header, rows.stream()),
        hasFairness
            ? Html.element(
                "p",
                "Liveness is about fair runs. A weakly fair transition is taken again and again if"
                    + " it stays enabled, and a strongly fair one if it is enabled again and again."
                    + " Any other may never be taken.")
            : Html.NONE);
  }

  private String fairness(Action method) {
    return spec.fairness().stream()
        .filter(fairness -> fairness.method().equals(method.name()))
        .map(
            fairness ->
                (fairness.isStrong() ? "strong" : "weak")
                    + (fairness.process() == null ? "" : ", for each process"))
        .findFirst()
        .orElse("none");
  }

  /**
   * The shared sets and maps, and those of messages, between the transitions. Nothing, if that
   * would be a tangle.
   */
  public Optional<Picture> picture() {
    List<Location> stores =
        spec.locations().stream()
            .filter(
                field ->
                    Deliveries.holdsMessages(field)
                        || (field.isCollection() && field.kind() == Location.Kind.SHARED))
            .toList();
    List<Graph.Node> nodes = new ArrayList<>();
    List<Graph.Edge> edges = new ArrayList<>();
    List<Access> users =
        accesses.stream()
            .filter(
                access ->
                    stores.stream()
                        .anyMatch(
                            store ->
                                access.reads().contains(store) || access.changes().contains(store)))
            .toList();
    for (Access access : users) {
      for (int i = 0; i < stores.size(); i++) {
        if (access.changes().contains(stores.get(i))) {
          edges.add(edge(nodes.size(), users.size() + i, access, "changes", stores.get(i)));
        }
        if (access.reads().contains(stores.get(i))) {
          edges.add(edge(users.size() + i, nodes.size(), access, "reads", stores.get(i)));
        }
      }
      nodes.add(new Graph.Node(List.of(Line.bold(access.method().name())), null, false));
    }
    stores.forEach(
        store ->
            nodes.add(
                new Graph.Node(
                    List.of(Line.bold(name(store)).in(Ink.MESSAGE)), Colour.NEUTRAL, false)));
    return edges.isEmpty() || edges.size() > MOST_ARROWS
        ? Optional.empty()
        : Optional.of(new Graph("sets and maps", nodes, edges).picture());
  }

  private Graph.Edge edge(int from, int to, Access access, String verb, Location store) {
    return new Graph.Edge(
        from,
        to,
        List.of(Line.faint(verb)),
        false,
        access.method().name() + " " + verb + " " + name(store));
  }

  private String takers(Action method) {
    String groups =
        spec.transitions().stream()
            .filter(action -> action.name().equals(method.name()))
            .flatMap(action -> action.actors().stream().limit(1))
            .map(Action.Parameter::sort)
            .distinct()
            .collect(joining(" or "));
    return groups.isEmpty() ? "the protocol" : "one of " + groups;
  }

  private String names(Set<Location> fields) {
    return fields.stream().map(this::name).collect(joining(", "));
  }

  private String name(Location field) {
    return spec.ownerOf(field).map(sort -> sort.process() + ".").orElse("") + field.name();
  }
}
