package drafts;

import static dev.headcount.Model.assume;
import static dev.headcount.Model.chooseFrom;

import dev.headcount.EnumArray;
import dev.headcount.Group;
import dev.headcount.Process;
import dev.headcount.Protocol;
import dev.headcount.Reachable;
import dev.headcount.Safety;
import dev.headcount.Shared;
import dev.headcount.Transition;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;

/** Two-phase commit over one set of messages. The scenario is from tlaplus/Examples. */
@Protocol
public class CommitMessages {
  enum State {
    WORKING,
    PREPARED,
    COMMITTED,
    ABORTED
  }

  sealed interface Message {}

  record Prepared(Participant from) implements Message {}

  record Decision(boolean commit) implements Message {}

  @Process
  static class Participant {
    @EnumArray State state = State.WORKING;
  }

  static final EnumSet<State> FINAL = EnumSet.of(State.COMMITTED, State.ABORTED);
  final Group<Participant> participants = Group.of(Participant::new);
  @Shared Optional<Boolean> decision = Optional.empty();
  @Shared Set<Participant> acks = new HashSet<>();
  @Shared Set<Message> network = new HashSet<>();

  @Transition
  void prepare(Participant p) {
    assume(p.state == State.WORKING);
    p.state = State.PREPARED;
    network.add(new Prepared(p));
  }

  @Transition
  void giveUp(Participant p) {
    assume(p.state == State.WORKING);
    p.state = State.ABORTED;
  }

  @Transition
  void collect() {
    if (chooseFrom(network) instanceof Prepared prepared && decision.isEmpty()) {
      acks.add(prepared.from());
    }
  }

  @Transition
  void decide(boolean commit) {
    assume(decision.isEmpty() && (!commit || acks.size() == participants.size()));
    decision = Optional.of(commit);
    network.add(new Decision(commit));
  }

  @Transition
  void learn(Participant p, boolean commit) {
    assume(!FINAL.contains(p.state) && network.contains(new Decision(commit)));
    p.state = commit ? State.COMMITTED : State.ABORTED;
  }

  @Safety
  boolean consistent() {
    return participants.none(p -> p.state == State.COMMITTED)
        || participants.none(p -> p.state == State.ABORTED);
  }

  @Reachable
  boolean canCommit() {
    return participants.size() > 1 && participants.all(p -> p.state == State.COMMITTED);
  }
}
