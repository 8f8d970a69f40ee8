package dev.headcount;

import dev.headcount.internal.Execution;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * The processes of one role: any finite number, zero included, unless an {@link Initial} says
 * otherwise.
 *
 * <p>A test has no effects and makes no choices. Tests may nest, capture locals and processes, and
 * compare processes with {@code ==}.
 *
 * @param <P> the {@link Process} class
 */
public final class Group<P> {
  private Group() {}

  /** Declares a group, as in {@code final Group<Node> nodes = Group.of(Node::new)}. */
  public static <P> Group<P> of(Supplier<P> factory) {
    Group<P> group = new Group<>();
    Execution.current().declare(group, factory);
    return group;
  }

  /** The number of members. */
  public int size() {
    return Execution.current().members(this).size();
  }

  /** The number of members that pass the test. */
  public int count(Predicate<? super P> test) {
    int count = 0;
    for (Object member : Execution.current().members(this)) {
      if (test.test(cast(member))) {
        count++;
      }
    }
    return count;
  }

  /** Whether every member passes the test. */
  public boolean all(Predicate<? super P> test) {
    return count(test) == size();
  }

  /** Whether some member passes the test. */
  public boolean any(Predicate<? super P> test) {
    return count(test) > 0;
  }

  /** Whether no member passes the test. */
  public boolean none(Predicate<? super P> test) {
    return count(test) == 0;
  }

  /** The members that pass the test now, as an unmodifiable set. */
  public Set<P> filter(Predicate<? super P> test) {
    Set<P> passing = new LinkedHashSet<>();
    stream().filter(test).forEach(passing::add);
    return Collections.unmodifiableSet(passing);
  }

  /** The members, for operations that do not depend on their order. */
  public Stream<P> stream() {
    return Execution.current().members(this).stream().map(this::cast);
  }

  /**
   * Every member takes the step at once, each with its own choices. A step sees the others as they
   * were before this call, and writes only its own fields.
   */
  public void forEach(Consumer<? super P> step) {
    Execution.current().forEach(this, member -> step.accept(cast(member)));
  }

  @SuppressWarnings("unchecked") // Every member came from this group's factory.
  private P cast(Object member) {
    return (P) member;
  }
}
