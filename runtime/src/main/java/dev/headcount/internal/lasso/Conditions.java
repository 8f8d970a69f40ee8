package dev.headcount.internal.lasso;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Numbers what a run can owe: a fair transition or a part of the formula, each for some processes.
 * The transitions have the numbers that a {@link StateGraph} gives them.
 *
 * <p>A state <i>requests</i> some conditions, and a step may <i>grant</i> one. Where none grants
 * it, a cycle must have a state that does not request a weak one, and none that requests a strong
 * one.
 */
final class Conditions {
  /** What a request of a condition asks of a cycle. */
  enum Strength {
    NONE,
    WEAK,
    STRONG
  }

  private record Condition(int family, List<Integer> processes) {}

  private final List<Strength> families;
  private final List<Condition> conditions = new ArrayList<>();
  private final Map<Condition, Integer> numbers = new HashMap<>();
  private final BitSet ofProcesses = new BitSet();
  private final BitSet weak = new BitSet();
  private final BitSet strong = new BitSet();

  /** The conditions of a family differ only in their processes. The first families are fairness. */
  Conditions(List<Strength> families, int fairTransitions, int processes) {
    this.families = families;
    for (int family = 0; family < fairTransitions; family++) {
      number(family, List.of());
      for (int process = 0; process < processes; process++) {
        number(family, List.of(process));
      }
    }
  }

  int number(int family, List<Integer> processes) {
    return numbers.computeIfAbsent(
        new Condition(family, processes),
        condition -> {
          int number = conditions.size();
          conditions.add(condition);
          ofProcesses.set(number, !processes.isEmpty());
          weak.set(number, families.get(family) == Strength.WEAK);
          strong.set(number, families.get(family) == Strength.STRONG);
          return number;
        });
  }

  int family(int condition) {
    return conditions.get(condition).family();
  }

  List<Integer> processes(int condition) {
    return conditions.get(condition).processes();
  }

  boolean isWeak(int condition) {
    return weak.get(condition);
  }

  boolean isStrong(int condition) {
    return strong.get(condition);
  }

  boolean mentionsProcesses(BitSet set) {
    return set.intersects(ofProcesses);
  }

  int rename(int condition, Permutation permutation) {
    if (!ofProcesses.get(condition)) {
      return condition;
    }
    List<Integer> renamed = new ArrayList<>(processes(condition));
    renamed.replaceAll(permutation::apply);
    return number(family(condition), renamed);
  }

  /** It may be the same set, so neither must be changed. */
  BitSet rename(BitSet set, Permutation permutation) {
    if (!mentionsProcesses(set)) {
      return set;
    }
    BitSet renamed = new BitSet();
    for (int each = set.nextSetBit(0); each >= 0; each = set.nextSetBit(each + 1)) {
      renamed.set(rename(each, permutation));
    }
    return renamed;
  }
}
