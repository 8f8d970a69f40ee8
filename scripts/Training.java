import static dev.headcount.Model.*;

import dev.headcount.*;
import dev.headcount.Process;
import java.util.HashSet;
import java.util.Set;

/**
 * The launcher checks these models to learn which classes a check loads. They use the common
 * constructs, and are quick to decide.
 */
class Training {
  enum Phase {
    IDLE,
    SENT,
    DONE
  }

  @Protocol(violates = "nobodyIsDone")
  static class Thresholds {
    @Process
    static class Node {
      @EnumArray Phase phase = choose(Phase.IDLE, Phase.SENT);
    }

    final Group<Node> nodes = Group.of(Node::new);
    @Parameter int faults;
    @Shared int echoes = 0;

    int in(Phase phase) {
      return nodes.count(node -> node.phase == phase);
    }

    @Initial
    boolean resilient() {
      return faults >= 2 && nodes.size() > 2 * faults;
    }

    @Transition
    void echo(Node node) {
      assume(node.phase == Phase.SENT);
      echoes = echoes + 1;
      node.phase = Phase.DONE;
    }

    @Transition
    void follow(Node node) {
      assume(node.phase == Phase.IDLE && echoes > nodes.size() / 2 + 9);
      node.phase = Phase.SENT;
    }

    @Safety
    boolean unforgeable() {
      return !initially(() -> in(Phase.SENT) == 0) || in(Phase.DONE) == 0;
    }

    @Safety
    boolean nobodyIsDone() {
      return nodes.none(node -> node.phase == Phase.DONE);
    }
  }

  @Protocol
  static class Rounds {
    @Process
    static class Cache {
      @EnumArray Phase phase = Phase.IDLE;
    }

    final Group<Cache> caches = Group.of(Cache::new);

    @Transition
    void write(Cache writer) {
      caches.forEach(
          cache -> {
            switch (cache.phase) {
              case SENT, DONE -> cache.phase = Phase.IDLE;
              default -> {}
            }
          });
      writer.phase = choose(Phase.SENT, Phase.DONE);
    }

    @Safety
    boolean oneWriter() {
      return caches.count(cache -> cache.phase != Phase.IDLE) <= 1;
    }
  }

  @Protocol(violates = "fewRequests")
  static class Messages {
    @Process
    static class Client {
      @IntArray int ticket;
    }

    record Request(Client from, int ticket) {}

    final Group<Client> clients = Group.of(Client::new);
    @Shared int next = 1;
    @Shared Set<Request> requests = new HashSet<>();

    @Transition
    void draw(Client client) {
      client.ticket = next++;
      requests.add(new Request(client, client.ticket));
    }

    @Safety
    boolean nextIsUnused() {
      return requests.stream().allMatch(request -> request.ticket() < next);
    }

    @Safety
    boolean fewRequests() {
      return requests.size() < 2;
    }
  }

  /** Its proof needs inferred clauses. */
  @Protocol
  static class Tickets {
    enum Phase {
      IDLE,
      WAITING,
      INSIDE
    }

    @Process
    static class Client {
      @Local Phase phase = Phase.IDLE;
      @Local int ticket;
      @Local final Set<Client> seen = new HashSet<>();
    }

    final Group<Client> clients = Group.of(Client::new);
    @Shared int next;
    @Shared int serving;

    @Transition
    void draw(Client client) {
      assume(client.phase == Phase.IDLE);
      client.ticket = next++;
      client.phase = Phase.WAITING;
    }

    @Transition
    void look(Client client, Client other) {
      client.seen.add(other);
    }

    @Transition
    void enter(Client client) {
      assume(client.phase == Phase.WAITING && client.ticket == serving);
      assume(clients.all(other -> other == client || client.seen.contains(other)));
      client.phase = Phase.INSIDE;
    }

    @Transition
    void leave(Client client) {
      assume(client.phase == Phase.INSIDE);
      serving++;
      client.phase = Phase.IDLE;
    }

    @Safety
    boolean exclusive() {
      return clients.count(client -> client.phase == Phase.INSIDE) <= 1;
    }
  }

  @Protocol(violates = "everyoneIsDone")
  static class Progress {
    @Process
    static class Node {
      @EnumArray Phase phase = Phase.IDLE;
    }

    final Group<Node> nodes = Group.of(Node::new);
    @Parameter int limit;
    @Shared int sent;

    @Fair
    @Transition
    void send(Node node) {
      assume(node.phase == Phase.IDLE && sent <= limit);
      sent++;
      node.phase = Phase.SENT;
    }

    @Fair(strong = true)
    @Transition
    void finish(Node node) {
      assume(node.phase == Phase.SENT);
      node.phase = Phase.DONE;
    }

    @Liveness
    boolean someoneIsDone() {
      return !eventually(() -> always(() -> nodes.size() > 0))
          || eventually(() -> nodes.any(node -> node.phase == Phase.DONE));
    }

    @Liveness
    boolean sendersAreDone() {
      return nodes.all(
          node -> leadsTo(() -> node.phase == Phase.SENT, () -> node.phase == Phase.DONE));
    }

    @Liveness
    boolean everyoneIsDone() {
      return eventually(() -> nodes.all(node -> node.phase == Phase.DONE));
    }
  }
}
