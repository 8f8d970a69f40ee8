package drafts;

import static dev.headcount.Model.assume;
import static dev.headcount.Model.choose;
import static dev.headcount.Model.chooseFrom;

import dev.headcount.EnumArray;
import dev.headcount.Group;
import dev.headcount.Initial;
import dev.headcount.Parameter;
import dev.headcount.Process;
import dev.headcount.Protocol;
import dev.headcount.Safety;
import dev.headcount.Shared;
import dev.headcount.Transition;
import java.util.HashSet;
import java.util.Set;

/** A monitor that wakes one waiter. The scenario is from lemmy/BlockingQueue. */
@Protocol(violates = "noDeadlock")
public class WaitSet {
  enum Kind {
    PRODUCER,
    CONSUMER
  }

  @Process
  static class Worker {
    @EnumArray final Kind kind = choose(Kind.class);
  }

  final Group<Worker> workers = Group.of(Worker::new);

  @Parameter(min = 1)
  int capacity;

  @Shared int items;
  @Shared Set<Worker> waitSet = new HashSet<>();

  @Initial
  boolean bothKinds() {
    return workers.any(w -> w.kind == Kind.PRODUCER) && workers.any(w -> w.kind == Kind.CONSUMER);
  }

  void notifyOne() {
    if (!waitSet.isEmpty()) {
      waitSet.remove(chooseFrom(waitSet));
    }
  }

  @Transition
  synchronized void put(Worker w) {
    assume(w.kind == Kind.PRODUCER && !waitSet.contains(w));
    if (items == capacity) {
      waitSet.add(w);
      return;
    }
    items++;
    System.out.println("put, now " + items);
    notifyOne();
  }

  @Transition
  synchronized void take(Worker w) {
    assume(w.kind == Kind.CONSUMER && !waitSet.contains(w));
    if (items == 0) {
      waitSet.add(w);
      return;
    }
    items--;
    notifyOne();
  }

  @Safety
  boolean noDeadlock() {
    return waitSet.size() < workers.size();
  }

  @Safety
  boolean bounded() {
    return items <= capacity;
  }
}
