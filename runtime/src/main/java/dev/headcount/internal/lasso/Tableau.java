package dev.headcount.internal.lasso;

import dev.headcount.internal.lasso.Violation.Part;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Temporal;
import dev.headcount.internal.replay.Layout;
import dev.headcount.internal.replay.TermEvaluator;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The automaton of a formula, built as it reads states. Its own state is a set of obligations: the
 * {@code always} and {@code eventually} that the rest of the run must satisfy.
 *
 * <p>An {@code eventually} is among them just if it was put off, so it is a weak condition. One of
 * the form {@code eventually(always(b))}, with no future in b, would need a guess of when b
 * settles. It stays for ever instead, and requests a strong condition wherever b is false.
 */
final class Tableau {
  private static final List<BitSet> MET = List.of(new BitSet());

  private final Conditions conditions;
  private final TermEvaluator evaluator;
  private final Layout layout;
  private final Map<String, int[]> members = new HashMap<>();
  private final Violation violation;
  private long work;

  Tableau(Violation violation, Conditions conditions, Layout layout) {
    this.violation = violation;
    this.conditions = conditions;
    this.evaluator = violation.evaluator();
    this.layout = layout;
  }

  /** The obligations before the first state. */
  BitSet first() {
    return only(violation.root(), violation.root().family()).get(0);
  }

  /** How many sets have been made or compared. */
  long work() {
    return work;
  }

  /** The least sets of obligations that may be left after the state that the evaluator has. */
  List<BitSet> read(BitSet obligations) {
    List<BitSet> options = MET;
    for (int each = obligations.nextSetBit(0);
        each >= 0 && !options.isEmpty();
        each = obligations.nextSetBit(each + 1)) {
      Part part = violation.part(conditions.family(each));
      if (part != null) {
        for (int i = 0; i < part.captured().size(); i++) {
          evaluator.bind(part.captured().get(i), conditions.processes(each).get(i));
        }
        options = both(options, read(part));
      }
    }
    return options;
  }

  private List<BitSet> read(Part part) {
    Temporal formula = part.formula();
    if (formula instanceof Temporal.Now now) {
      return evaluator.holds(now.formula()) ? MET : List.of();
    }
    if (part.lapse() >= 0) {
      boolean holds = !read(part.parts().get(0).parts().get(0)).isEmpty();
      return both(only(part, part.family()), holds ? MET : only(part, part.lapse()));
    }
    if (formula instanceof Temporal.Always) {
      return both(read(part.parts().get(0)), only(part, part.family()));
    }
    if (formula instanceof Temporal.Eventually) {
      return either(read(part.parts().get(0)), only(part, part.family()));
    }
    if (formula instanceof Temporal.Every every) {
      return quantify(true, every.sort(), every.member(), part.parts().get(0));
    }
    if (formula instanceof Temporal.Some some) {
      return quantify(false, some.sort(), some.member(), part.parts().get(0));
    }
    boolean isAnd = formula instanceof Temporal.And;
    List<BitSet> options = isAnd ? MET : List.of();
    for (Part each : part.parts()) {
      options = join(isAnd, options, each);
    }
    return options;
  }

  private List<BitSet> quantify(boolean isAnd, String sort, Term member, Part body) {
    List<BitSet> options = isAnd ? MET : List.of();
    for (int process : members.computeIfAbsent(sort, key -> layout.members(key).toArray())) {
      evaluator.bind(member, process);
      options = join(isAnd, options, body);
    }
    return options;
  }

  private List<BitSet> join(boolean isAnd, List<BitSet> options, Part next) {
    if (options.equals(isAnd ? List.of() : MET)) {
      return options;
    }
    return isAnd ? both(options, read(next)) : either(options, read(next));
  }

  private List<BitSet> only(Part part, int family) {
    List<Integer> processes = new ArrayList<>(part.captured().size());
    part.captured().forEach(member -> processes.add((int) evaluator.value(member)));
    BitSet set = new BitSet();
    set.set(conditions.number(family, processes));
    return List.of(set);
  }

  private List<BitSet> both(List<BitSet> left, List<BitSet> right) {
    List<BitSet> least = new ArrayList<>();
    for (BitSet one : left) {
      for (BitSet other : right) {
        BitSet union = (BitSet) one.clone();
        union.or(other);
        addIfLeast(least, union);
      }
    }
    return least;
  }

  private List<BitSet> either(List<BitSet> left, List<BitSet> right) {
    List<BitSet> least = new ArrayList<>(left);
    right.forEach(option -> addIfLeast(least, option));
    return least;
  }

  private void addIfLeast(List<BitSet> least, BitSet option) {
    work += 1 + least.size();
    for (BitSet other : least) {
      if (includes(option, other)) {
        return;
      }
    }
    least.removeIf(other -> includes(other, option));
    least.add(option);
  }

  private static boolean includes(BitSet whole, BitSet part) {
    for (int each = part.nextSetBit(0); each >= 0; each = part.nextSetBit(each + 1)) {
      if (!whole.get(each)) {
        return false;
      }
    }
    return true;
  }
}
