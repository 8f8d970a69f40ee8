package models;

import static dev.headcount.Model.chooseBoolean;
import static dev.headcount.Model.chooseInt;
import static dev.headcount.Model.previously;

import dev.headcount.Counter;
import dev.headcount.EnumArray;
import dev.headcount.Group;
import dev.headcount.Initial;
import dev.headcount.IntArray;
import dev.headcount.Parameter;
import dev.headcount.Process;
import dev.headcount.Protocol;
import dev.headcount.Safety;
import dev.headcount.Transition;

/**
 * Srikanth and Toueg's broadcast primitive (BBP) among n nodes, f of them Byzantine. Only correct
 * nodes are modelled: each may hear up to f echoes that no correct node sent.
 */
@Protocol
public class ByzantineBroadcast {
  @Process
  static class Node {
    @EnumArray final boolean gotInit = chooseBoolean();
    @EnumArray boolean sentEcho;
    @EnumArray boolean accepted;
    @IntArray int echoesHeard;
  }

  final Group<Node> correct = Group.of(Node::new);
  @Parameter int t;
  @Parameter int f;

  int n() {
    return correct.size() + f;
  }

  @Initial
  boolean resilience() {
    return n() > 3 * t && f <= t;
  }

  @Counter
  int inits() {
    return correct.count(p -> p.gotInit);
  }

  @Counter
  int echoes() {
    return correct.count(p -> p.sentEcho);
  }

  @Counter
  int accepted() {
    return correct.count(p -> p.accepted);
  }

  @Transition
  void round() {
    int sent = echoes();
    correct.forEach(
        p -> {
          p.echoesHeard = chooseInt(Math.max(p.echoesHeard, sent), sent + f);
          p.sentEcho |= p.gotInit || p.echoesHeard > t;
          p.accepted |= p.echoesHeard >= n() - t;
        });
  }

  boolean allAccepted() {
    return accepted() == correct.size();
  }

  @Safety
  boolean correctness() {
    return !previously(() -> previously(() -> inits() == correct.size())) || allAccepted();
  }

  @Safety
  boolean unforgeability() {
    return inits() > 0 || accepted() == 0;
  }

  @Safety
  boolean relayI() {
    return accepted() == 0 || echoes() > t;
  }

  @Safety
  boolean relayII() {
    return !previously(() -> previously(() -> echoes() > t)) || allAccepted();
  }
}
