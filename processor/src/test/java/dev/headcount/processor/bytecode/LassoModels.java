package dev.headcount.processor.bytecode;

import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.replay.Bytecode;
import dev.headcount.internal.replay.Run;
import dev.headcount.processor.Compiled;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Small models with liveness properties, compiled once. */
final class LassoModels {
  static final String LOCK =
      """
      @Protocol class Lock {
        enum Phase { IDLE, WAITING, INSIDE }
        @Process static class Client { @Local Phase phase = Phase.IDLE; }
        final Group<Client> clients = Group.of(Client::new);
        @Shared boolean locked;
        @Transition void request(Client c) { assume(c.phase == Phase.IDLE); c.phase = Phase.WAITING; }
        @Fair @Transition void enter(Client c) { assume(c.phase == Phase.WAITING && !locked); locked = true; c.phase = Phase.INSIDE; }
        @Fair @Transition void leave(Client c) { assume(c.phase == Phase.INSIDE); locked = false; c.phase = Phase.IDLE; }
        @Liveness boolean served() { return clients.all(c -> leadsTo(() -> c.phase == Phase.WAITING, () -> c.phase == Phase.INSIDE)); }
        @Liveness boolean used() { return clients.all(c -> eventually(() -> c.phase == Phase.INSIDE)); }
        @Liveness boolean released() { return leadsTo(() -> locked, () -> !locked); }
        @Liveness boolean brief() { return always(() -> !(locked && previously(() -> locked))); }
        @Safety boolean safe() { return clients.count(c -> c.phase == Phase.INSIDE) < 2; }
      }
      """;

  private static final String CLOCK =
      """
      @Protocol class Clock {
        enum Phase { DAY }
        @Shared int hand;
        @Shared boolean unread;
        @Transition void tick() { hand = (hand + 1) % 3; }
        @Fair @Transition void hum(boolean loud) { assume(hand == 2); unread = loud; }
        @Liveness boolean neverLate() { return always(() -> !previously(() -> previously(() -> previously(() -> previously(() -> hand == 2))))); }
        @Liveness boolean settles() { return eventually(() -> always(() -> once(() -> hand == 2))); }
        @Liveness boolean mayThrow() { return eventually(() -> (hand == 2 ? Optional.<Phase>empty() : Optional.of(Phase.DAY)).get() == Phase.DAY); }
        @Liveness boolean nested() { return always(() -> eventually(() -> always(() -> eventually(() -> hand == 1)))); }
      }
      """;

  private static final String GUESS =
      """
      @Protocol class Guess {
        @Shared boolean open;
        @Shared boolean done;
        @Transition void unlock() { open = true; }
        @Fair @Transition void guess(int code) { assume(open && code > 5000); done = true; }
        @Liveness boolean ends() { return eventually(() -> done); }
        @Liveness boolean endsOnceOpen() { return leadsTo(() -> open, () -> done); }
      }
      """;

  private static final String TICKETS =
      """
      @Protocol class Tickets {
        @Process static class Client { @Local boolean waits; @Local int ticket; }
        final Group<Client> clients = Group.of(Client::new);
        @Shared int next;
        @Shared int serving;
        @Transition void take(Client c) { assume(!c.waits); c.waits = true; c.ticket = next++; }
        @Transition void giveUp(Client c) { assume(c.waits); c.waits = false; }
        @Fair @Transition void pass(Client c) { assume(c.waits && c.ticket == serving); c.waits = false; serving++; }
        @Liveness boolean someoneGoesOn() { return clients.count(c -> true) < 2 || clients.all(c -> leadsTo(() -> c.waits, () -> !c.waits)); }
      }
      """;

  private static final String TOKEN =
      """
      @Protocol class Token {
        @Process static class Node {}
        final Group<Node> nodes = Group.of(Node::new);
        @Parameter int n;
        @Parameter int t;
        @Shared Node holder;
        @Initial boolean enough() { return t >= 1 && n > 3 * t && nodes.size() == n; }
        @Fair @Transition void grab(Node p) { holder = p; }
        @Liveness boolean rests() { return nodes.any(p -> eventually(() -> always(() -> holder == p))); }
        @Liveness boolean goesRound() { return nodes.all(p -> always(() -> eventually(() -> holder == p))); }
      }
      """;

  private static final Compiled COMPILED =
      Compiled.of(
          LOCK,
          LOCK.replace("class Lock", "class StrongLock")
              .replace(
                  "@Fair @Transition void enter", "@Fair(strong = true) @Transition void enter"),
          CLOCK,
          GUESS,
          TICKETS,
          TOKEN);

  private LassoModels() {}

  static Bytecode code(String model) {
    RelationalSpec spec = COMPILED.model(model).relational();
    return Bytecode.of(spec, COMPILED.loader());
  }

  /** The steps are like {@code enter:0}, and a bar stands before the loop. */
  static Run run(String model, String property, int clients, String steps) {
    List<Run.Move> moves = new ArrayList<>();
    int stem = 0;
    for (String step : List.of((Run.START + " " + steps).split(" +"))) {
      List<String> words = List.of(step.split(":"));
      if (step.equals("|")) {
        stem = moves.size();
      } else {
        moves.add(new Run.Move(words.get(0), words.subList(1, words.size()), List.of(), null));
      }
    }
    return new Run(
        model,
        property,
        clients == 0 ? Map.of() : Map.of("clients", clients),
        Map.of(),
        moves,
        moves.size() - stem);
  }
}
