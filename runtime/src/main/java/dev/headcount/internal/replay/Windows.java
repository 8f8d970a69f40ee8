package dev.headcount.internal.replay;

import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Action;
import dev.headcount.internal.relational.RelationalSpec;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** The windows of a model's methods, as they widen level by level from 1. */
public final class Windows {
  /** Numbers that a method only stores are mostly payloads, of which two are as good as many. */
  private static final int LAG_OF_PAYLOADS = 2;

  private final Set<String> comparing = new HashSet<>();

  public Windows(RelationalSpec spec) {
    Stream.concat(spec.transitions().stream(), spec.breaches().stream())
        .filter(Windows::computesWithAChoice)
        .forEach(action -> comparing.add(action.name()));
  }

  private static boolean computesWithAChoice(Action action) {
    Set<Term> numbers = new HashSet<>();
    action.parameters().forEach(parameter -> numbers.add(parameter.variable()));
    Stream.concat(
            action.choices().stream(),
            action.rounds().stream().flatMap(round -> round.choices().stream()))
        .filter(choice -> !choice.isElement())
        .forEach(choice -> numbers.addAll(choice.leaves()));
    numbers.removeIf(number -> number.sort() != Term.Sort.INTEGER);
    List<Term> terms = new ArrayList<>(List.of(action.guard()));
    action.updates().forEach(update -> terms.add(update.value()));
    action.rounds().forEach(round -> terms.add(round.guard()));
    return !numbers.isEmpty()
        && Subterms.all(terms).stream()
            .filter(term -> term.op() == Term.Op.AT_LEAST)
            .anyMatch(order -> !Collections.disjoint(Subterms.symbols(List.of(order)), numbers));
  }

  /**
   * The window for each name of a method.
   *
   * @param extra how much higher the choices of the start may go
   */
  public Function<String, Window> at(int level, int extra) {
    int lagging = Math.max(1, level - LAG_OF_PAYLOADS);
    int widest = 4 << Math.min(level, 20);
    Window wide = new Window(level / 2, level, widest);
    Window narrow = new Window(lagging / 2, lagging, widest);
    Window first = new Window(lagging / 2, lagging + extra, widest);
    return name -> comparing.contains(name) ? wide : name.equals(Run.START) ? first : narrow;
  }
}
