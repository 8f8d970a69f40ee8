package data;

import static dev.headcount.Model.assume;

import dev.headcount.EnumArray;
import dev.headcount.Group;
import dev.headcount.IntArray;
import dev.headcount.Process;
import dev.headcount.Protocol;
import dev.headcount.Safety;
import dev.headcount.Shared;
import dev.headcount.Transition;

/**
 * A lease may expire while its holder is paused. The store therefore refuses a token older than one
 * that it has seen, on reads as on writes.
 */
@Protocol
public class FencedLease {
  enum Phase {
    IDLE,
    LEASED,
    HAS_READ
  }

  @Process
  static class Worker {
    @EnumArray Phase phase = Phase.IDLE;
    @IntArray int token;
    @IntArray int seen;
  }

  final Group<Worker> workers = Group.of(Worker::new);
  @Shared Worker holder;
  @Shared int lastToken;
  @Shared int fence;
  @Shared int balance;
  @Shared int deposits;

  void passFence(Worker w) {
    assume(w.token >= fence);
    fence = w.token;
  }

  void beforeRead(Worker w) {
    passFence(w);
  }

  @Transition
  void acquire(Worker w) {
    assume(holder == null);
    holder = w;
    w.token = ++lastToken;
    w.phase = Phase.LEASED;
  }

  @Transition
  void expire() {
    holder = null;
  }

  @Transition
  void read(Worker w) {
    assume(w.phase == Phase.LEASED);
    beforeRead(w);
    w.seen = balance;
    w.phase = Phase.HAS_READ;
  }

  @Transition
  void write(Worker w) {
    assume(w.phase == Phase.HAS_READ);
    passFence(w);
    balance = w.seen + 1;
    deposits++;
    w.phase = Phase.IDLE;
  }

  @Safety
  boolean noLostUpdate() {
    return balance == deposits;
  }
}
