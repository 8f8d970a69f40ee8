package dev.headcount.internal.replay;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * Searches that may have no end, and so take turns. The one that has had the least work, times its
 * penalty, goes next. Work is counted, never timed. One thread only.
 */
public final class Rota<T extends Rota.Task> {
  /** About a millisecond, in the units of an {@link Explorer}'s meter. */
  public static final long TURN = 20_000;

  /** What the rota asks of a search. It asks when the search joins it. */
  public interface Task {
    long work();

    double penalty();

    /** The memory that it holds. */
    default long bytes() {
      return 0;
    }
  }

  private record Place<T>(T task, double priority, long arrival, long bytes) {}

  private final PriorityQueue<Place<T>> queue =
      new PriorityQueue<>(
          Comparator.<Place<T>>comparingDouble(Place::priority).thenComparingLong(Place::arrival));
  private long arrivals;
  private long bytes;

  public void add(T task) {
    Place<T> place =
        new Place<>(task, (task.work() + TURN) * task.penalty(), arrivals++, task.bytes());
    queue.add(place);
    bytes += place.bytes();
  }

  /** Takes out the one whose turn it is. */
  public T next() {
    return leave(queue.element());
  }

  /** Takes out those that hold the most memory, until the rest hold at most so much. */
  public void evictUntil(long mostBytes, Consumer<T> evicted) {
    while (bytes > mostBytes) {
      evicted.accept(leave(Collections.max(queue, Comparator.comparingLong(Place::bytes))));
    }
  }

  /** Takes out those that pass a test. */
  public List<T> takeAll(Predicate<T> test) {
    return queue.stream().filter(place -> test.test(place.task())).toList().stream()
        .map(this::leave)
        .toList();
  }

  private T leave(Place<T> place) {
    queue.remove(place);
    bytes -= place.bytes();
    return place.task();
  }

  public List<T> tasks() {
    return queue.stream().map(Place::task).toList();
  }

  public int size() {
    return queue.size();
  }

  public boolean isEmpty() {
    return queue.isEmpty();
  }

  public void clear() {
    queue.clear();
    bytes = 0;
  }
}
