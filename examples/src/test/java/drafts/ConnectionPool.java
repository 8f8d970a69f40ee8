package drafts;

import static dev.headcount.Model.assume;
import static dev.headcount.Model.stuck;

import dev.headcount.Group;
import dev.headcount.Initial;
import dev.headcount.IntArray;
import dev.headcount.Parameter;
import dev.headcount.Process;
import dev.headcount.Protocol;
import dev.headcount.Safety;
import dev.headcount.Transition;

/**
 * Each request needs two connections. The scenario is from spring-projects/spring-framework 26250.
 */
@Protocol(violates = "noDeadlock")
public class ConnectionPool {
  static final int NEEDED = 2;

  @Process
  static class Request {
    @IntArray int held;
  }

  final Group<Request> requests = Group.of(Request::new);

  @Parameter(min = 1)
  int poolSize;

  int free() {
    return poolSize - requests.stream().mapToInt(r -> r.held).sum();
  }

  @Initial
  boolean inUse() {
    return requests.size() > 0;
  }

  @Transition
  void borrow(Request r) {
    assume(r.held < NEEDED && free() > 0);
    r.held++;
  }

  @Transition
  void finish(Request r) {
    assume(r.held == NEEDED);
    r.held = 0;
  }

  @Safety
  boolean noDeadlock() {
    return !stuck();
  }

  @Safety
  boolean oneSpareIsEnough() {
    return poolSize <= requests.size() || !stuck();
  }

  @Safety
  boolean neverOverdrawn() {
    return free() >= 0;
  }
}
