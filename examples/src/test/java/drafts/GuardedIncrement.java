package drafts;

import static dev.headcount.Model.assume;

import dev.headcount.Group;
import dev.headcount.IntArray;
import dev.headcount.Process;
import dev.headcount.Protocol;
import dev.headcount.Safety;
import dev.headcount.Shared;
import dev.headcount.Transition;

/** An increment under a semaphore, with an int for a program counter. */
@Protocol
public class GuardedIncrement {
  @Process
  static class Worker {
    @IntArray int pc;
    @IntArray int seen;
  }

  final Group<Worker> workers = Group.of(Worker::new);
  @Shared int permits = 1;
  @Shared int value;
  @Shared int finished;

  @Transition
  void step(Worker w) {
    switch (w.pc) {
      case 0 -> assume(permits-- > 0);
      case 1 -> w.seen = value;
      case 2 -> {
        value = w.seen + 1;
        finished++;
      }
      default -> permits++;
    }
    w.pc = (w.pc + 1) % 4;
  }

  @Safety
  boolean exclusive() {
    return workers.count(w -> w.pc > 0) <= 1;
  }

  @Safety
  boolean noLostUpdate() {
    return value == finished;
  }
}
