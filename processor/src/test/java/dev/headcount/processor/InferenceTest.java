package dev.headcount.processor;

import static com.google.common.truth.Truth.assertThat;

import dev.headcount.internal.certify.RelationalCertificate;
import dev.headcount.internal.prove.induction.InductionProver;
import dev.headcount.internal.solver.Budget;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;

/**
 * Each model needs a kind of clause that its author left unsaid, and has a flaw that must not be
 * proved away.
 */
class InferenceTest {
  private static InductionProver prover(String members) {
    return new InductionProver(
        Compiled.of(
                "@Protocol class Sample { final Group<Node> nodes = Group.of(Node::new);\n"
                    + members
                    + "}")
            .model()
            .relational());
  }

  /** The clauses that prove the property, which the model with one text replaced does not have. */
  private static String inferred(String property, String members, String sound, String flawed) {
    Budget budget = Budget.of(Duration.ofMinutes(2));
    assertThat(members).contains(sound);
    assertThat(prover(members.replace(sound, flawed)).proveWithGuesses(property, budget))
        .doesNotContainKey(property);
    InductionProver prover = prover(members);
    assertThat(prover.proveStated(property, budget)).doesNotContainKey(property);
    Map<String, RelationalCertificate> certificates = prover.proveWithGuesses(property, budget);
    assertThat(certificates).containsKey(property);
    return String.join("\n", certificates.get(property).description());
  }

  @Test
  void messagesOfASealedInterfaceCarryACopy() {
    String clauses =
        inferred(
            "fresh",
            """
            sealed interface Message {}
            record Ask(Node from) implements Message {}
            record Reply(Node to, int version) implements Message {}
            @Process static class Node { @Local int known; }
            @Shared final Set<Message> network = new HashSet<>();
            @Shared int version;
            @Transition void write() { version++; }
            @Transition void ask(Node n) { network.add(new Ask(n)); }
            @Transition void deliver() {
              Message message = chooseFrom(network);
              if (message instanceof Ask ask) { network.add(new Reply(ask.from(), version)); }
              if (message instanceof Reply reply) { reply.to().known = reply.version(); }
            }
            @Safety boolean fresh() { return nodes.all(n -> n.known <= version); }
            """,
            "ask.from(), version",
            "ask.from(), version + 1");
    assertThat(clauses).contains("network.stream()");
  }

  @Test
  void aMapsValuesAreBounded() {
    String clauses =
        inferred(
            "stored",
            """
            @Process static class Node { @Local int length; }
            @Shared final Map<Node, Integer> matched = new HashMap<>();
            @Shared int committed;
            @Transition void append(Node n) { n.length++; }
            @Transition void report(Node n) { matched.put(n, n.length); }
            @Transition void commit() { assume(nodes.all(n -> matched.getOrDefault(n, 0) > committed)); committed++; }
            @Safety boolean stored() { return nodes.all(n -> n.length >= committed); }
            """,
            "0) > committed",
            "0) >= committed");
    assertThat(clauses).contains("matched");
  }

  @Test
  void aDecisionHadAQuorum() {
    String clauses =
        inferred(
            "agreement",
            """
            @Process static class Node { @Local Node votedFor; @Local boolean leads; }
            @Transition void vote(Node n) { assume(n.votedFor == null); n.votedFor = chooseFrom(nodes); }
            @Transition void win(Node n) { assume(3 * nodes.count(v -> v.votedFor == n) > 2 * nodes.size()); n.leads = true; }
            @Safety boolean agreement() { return nodes.count(n -> n.leads) <= 1; }
            """,
            "> 2 * nodes",
            "> nodes");
    assertThat(clauses).contains("nodes.count(");
  }

  @Test
  void aFieldThatCountsIsBoundedByACount() {
    String clauses =
        inferred(
            "agreement",
            """
            @Process static class Node { @Local Node votedFor; @Local int votes; @Local boolean leads; }
            @Transition void vote(Node n) { assume(n.votedFor == null); n.votedFor = chooseFrom(nodes); n.votedFor.votes++; }
            @Transition void win(Node n) { assume(2 * n.votes > nodes.size()); n.leads = true; }
            @Safety boolean agreement() { return nodes.count(n -> n.leads) <= 1; }
            """,
            "n.votes > nodes",
            "n.votes >= nodes");
    assertThat(clauses).containsMatch("votes.*count|count.*votes");
  }

  @Test
  void anAssertionNeedsAnOwner() {
    String clauses =
        inferred(
            "assertions",
            """
            enum Phase { IDLE, GRANTED, USING, RELEASING }
            @Process static class Node { @Local Phase phase = Phase.IDLE; @Local int stamp; }
            @Shared Node owner;
            @Shared int clock;
            @Transition void grant(Node n) { assume(owner == null); owner = n; n.phase = Phase.GRANTED; n.stamp = ++clock; }
            @Transition void use(Node n) { assume(n.phase == Phase.GRANTED); assert n.stamp == clock; n.phase = Phase.USING; }
            @Transition void finish(Node n) { assume(n.phase == Phase.USING); n.phase = Phase.RELEASING; }
            @Transition void release(Node n) { assume(n.phase == Phase.RELEASING); owner = null; n.phase = Phase.IDLE; }
            """,
            "owner = null; n.phase = Phase.IDLE;",
            "owner = null;");
    assertThat(clauses).contains("stamp");
  }

  @Test
  void aCountOfMessagesMeetsAnother() {
    String clauses =
        inferred(
            "oneLeader",
            """
            record Vote(Node from, Node to, int term) {}
            @Process static class Node { @Local int term; @Local int votedIn; @Local boolean leads; }
            @Shared final Set<Vote> votes = new HashSet<>();
            @Transition void campaign(Node n) { n.term++; n.leads = false; }
            @Transition void vote(Node n) {
              Node to = chooseFrom(nodes); assume(to.term > n.votedIn); n.votedIn = to.term; votes.add(new Vote(n, to, to.term));
            }
            @Transition void win(Node n) {
              assume(2 * votes.stream().filter(v -> v.to() == n && v.term() == n.term).count() > nodes.size()); n.leads = true;
            }
            @Safety boolean oneLeader() {
              return nodes.all(a -> nodes.all(b -> a == b || !a.leads || !b.leads || a.term != b.term));
            }
            """,
            "to.term > n.votedIn",
            "to.term >= n.votedIn");
    assertThat(clauses).contains("votes.contains(new Vote(");
  }

  @Test
  void nothingIsLostOnItsWay() {
    String clauses =
        inferred(
            "bounded",
            """
            record Transfer(int id, Node to, int amount) {}
            @Process static class Node { @Local int balance; }
            @Shared final Set<Transfer> wire = new HashSet<>();
            @Shared int serial;
            @Shared int minted;
            @Transition void mint(Node n, int x) { assume(x > 0); n.balance += x; minted += x; }
            @Transition void send(Node from, Node to, int x) {
              assume(0 < x && x <= from.balance); from.balance -= x; wire.add(new Transfer(serial++, to, x));
            }
            @Transition void receive() { Transfer t = chooseFrom(wire); wire.remove(t); t.to().balance += t.amount(); }
            @Safety boolean bounded() { return nodes.all(n -> n.balance <= minted); }
            """,
            "wire.remove(t);",
            "");
    assertThat(clauses).contains(".sum()");
  }

  @Test
  void aNumberKeepsItsParity() {
    String clauses =
        inferred(
            "missed",
            """
            @Process static class Node { @Local int position; @Local boolean hit; }
            @Transition void hop(Node n) { n.position += 2; n.hit = n.position == 21; }
            @Safety boolean missed() { return nodes.none(n -> n.hit); }
            """,
            "== 21",
            "== 20");
    assertThat(clauses).containsMatch("floor(Div|Mod)\\(\\w+.position, 2\\)");
  }

  /** No sample and no small instance shows the flaw, so only the proof for all sizes can fail. */
  @Test
  void aFlawBeyondTheSmallInstancesIsNotProvedAway() {
    inferred(
        "exclusive",
            """
            @Process static class Node { @Local boolean holds; }
            @Shared boolean isTaken;
            @Transition void take(Node n) { assume(!isTaken); isTaken = true; n.holds = true; }
            @Transition void give(Node n) { assume(n.holds); isTaken = false; n.holds = false; }
            @Safety boolean exclusive() { return nodes.count(n -> n.holds) <= 1; }
            """,
        "assume(!isTaken)", "assume(!isTaken || nodes.size() == 40)");
  }
}
