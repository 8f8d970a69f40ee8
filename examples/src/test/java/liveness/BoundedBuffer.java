package liveness;

import static dev.headcount.Model.assume;
import static dev.headcount.Model.chooseBoolean;
import static dev.headcount.Model.leadsTo;
import static dev.headcount.Model.stuck;

import dev.headcount.EnumArray;
import dev.headcount.Fair;
import dev.headcount.Group;
import dev.headcount.Initial;
import dev.headcount.Liveness;
import dev.headcount.Parameter;
import dev.headcount.Process;
import dev.headcount.Protocol;
import dev.headcount.Safety;
import dev.headcount.Shared;
import dev.headcount.Transition;

/** A bounded buffer on one monitor, with any capacity. */
@Protocol
public class BoundedBuffer {
  @Process
  static class Task {
    @EnumArray final boolean produces = chooseBoolean();
    @EnumArray boolean waiting;
  }

  final Group<Task> tasks = Group.of(Task::new);

  @Parameter(min = 1)
  int capacity;

  @Shared int items;

  @Initial
  boolean bothKinds() {
    return tasks.any(t -> t.produces) && tasks.any(t -> !t.produces);
  }

  boolean mustWait(Task task) {
    return task.produces ? items == capacity : items == 0;
  }

  void wake() {
    tasks.forEach(t -> t.waiting = false);
  }

  @Fair
  @Transition
  void run(Task task) {
    assume(!task.waiting);
    if (mustWait(task)) {
      task.waiting = true;
    } else {
      items += task.produces ? 1 : -1;
      wake();
    }
  }

  @Safety
  boolean noDeadlock() {
    return !stuck();
  }

  @Liveness
  boolean fullBufferIsEmptied() {
    return leadsTo(() -> items == capacity, () -> items < capacity);
  }
}
