package data;

import static dev.headcount.Model.assume;
import static dev.headcount.Model.chooseFrom;

import dev.headcount.EnumArray;
import dev.headcount.Group;
import dev.headcount.IntArray;
import dev.headcount.Local;
import dev.headcount.Process;
import dev.headcount.Protocol;
import dev.headcount.Reachable;
import dev.headcount.Safety;
import dev.headcount.Shared;
import dev.headcount.Transition;
import java.util.HashSet;
import java.util.Set;

/**
 * Raft's leader election, for any number of terms. Messages may be lost, repeated and reordered.
 */
@Protocol
public class RaftTerms {
  enum Role {
    FOLLOWER,
    CANDIDATE,
    LEADER
  }

  record Request(Server from, int term) {}

  record Vote(Server from, Server to, int term) {}

  @Process
  static class Server {
    @EnumArray Role role = Role.FOLLOWER;
    @IntArray int term;
    @Local Server votedFor;
    @Local final Set<Server> supporters = new HashSet<>();
  }

  final Group<Server> servers = Group.of(Server::new);
  @Shared final Set<Request> requests = new HashSet<>();
  @Shared final Set<Vote> votes = new HashSet<>();

  boolean isCurrent(Vote vote) {
    return vote.term() == vote.to().term;
  }

  @Transition
  void timeOut(Server s) {
    s.term++;
    s.role = Role.CANDIDATE;
    s.votedFor = null;
    s.supporters.clear();
    requests.add(new Request(s, s.term));
  }

  /** A candidate gets its own request too. */
  @Transition
  void onRequest(Server s) {
    Request request = chooseFrom(requests);
    if (request.term() > s.term) {
      s.term = request.term();
      s.role = Role.FOLLOWER;
      s.votedFor = null;
    }
    if (request.term() == s.term && s.votedFor == null) {
      s.votedFor = request.from();
      votes.add(new Vote(s, request.from(), s.term));
    }
  }

  @Transition
  void onVote() {
    Vote vote = chooseFrom(votes);
    Server s = vote.to();
    assume(s.role == Role.CANDIDATE && isCurrent(vote));
    s.supporters.add(vote.from());
    if (s.supporters.size() > servers.size() / 2) {
      s.role = Role.LEADER;
    }
  }

  @Safety
  boolean oneLeaderPerTerm() {
    return servers.all(
        s ->
            s.role != Role.LEADER
                || servers.none(o -> o != s && o.role == Role.LEADER && o.term == s.term));
  }

  @Reachable
  boolean twoLeadersAtOnce() {
    return servers.count(s -> s.role == Role.LEADER) > 1;
  }
}
