package dev.headcount.processor;

import static com.google.common.truth.Truth.assertThat;
import static java.util.stream.Collectors.toSet;

import dev.headcount.internal.certify.RelationalCertificate;
import dev.headcount.internal.prove.induction.CounterexampleToInduction;
import dev.headcount.internal.prove.induction.InductionProver;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.solver.Budget;
import dev.headcount.internal.solver.Scripts;
import dev.headcount.internal.spec.Property;
import java.time.Duration;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** What plain induction proves of small models, what it must not, and the steps that it shows. */
class InductionTest {
  private static final String TICKETS =
      """
      enum Phase { IDLE, WAITING, INSIDE }
      @Process static class Node { @Local Phase phase = Phase.IDLE; @Local int ticket; }
      @Shared int nextTicket;
      @Shared int nowServing;
      @Shared int entries;
      @Transition void draw(Node n) {
        assume(n.phase == Phase.IDLE); n.ticket = nextTicket++; n.phase = Phase.WAITING;
      }
      @Transition void enter(Node n) {
        assume(n.phase == Phase.WAITING && n.ticket <= nowServing); n.phase = Phase.INSIDE; entries++;
      }
      @Transition void leave(Node n) {
        assume(n.phase == Phase.INSIDE); nowServing++; n.phase = Phase.IDLE;
      }
      @Safety boolean exclusion() { return nodes.count(n -> n.phase == Phase.INSIDE) <= 1; }
      """;

  private static InductionProver prover(String members) {
    return new InductionProver(spec(members));
  }

  private static RelationalSpec spec(String members) {
    return Compiled.of(
            "import java.util.*; "
                + Compiled.IMPORTS
                + "@Protocol class Sample { final Group<Node> nodes = Group.of(Node::new);\n"
                + members
                + "}")
        .model()
        .relational();
  }

  private static Budget budget() {
    return Budget.of(Duration.ofMinutes(2));
  }

  private static Set<String> proved(String members) {
    RelationalSpec spec = spec(members);
    InductionProver prover = new InductionProver(spec);
    return spec.properties().stream()
        .map(Property::name)
        .filter(name -> prover.proveStated(name, budget()).containsKey(name))
        .collect(toSet());
  }

  private static CounterexampleToInduction step(String members, String property) {
    InductionProver prover = prover(members);
    assertThat(prover.proveStated(property, budget())).doesNotContainKey(property);
    return prover.explain(property, budget()).orElseThrow();
  }

  private static String votes(String isQuorum) {
    return """
    record Vote(Node from, int value) {}
    @Process static class Node { @Local boolean hasVoted; }
    @Shared final Set<Vote> votes = new HashSet<>();
    @Shared final Set<Integer> decided = new HashSet<>();
    boolean isChosen(int value) {
      int count = nodes.count(n -> votes.contains(new Vote(n, value)));
      return %s;
    }
    @Transition void vote(Node n, int value) {
      assume(!n.hasVoted); n.hasVoted = true; votes.add(new Vote(n, value));
    }
    @Transition void decide(int value) { assume(isChosen(value)); decided.add(value); }
    @Invariant boolean oneVote() {
      return votes.stream().allMatch(v -> v.from().hasVoted
          && votes.stream().allMatch(w -> w.from() != v.from() || w.equals(v)));
    }
    @Invariant boolean backed() { return decided.stream().allMatch(value -> isChosen(value)); }
    @Safety boolean agreement() { return decided.size() <= 1; }
    """
        .formatted(isQuorum);
  }

  @Test
  void quorumsOfAnySizeMeetIfTheyAreLargeEnough() {
    assertThat(proved(votes("2 * count > nodes.size()")))
        .containsExactly("oneVote", "backed", "agreement");
    assertThat(proved(votes("count > 3 * nodes.size() / 5"))).contains("agreement");
    assertThat(proved(votes("2 * count >= nodes.size()"))).containsExactly("oneVote", "backed");
  }

  @Test
  void aFlawThatNeedsManyProcessesIsNotProvedAway() {
    assertThat(proved(votes("count > 20 || 2 * count > nodes.size()")))
        .containsExactly("oneVote", "backed");
  }

  @Test
  void threeQuorumsMeet() {
    assertThat(
            proved(
                """
                @Process static class Node { @Local int a; @Local int b; @Local int c; }
                @Transition void set(Node n, int a, int b, int c) { n.a = a; n.b = b; n.c = c; }
                boolean meet(int part, int whole) {
                  return whole * nodes.count(n -> n.a > 0) <= part * nodes.size()
                      || whole * nodes.count(n -> n.b > 0) <= part * nodes.size()
                      || whole * nodes.count(n -> n.c > 0) <= part * nodes.size()
                      || nodes.any(n -> n.a > 0 && n.b > 0 && n.c > 0);
                }
                @Safety boolean twoThirds() { return meet(2, 3); }
                @Safety boolean threeFifths() { return meet(3, 5); }
                """))
        .containsExactly("twoThirds");
  }

  @Test
  void countsSumsAndSizesFollowOneChange() {
    assertThat(
            proved(
                """
                @Process static class Node { @Local int held; }
                @Shared final Set<Node> holders = new HashSet<>();
                @Shared final Set<Integer> issued = new HashSet<>();
                @Shared int total;
                @Shared int busy;
                @Shared int serial;
                @Transition void take(Node n, int amount) {
                  assume(amount > 0 && holders.add(n));
                  n.held += amount; total += amount; busy++; issued.add(serial++);
                }
                @Transition void give(Node n) {
                  assume(holders.remove(n)); total -= n.held; n.held = 0; busy--;
                }
                @Invariant boolean sum() { return total == nodes.stream().mapToInt(n -> n.held).sum(); }
                @Invariant boolean count() { return busy == holders.size(); }
                @Invariant boolean signs() { return nodes.all(n -> n.held >= (holders.contains(n) ? 1 : 0)); }
                @Invariant boolean old() { return issued.stream().allMatch(i -> i < serial); }
                @Safety boolean size() { return issued.size() == serial; }
                @Safety boolean bounded() { return busy <= nodes.size() && busy <= total; }
                @Safety boolean wrong() { return total <= busy + 100; }
                """))
        .containsExactly("sum", "count", "signs", "old", "size", "bounded");
  }

  @Test
  void aGroupHasAsManyMembersAsItsSize() {
    assertThat(
            proved(
                """
                @Process static class Node { @Local boolean up = true; }
                @Initial boolean several() { return nodes.size() >= 2; }
                @Transition void crash(Node n, Node spare) { assume(spare.up); n.up = false; }
                @Safety boolean alive() { return nodes.any(n -> n.up); }
                @Safety boolean company() { return nodes.all(n -> nodes.any(o -> o != n)); }
                @Safety boolean small() { return nodes.size() < 30; }
                """))
        .containsExactly("alive", "company");
  }

  @Test
  void aMinimumIsBelowEveryMember() {
    assertThat(
            proved(
                """
                @Process static class Node { @Local int length; }
                @Shared int committed;
                @Transition void append(Node n) { n.length++; }
                @Transition void commit() { committed = nodes.stream().mapToInt(n -> n.length).min().orElse(0); }
                @Safety boolean stored() { return nodes.all(n -> n.length >= committed); }
                @Safety boolean wrong() { return nodes.all(n -> n.length <= committed + 9); }
                """))
        .containsExactly("stored");
  }

  @Test
  void aSetWithTooManyElementsToListNeedsNoSmallInstance() {
    assertThat(
            proved(
                """
                enum Digit { A, B, C, D, E, F, G, H }
                record Code(Digit a, Digit b, Digit c, Digit d, Digit e, Digit f) {}
                @Process static class Node { @Local int uses; }
                @Shared final Set<Code> used = new HashSet<>();
                @Transition void use(Node n, Digit x) { assume(used.add(new Code(x, x, x, x, x, x))); n.uses++; }
                @Safety boolean natural() { return nodes.all(n -> n.uses >= 0); }
                @Safety boolean few() { return nodes.all(n -> n.uses < 3); }
                """))
        .containsExactly("natural");
  }

  @Test
  void aNumberThatOutgrowsALongRefutesNothing() {
    assertThat(
            proved(
                """
                @Process static class Node { @Local long id = 1; }
                @Transition void grow(Node n) { n.id = n.id * 1000 + 1; }
                @Invariant boolean positive() { return nodes.all(n -> n.id > 0); }
                @Safety boolean scaled() { return nodes.all(n -> n.id * 1_000_000_007 + nodes.size() > 0); }
                """))
        .containsExactly("positive", "scaled");
  }

  @Test
  void onlyTheInitialFactsThatLastAreUsed() {
    assertThat(
            proved(
                """
                @Process static class Node { @Local final int id = chooseInt(); @Local boolean leads; }
                @Shared int round = chooseInt();
                @Initial boolean fresh() {
                  return round == 0 && nodes.all(a -> nodes.all(b -> a == b || a.id != b.id));
                }
                @Transition void claim(Node n) { assume(nodes.all(o -> o.id <= n.id)); n.leads = true; round++; }
                @Invariant boolean highest() { return nodes.all(n -> !n.leads || nodes.all(o -> o.id <= n.id)); }
                @Safety boolean unique() { return nodes.count(n -> n.leads) <= 1; }
                @Safety boolean early() { return round < 50; }
                @Reachable boolean twoLead() { return nodes.count(n -> n.leads) == 2; }
                @Reachable boolean oneLeads() { return nodes.any(n -> n.leads); }
                """))
        .containsExactly("highest", "unique", "twoLead");
  }

  @Test
  void historyRoundsAndAssertions() {
    String epochs =
        """
        @Process static class Node { @Local int epoch; }
        @Shared int latest;
        @Transition void advance(Node n) { n.epoch = ++latest; }
        @Transition void catchUp() { nodes.forEach(n -> { assert n.epoch %s latest; n.epoch = latest; }); }
        @Invariant boolean behind() { return nodes.all(n -> n.epoch <= latest); }
        @Safety boolean monotone() { return nodes.all(n -> previous(() -> n.epoch) <= n.epoch); }
        @Safety boolean still() { return nodes.all(n -> previous(() -> n.epoch) == n.epoch); }
        """;
    assertThat(proved(epochs.formatted("<="))).containsExactly("behind", "monotone", "assertions");
    assertThat(step(epochs.formatted("<"), "assertions").table())
        .containsExactly(
            "  before    shared   latest=0",
            "            node 1   epoch=0",
            "  catchUp   fails    at Source0.java:5")
        .inOrder();
  }

  @Test
  void guessesCarryAFirstDraft() {
    InductionProver prover = prover(TICKETS);
    assertThat(prover.proveStated("exclusion", budget())).isEmpty();
    RelationalCertificate certificate =
        prover.proveWithGuesses("exclusion", budget()).get("exclusion");
    assertThat(Scripts.run(certificate.text(), budget())).containsExactly("unsat");
    assertThat(certificate.text()).doesNotContainMatch("\\((forall|exists) ");
    assertThat(String.join("\n", certificate.description())).contains("p.ticket != q.ticket");
    assertThat(
            prover(TICKETS.replace("<= nowServing", "<= nowServing + 1"))
                .proveWithGuesses("exclusion", budget()))
        .isEmpty();
  }

  @Test
  void theStepIsSmallestAndShowsWhatMatters() {
    assertThat(step(TICKETS, "exclusion").table())
        .containsExactly(
            "  before   shared   nowServing=0",
            "           node 1   phase=INSIDE",
            "           node 2   phase=WAITING ticket=0",
            "  enter    node 2   phase WAITING → INSIDE")
        .inOrder();
  }

  @Test
  void guessesFollowAnOrderOnProcesses() {
    InductionProver prover =
        prover(
            """
            @Process static class Node { @Local final int id = chooseInt(); @Local boolean leads; }
            @Initial boolean distinct() { return nodes.all(a -> nodes.all(b -> a == b || a.id != b.id)); }
            @Transition void claim(Node n) { assume(nodes.all(o -> o.id <= n.id)); n.leads = true; }
            @Safety boolean unique() { return nodes.count(n -> n.leads) <= 1; }
            """);
    assertThat(prover.proveStated("unique", budget())).isEmpty();
    assertThat(prover.proveWithGuesses("unique", budget())).containsKey("unique");
  }

  @Test
  void aStepShowsMapsAndReferences() {
    String locks =
        """
        @Process static class Node { @Local boolean holds; }
        @Shared final Map<Integer, Node> locks = new HashMap<>();
        @Transition void lock(Node n) { assume(!locks.containsKey(1)); locks.put(1, n); n.holds = true; }
        @Transition void expire(int key) { locks.remove(key); }
        @Safety boolean owned() { return nodes.all(n -> !n.holds || locks.get(1) == n); }
        """;
    assertThat(step(locks, "owned").table())
        .containsExactly(
            "  before          shared   locks={1=node 1}",
            "                  node 1   holds=true",
            "  expire(key=1)   shared   locks loses 1=node 1")
        .inOrder();
  }

  @Test
  void theStepMayBreakAnInvariantThatThePropertyRestsOn() {
    CounterexampleToInduction step =
        step(votes("2 * count > nodes.size()").replace("assume(!n.hasVoted);", ""), "agreement");
    assertThat(step.broken()).isEqualTo("oneVote");
    assertThat(step.sizes()).containsExactly("nodes", 1);
    assertThat(step.text("agreement")).startsWith("It may rest on oneVote");
    assertThat(step.text("agreement")).containsMatch("votes gains Vote\\[from=node 1, value=[01]]");
  }

  @Test
  void noStepIsShownIfNoSmallOneExists() {
    assertThat(
            prover(votes("count > 20 || 2 * count > nodes.size()")).explain("agreement", budget()))
        .isEmpty();
  }

  @Test
  void aSpentBudgetGivesNothingAndSpoilsNothing() {
    InductionProver prover = prover(TICKETS);
    Budget spent = Budget.of(Duration.ZERO);
    assertThat(prover.proveWithGuesses("exclusion", spent)).isEmpty();
    assertThat(prover.explain("exclusion", spent)).isEmpty();
    assertThat(prover.proveWithGuesses("exclusion", budget())).containsKey("exclusion");
  }
}
