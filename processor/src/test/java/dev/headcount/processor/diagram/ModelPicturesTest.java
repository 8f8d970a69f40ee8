package dev.headcount.processor.diagram;

import static com.google.common.truth.Truth.assertThat;
import static java.util.stream.Collectors.joining;

import dev.headcount.processor.Compiled;
import dev.headcount.processor.Snippets;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ModelPicturesTest {
  private static final String LONG_ENUM =
      IntStream.range(0, 70).mapToObj(i -> "S" + i).collect(joining(", "));

  private static final Compiled QUEUE =
      Compiled.of(
          """
          @Protocol class Queue {
            enum Phase { IDLE, WAITING, SERVED }
            enum Slot { SLOTS }
            record Request(Client from) {}
            @Process static class Client { @EnumArray Phase phase = Phase.IDLE; @IntArray int priority; }
            final Group<Client> clients = Group.of(Client::new);
            @Shared final Set<Request> requests = new HashSet<>();
            @Shared int served;
            @Shared Slot slot = Slot.S0;
            @Transition void ask(Client c) { assume(c.phase == Phase.IDLE); c.phase = Phase.WAITING; requests.add(new Request(c)); }
            @Fair(strong = true) @Transition void serve(Client c) {
              assume(c.phase == Phase.WAITING && c.priority > 0 && requests.contains(new Request(c)));
              c.phase = Phase.SERVED;
              served++;
            }
            @Transition void expel(Client c) { clients.forEach(o -> { if (o != c && o.phase == Phase.SERVED) o.phase = Phase.IDLE; }); }
            @Transition void turn(Slot next) { slot = next; }
            @Safety boolean counted() { return served >= 0; }
          }
          """
              .replace("SLOTS", LONG_ENUM));

  @Test
  void aProofOfLivenessNamesItsFairnessAndOffersNoInvariant() throws IOException {
    Compiled compiled =
        Compiled.of(
            Snippets.model(
                """
                @Fair @Transition void work(Node p) { p.phase = Phase.BUSY; }
                @Liveness boolean allWork() { return eventually(() -> nodes.all(p -> p.phase == Phase.BUSY)); }
                """));
    compiled.check("allWork");
    String page = Files.readString(compiled.folder().resolve("reports/Sample/index.html"));
    assertThat(page).contains("fairness</a> of work (weak).");
    assertThat(page).doesNotContain("@Invariant methods");
  }

  @Test
  void thePageHasLabelledMovesAndWhatEachTransitionTouches() throws IOException {
    QUEUE.check("counted");
    String page = Files.readString(QUEUE.folder().resolve("reports/Queue/index.html"));
    for (String part :
        List.of(
            "<circle",
            ">serve (strongly fair)</text>",
            "priority &gt;= 1",
            "requests has Request(c)",
            "stroke-dasharray",
            ">another's expel</text>",
            "Too large to draw: slot.",
            "<b>ask</b></td><td>one of clients</td><td>none</td><td>Client.phase</td><td>requests,"
                + " Client.phase</td>",
            "<td>strong, for each process</td><td>requests, served, Client.phase,"
                + " Client.priority</td><td>served, Client.phase</td>",
            "<title>ask changes requests</title>",
            "<title>serve reads requests</title>")) {
      assertThat(page).contains(part);
    }
  }
}
