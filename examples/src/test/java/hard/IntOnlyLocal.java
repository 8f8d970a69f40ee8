package hard;

import dev.headcount.EnumArray;
import dev.headcount.Group;
import dev.headcount.IntArray;
import dev.headcount.Process;
import dev.headcount.Protocol;
import dev.headcount.Safety;
import dev.headcount.Transition;

/** A long run that the counters cannot follow, since it changes only the int of a process. */
@Protocol(violates = "small")
public class IntOnlyLocal {
  @Process
  static class N {
    @IntArray int v;
    @EnumArray boolean big;
  }

  final Group<N> ns = Group.of(N::new);

  @Transition
  void t(N p) {
    p.v++;
    p.big = p.v > 60;
  }

  @Safety
  boolean small() {
    return ns.none(p -> p.big);
  }
}
