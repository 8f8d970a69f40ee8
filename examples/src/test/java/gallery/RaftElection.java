package gallery;

import static dev.headcount.Model.assume;

import dev.headcount.EnumArray;
import dev.headcount.Group;
import dev.headcount.Process;
import dev.headcount.Protocol;
import dev.headcount.Reachable;
import dev.headcount.Safety;
import dev.headcount.Shared;
import dev.headcount.Transition;

/**
 * Raft's leader election in one term, on counters alone. It follows two arbitrary candidates, A and
 * B, and lumps all others together: if two leaders were possible, those two could be A and B. For
 * the protocol as it is written, with names and terms, see {@code data.RaftTerms}.
 */
@Protocol
public class RaftElection {
  enum Role {
    FOLLOWER,
    CANDIDATE,
    LEADER
  }

  enum Name {
    NOBODY,
    A,
    B,
    OTHER
  }

  @Process
  static class Server {
    @EnumArray Role role = Role.FOLLOWER;
    @EnumArray Name runsAs = Name.NOBODY;
    @EnumArray Name votedFor = Name.NOBODY;
  }

  final Group<Server> servers = Group.of(Server::new);

  /** Votes that were granted are on the wire, whatever their voters remember. */
  @Shared int votesForA;

  @Shared int votesForB;

  void grant(Server voter, Name candidate) {
    assume(voter.votedFor == Name.NOBODY && candidate != Name.NOBODY);
    voter.votedFor = candidate;
    if (candidate == Name.A) {
      votesForA++;
    } else if (candidate == Name.B) {
      votesForB++;
    }
  }

  @Transition
  void timeOut(Server server, Name name) {
    assume(server.runsAs == Name.NOBODY);
    assume(name == Name.OTHER || servers.none(s -> s.runsAs == name));
    grant(server, name);
    server.runsAs = name;
    server.role = Role.CANDIDATE;
  }

  @Transition
  void vote(Server voter, Server candidate) {
    assume(candidate.role == Role.CANDIDATE);
    grant(voter, candidate.runsAs);
  }

  @Transition
  void win(Server candidate) {
    int votes =
        switch (candidate.runsAs) {
          case A -> votesForA;
          case B -> votesForB;
          default -> 0;
        };
    assume(candidate.role == Role.CANDIDATE && 2 * votes > servers.size());
    candidate.role = Role.LEADER;
  }

  /** The vote is on disk, so it survives. */
  @Transition
  void restart(Server server) {
    server.role = Role.FOLLOWER;
  }

  @Safety
  boolean atMostOneLeader() {
    return servers.none(s -> s.role == Role.LEADER && s.runsAs == Name.A)
        || servers.none(s -> s.role == Role.LEADER && s.runsAs == Name.B);
  }

  @Reachable
  boolean electsALeader() {
    return servers.size() > 2 && servers.any(s -> s.role == Role.LEADER);
  }
}
