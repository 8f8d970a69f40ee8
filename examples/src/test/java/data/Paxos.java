package data;

import static dev.headcount.Model.assume;
import static dev.headcount.Model.chooseFrom;
import static dev.headcount.Model.chooseInt;

import dev.headcount.Group;
import dev.headcount.IntArray;
import dev.headcount.Process;
import dev.headcount.Protocol;
import dev.headcount.Reachable;
import dev.headcount.Safety;
import dev.headcount.Shared;
import dev.headcount.Transition;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Predicate;

/** Single-decree Paxos, for any number of acceptors, ballots and values. Ballot 0 means none. */
@Protocol
public class Paxos {
  record Promise(Acceptor from, int ballot, int votedIn, int value) {}

  record Proposal(int ballot, int value) {}

  record Vote(Acceptor from, Proposal proposal) {}

  @Process
  static class Acceptor {
    @IntArray int promised;
    @IntArray int votedIn;
    @IntArray int value;
  }

  final Group<Acceptor> acceptors = Group.of(Acceptor::new);
  @Shared final Set<Promise> promises = new HashSet<>();
  @Shared final Set<Proposal> proposals = new HashSet<>();
  @Shared final Set<Vote> votes = new HashSet<>();

  boolean majority(Predicate<Acceptor> test) {
    return 2 * acceptors.count(test) > acceptors.size();
  }

  boolean voted(Acceptor a, Proposal p) {
    return votes.contains(new Vote(a, p));
  }

  boolean chosen(Proposal p) {
    return majority(a -> voted(a, p));
  }

  @Transition
  void promise(Acceptor a) {
    int ballot = chooseInt();
    assume(ballot > a.promised);
    a.promised = ballot;
    promises.add(new Promise(a, ballot, a.votedIn, a.value));
  }

  /** Of a majority's promises, the one with the latest vote dictates the value. */
  @Transition
  void propose() {
    Promise latest = chooseFrom(promises);
    int ballot = latest.ballot();
    assume(proposals.stream().noneMatch(p -> p.ballot() == ballot));
    assume(
        majority(
            a ->
                promises.stream()
                    .anyMatch(
                        m ->
                            m.from() == a
                                && m.ballot() == ballot
                                && m.votedIn() <= latest.votedIn())));
    proposals.add(new Proposal(ballot, latest.votedIn() == 0 ? chooseInt() : latest.value()));
  }

  @Transition
  void accept(Acceptor a) {
    Proposal p = chooseFrom(proposals);
    assume(p.ballot() >= a.promised);
    raisePromise(a, p.ballot());
    a.votedIn = p.ballot();
    a.value = p.value();
    votes.add(new Vote(a, p));
  }

  void raisePromise(Acceptor a, int ballot) {
    a.promised = ballot;
  }

  @Safety
  boolean agreement() {
    return proposals.stream()
        .allMatch(
            p ->
                proposals.stream()
                    .allMatch(q -> p.value() == q.value() || !chosen(p) || !chosen(q)));
  }

  @Reachable
  boolean chosenTwice() {
    return proposals.stream()
        .anyMatch(p -> chosen(p) && proposals.stream().anyMatch(q -> !q.equals(p) && chosen(q)));
  }
}
