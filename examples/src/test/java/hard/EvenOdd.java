package hard;

import static dev.headcount.Model.assume;

import dev.headcount.EnumArray;
import dev.headcount.Group;
import dev.headcount.Process;
import dev.headcount.Protocol;
import dev.headcount.Shared;
import dev.headcount.Transition;

/**
 * Live counts are even; the last release makes the count odd for good. The scenario is from
 * netty/netty 8583.
 */
@Protocol
public class EvenOdd {
  @Process
  static class Caller {
    @EnumArray boolean holds;
  }

  final Group<Caller> callers = Group.of(Caller::new);
  @Shared int refs = 2;
  @Shared boolean creatorDone;

  void drop() {
    assert refs % 2 == 0;
    refs = refs == 2 ? 1 : refs - 2;
  }

  @Transition
  void creatorReleases() {
    assume(!creatorDone);
    creatorDone = true;
    drop();
  }

  @Transition
  void retain(Caller c) {
    assume(!c.holds);
    c.holds = refs % 2 == 0;
    refs += 2;
  }

  @Transition
  void release(Caller c) {
    assume(c.holds);
    c.holds = false;
    drop();
  }
}
