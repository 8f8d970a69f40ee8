package data;

import static dev.headcount.Model.assume;
import static dev.headcount.Model.chooseFrom;
import static dev.headcount.Model.leadsTo;

import dev.headcount.EnumArray;
import dev.headcount.Fair;
import dev.headcount.Group;
import dev.headcount.IntArray;
import dev.headcount.Liveness;
import dev.headcount.Process;
import dev.headcount.Protocol;
import dev.headcount.Safety;
import dev.headcount.Shared;
import dev.headcount.Transition;
import java.util.HashSet;
import java.util.Set;

/**
 * Exactly-once requests over a lossy network: a client repeats its request until it is
 * acknowledged, and the server knows a repetition by its number. Strong fairness says that a
 * message that is sent again and again arrives in the end.
 */
@Protocol
public class RetriedRequest {
  record Request(Client from, int number) {}

  record Ack(Client to, int number) {}

  @Process
  static class Client {
    @EnumArray boolean waiting;
    @IntArray int number;

    // The server's session for this client.
    @IntArray int lastExecuted;
    @IntArray int executions;
  }

  final Group<Client> clients = Group.of(Client::new);
  @Shared final Set<Request> requests = new HashSet<>();
  @Shared final Set<Ack> acks = new HashSet<>();

  @Transition
  void begin(Client c) {
    assume(!c.waiting);
    c.waiting = true;
    c.number++;
  }

  @Fair
  @Transition
  void send(Client c) {
    assume(c.waiting);
    requests.add(new Request(c, c.number));
  }

  @Fair(strong = true)
  @Transition
  void deliver(Client c) {
    serve(new Request(c, c.number));
  }

  @Transition
  void deliverAny() {
    serve(chooseFrom(requests));
  }

  void serve(Request request) {
    assume(requests.remove(request));
    Client c = request.from();
    if (request.number() > c.lastExecuted) {
      c.lastExecuted = request.number();
      c.executions++;
      acks.add(new Ack(c, request.number()));
    } else {
      onRepetition(request);
    }
  }

  void onRepetition(Request request) {
    acks.add(new Ack(request.from(), request.number()));
  }

  @Fair(strong = true)
  @Transition
  void onAck(Client c) {
    assume(c.waiting && acks.remove(new Ack(c, c.number)));
    c.waiting = false;
  }

  @Transition
  void loseRequest() {
    requests.remove(chooseFrom(requests));
  }

  @Transition
  void loseAck() {
    acks.remove(chooseFrom(acks));
  }

  @Safety
  boolean exactlyOnce() {
    return clients.all(c -> c.waiting ? c.executions <= c.number : c.executions == c.number);
  }

  @Liveness
  boolean answered() {
    return clients.all(c -> leadsTo(() -> c.waiting, () -> !c.waiting));
  }
}
