package dev.headcount.processor.extract.source;

import java.util.Set;
import javax.lang.model.element.TypeElement;

/** What to write in place of the parts of the JDK that are not modelled. */
public final class Rewrite {
  private static final String ORDER =
      "What it gives depends on an order, and neither groups nor sets have one. ";

  private Rewrite() {}

  /** The advice for a class, by its qualified name. */
  public static String forType(String name) {
    if (name.startsWith("java.util.concurrent.atomic.")) {
      return "A transition is atomic already, so use a plain int, long, boolean or reference.";
    }
    if (name.startsWith("java.util.concurrent.locks.")
        || name.matches(
            "java\\.util\\.concurrent\\.(Semaphore|CountDownLatch|CyclicBarrier|Phaser)")) {
      return "A transition is atomic already. Keep the permits in an int or the holder in a"
          + " reference, and wait with assume.";
    }
    if (name.matches("java\\.util\\..*(List|Queue|Deque|Stack|Vector|Collection)")) {
      return "Use an int for how many there are, or a Set of records, with a number in each if the"
          + " order matters.";
    }
    if (name.matches("java\\.util\\..*(Set|Map)")) {
      return "Use a HashSet, an EnumSet, a HashMap or an EnumMap.";
    }
    if (name.startsWith("java.time.")) {
      return "Use a long for a time, and a transition that advances the clock.";
    }
    return name.equals("java.util.Random")
        ? "Use chooseInt or chooseBoolean."
        : "Use boolean, int, long, an enum, a process, a record, an Optional, or a set, a map or an"
            + " array of those.";
  }

  /** The advice for a method or a constructor of the JDK. */
  public static String forMember(TypeElement owner, String member) {
    String name = owner.getQualifiedName().toString();
    if (Set.of("findAny", "findFirst", "iterator", "next", "sorted", "limit", "skip")
        .contains(member)) {
      return ORDER + "Pick an element with chooseFrom, and restrict it with assume.";
    }
    if (member.equals("forEach")) {
      return ORDER
          + "Use a group's forEach, or addAll with collect(toSet()), removeIf or a stream's count"
          + " or sum.";
    }
    if (name.startsWith("java.util.stream.")) {
      return "A stream has filter, map, anyMatch, allMatch, noneMatch, count, collect(toSet()), and"
          + " mapToInt or mapToLong with sum, min or max.";
    }
    if (Set.of("currentTimeMillis", "nanoTime").contains(member)) {
      return forType("java.time.Instant");
    }
    if (Set.of("wait", "notify", "notifyAll", "sleep").contains(member)) {
      return "Wait with assume, or keep the waiters in a Set and wake one with chooseFrom.";
    }
    return member.equals("random")
        ? forType("java.util.Random")
        : name.matches(
                    "java\\.(util\\.concurrent\\..*|time\\..*|util\\.(Random|Array.*|Linked.*|Tree.*|.*Queue|Deque))")
                && !name.equals("java.util.Arrays")
            ? forType(name)
            : "Write it with the operators and methods that the manual's page on the language"
                + " lists.";
  }

  public static String forLoop() {
    return "The result of this loop could depend on an order, and neither groups nor sets have one."
        + " Use a stream, or a group's forEach.";
  }
}
