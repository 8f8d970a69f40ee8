package dev.headcount.internal.diagram;

import static dev.headcount.internal.logic.Arithmetic.ZERO;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.or;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import dev.headcount.internal.draw.Graph;
import dev.headcount.internal.draw.Line;
import dev.headcount.internal.logic.Logic;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Action;
import dev.headcount.internal.relational.Location;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.Selection;
import dev.headcount.internal.relational.Sort;
import dev.headcount.internal.relational.Type;
import dev.headcount.internal.statechart.Statechart;
import dev.headcount.internal.statechart.Statechart.Move;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Words the arrows of one statechart. A label has as much of a guard as the chart has room for, and
 * first what tells its move from the transition's others.
 */
final class MoveLabels {
  private static final int MOST_NAMES = 5;
  private static final int WIDEST_LABEL = 240;
  private static final int LONGEST_DETAILS = 400;

  /** Up to here, a chart has room for long guards. */
  private static final int FEW_ARROWS = 6;

  private static final int SHORT_CONJUNCT = 30;
  private static final int LONG_CONJUNCT = 64;

  private final RelationalSpec spec;
  private final Statechart chart;
  private final Function<Term, String> printer;
  private final Set<Term> state = new HashSet<>();
  private final boolean withGuards;
  private final boolean isRoomy;

  MoveLabels(
      RelationalSpec spec, Statechart chart, Function<Term, String> printer, boolean withGuards) {
    this.withGuards = withGuards;
    this.spec = spec;
    this.chart = chart;
    this.printer = printer;
    this.isRoomy = chart.arrows() <= FEW_ARROWS;
    spec.sorts().forEach(sort -> state.add(sort.size()));
    spec.locations()
        .forEach(field -> field.functions().forEach(function -> state.add(function.symbol())));
  }

  /** The arrow of some moves between the same two states. */
  Graph.Edge edge(List<Move> moves) {
    Map<String, List<Move>> byName =
        moves.stream().collect(groupingBy(this::name, LinkedHashMap::new, toList()));
    List<Line> label = new ArrayList<>();
    StringJoiner details = new StringJoiner("\n");
    int position = 0;
    for (Map.Entry<String, List<Move>> named : byName.entrySet()) {
      Move move = named.getValue().get(0);
      List<Term> conjuncts = conjuncts(or(named.getValue().stream().map(Move::guard).toList()));
      details.add(named.getKey() + details(conjuncts));
      if (++position < MOST_NAMES || byName.size() == MOST_NAMES) {
        label.addAll(label(named.getKey(), move, conjuncts, byName.size()));
      }
    }
    if (byName.size() > MOST_NAMES) {
      label.add(Line.faint("… and " + (byName.size() - MOST_NAMES + 1) + " more"));
    }
    return new Graph.Edge(
        moves.get(0).from(),
        moves.get(0).to(),
        label,
        moves.stream().allMatch(this::isAnothers),
        details.toString());
  }

  /** What stands in a state for the transitions that keep it. */
  List<Line> stays(int state) {
    String names =
        chart.moves().stream()
            .filter(move -> move.stays() && move.from() == state)
            .map(move -> move.action().site().member())
            .distinct()
            .collect(joining(", "));
    return names.isEmpty()
        ? List.of()
        : Line.wrapped(List.of(Line.faint("↻ " + names)), WIDEST_LABEL);
  }

  String name(Move move) {
    Action.Parameter actor = move.actor();
    String method = move.action().site().member();
    boolean hasPeers =
        actor != null
            && move.action().actors().stream()
                    .filter(other -> other.sort().equals(actor.sort()))
                    .count()
                > 1;
    return (isAnothers(move) ? "another's " : "")
        + method
        + (actor != null && hasPeers ? " as " + actor.name() : "")
        + spec.fairness().stream()
            .filter(fairness -> fairness.method().equals(move.action().name()))
            .map(fairness -> fairness.isStrong() ? " (strongly fair)" : " (fair)")
            .collect(joining());
  }

  private boolean isAnothers(Move move) {
    return chart.sort() != null && move.actor() == null && !move.action().actors().isEmpty();
  }

  /** Without those that only say what the arguments and the choices are. */
  private List<Term> conjuncts(Term guard) {
    return Logic.conjuncts(guard).stream()
        .filter(conjunct -> !Collections.disjoint(Subterms.symbols(List.of(conjunct)), state))
        .toList();
  }

  private String details(List<Term> conjuncts) {
    String whole = printer.apply(and(conjuncts));
    return conjuncts.isEmpty()
        ? ""
        : " ["
            + (whole.length() > LONGEST_DETAILS
                ? whole.substring(0, LONGEST_DETAILS) + " …"
                : whole)
            + "]";
  }

  private List<Line> label(String name, Move move, List<Term> conjuncts, int names) {
    boolean hasRoom = (isRoomy && names == 1) || (chart.arrows() == 1 && names == 2);
    boolean isAlone = siblings(move).count() == 1;
    List<String> shown =
        conjuncts.stream()
            .filter(conjunct -> withGuards && !isChoice(conjunct, move))
            .filter(
                conjunct ->
                    hasRoom || (names <= 2 && !isAnothers(move)) || tellsApart(conjunct, move))
            .sorted(Comparator.comparing(conjunct -> !tellsApart(conjunct, move)))
            .flatMap(
                conjunct ->
                    Stream.of(text(conjunct, move))
                        .filter(
                            text ->
                                text.length()
                                    <= (hasRoom && (isAlone || tellsApart(conjunct, move))
                                        ? LONG_CONJUNCT
                                        : SHORT_CONJUNCT)))
            .limit(hasRoom ? 2 : 1)
            .toList();
    if (shown.isEmpty()) {
      return List.of(Line.plain(name + (conjuncts.isEmpty() ? "" : " […]")));
    }
    List<Line> lines = new ArrayList<>(List.of(Line.plain(name)));
    for (int i = 0; i < shown.size(); i++) {
      String end = i + 1 < shown.size() ? "," : shown.size() < conjuncts.size() ? ", …]" : "]";
      lines.addAll(
          Line.wrapped(
              List.of(Line.faint((i == 0 ? "[" : "") + shown.get(i) + end)), WIDEST_LABEL));
    }
    return lines;
  }

  /** Whether a conjunct only says that what {@code chooseFrom} gave is in its set. */
  private static boolean isChoice(Term conjunct, Move move) {
    return conjunct.op() == Term.Op.APPLY
        && move.action().choices().stream()
            .anyMatch(
                choice ->
                    choice.isElement() && !Collections.disjoint(conjunct.args(), choice.leaves()))
        && conjunct.args().size() > 1;
  }

  /**
   * A literal on a set of records, as in {@code votes has Vote(p, 1)}. The listing spreads the
   * record out.
   */
  private Optional<String> membership(Term literal) {
    Term atom = Logic.atomOf(literal);
    return spec.locations().stream()
        .filter(
            field ->
                atom.op() == Term.Op.APPLY
                    && Deliveries.holdsMessages(field)
                    && field.variable() == atom.function())
        .findFirst()
        .map(
            field -> {
              int key = field.kind() == Location.Kind.LOCAL ? 1 : 0;
              return (key == 0 ? "" : printer.apply(atom.arg(0)) + ".")
                  + field.name()
                  + (atom == literal ? " has " : " lacks ")
                  + value(field.keyType(), atom.args().subList(key, atom.args().size()));
            });
  }

  /** The value of a type whose leaves come first in a list. */
  private String value(Type type, List<Term> leaves) {
    Term first = leaves.isEmpty() ? ZERO : leaves.get(0);
    if (type instanceof Type.Union union) {
      if (union.hasTag() && !first.isLiteral()) {
        return "…";
      }
      int number = union.hasTag() ? (int) first.value() : 0;
      Type.Variant variant = union.variants().get(number);
      if (variant.form() != Type.Form.RECORD) {
        return "…";
      }
      StringJoiner parts = new StringJoiner(", ", "(", ")");
      int next = union.offsetOf(number);
      for (Type.Component component : variant.components()) {
        parts.add(value(component.type(), leaves.subList(next, leaves.size())));
        next += component.type().width();
      }
      return variant.name() + parts;
    }
    return type instanceof Type.Enumeration enumeration && first.isLiteral()
        ? enumeration.constants().get((int) first.value())
        : printer.apply(first);
  }

  /** The moves of the same transition and actor, with this one. */
  private Stream<Move> siblings(Move move) {
    return chart.moves().stream()
        .filter(
            other ->
                other.action().name().equals(move.action().name())
                    && Objects.equals(other.actor(), move.actor()));
  }

  private boolean tellsApart(Term conjunct, Move move) {
    return siblings(move).anyMatch(other -> !Logic.conjuncts(other.guard()).contains(conjunct));
  }

  /** Whether no two choices of an action have one name, so that they need no numbers. */
  private static boolean namesItsChoices(Action action) {
    List<String> labels =
        Stream.concat(
                action.choices().stream(),
                action.rounds().stream().flatMap(round -> round.choices().stream()))
            .map(Selection::label)
            .toList();
    return new HashSet<>(labels).size() == labels.size();
  }

  /** The process's own fields go by their bare names, unless a shared one has the same. */
  private String text(Term conjunct, Move move) {
    String numbered = membership(conjunct).orElseGet(() -> printer.apply(conjunct));
    String text = namesItsChoices(move.action()) ? numbered.replaceAll("#\\d+", "") : numbered;
    Sort sort = chart.sort();
    Action.Parameter actor = move.actor();
    if (sort == null
        || actor == null
        || spec.fields().stream()
            .anyMatch(
                shared ->
                    sort.fields().stream().anyMatch(own -> own.name().equals(shared.name())))) {
      return text;
    }
    return text.replaceAll("(?U)(?<![\\w.$])" + Pattern.quote(actor.variable().name() + "."), "");
  }
}
