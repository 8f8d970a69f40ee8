package frozen;

import static dev.headcount.Model.assume;

import dev.headcount.Counter;
import dev.headcount.EnumArray;
import dev.headcount.Group;
import dev.headcount.Process;
import dev.headcount.Protocol;
import dev.headcount.Reachable;
import dev.headcount.Safety;
import dev.headcount.Transition;

/** Holds a nested model with declared counters. */
public class Outer {
  @Protocol
  public static class Inner {
    enum Stage {
      IDLE,
      BUSY,
      DONE
    }

    @Process
    static class Worker {
      @EnumArray Stage stage = Stage.IDLE;
    }

    final Group<Worker> workers = Group.of(Worker::new);

    @Counter
    int idle() {
      return workers.count(worker -> worker.stage == Stage.IDLE);
    }

    @Counter
    int busy() {
      return workers.count(worker -> worker.stage == Stage.BUSY);
    }

    @Transition
    void begin(Worker worker) {
      assume(worker.stage == Stage.IDLE && busy() == 0);
      worker.stage = Stage.BUSY;
    }

    @Transition
    void end(Worker worker) {
      assume(worker.stage == Stage.BUSY);
      worker.stage = Stage.DONE;
    }

    @Safety
    boolean oneAtATime() {
      return busy() <= 1;
    }

    @Reachable
    boolean someoneIsDone() {
      return workers.any(worker -> worker.stage == Stage.DONE);
    }
  }
}
