package dev.headcount.processor.bytecode;

import static com.google.common.truth.Truth.assertThat;

import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.replay.BugSearch;
import dev.headcount.internal.replay.Bytecode;
import dev.headcount.internal.replay.Replay;
import dev.headcount.internal.replay.Run;
import dev.headcount.internal.replay.SavedRuns;
import dev.headcount.internal.spec.Property;
import dev.headcount.processor.Compiled;

/** A small model with one group, to be run on the JVM. */
record Subject(Compiled compiled) {
  /**
   * The model {@code Net}, whose nodes have the first members and whose protocol has the others.
   */
  static String source(String ofNode, String ofProtocol) {
    return Compiled.IMPORTS
        + "import java.util.*; @Protocol class Net {\n"
        + "@Process static class Node { "
        + ofNode
        + " }\nfinal Group<Node> nodes = Group.of(Node::new);\n"
        + ofProtocol
        + "\n}\n";
  }

  static Subject of(String ofNode, String ofProtocol) {
    return new Subject(Compiled.of(source(ofNode, ofProtocol)));
  }

  RelationalSpec spec() {
    return compiled.model().relational();
  }

  Bytecode code() {
    return Bytecode.of(spec(), compiled.loader());
  }

  /** A search for all properties that has had so many turns, or has ended. */
  BugSearch searched(int turns) {
    BugSearch search =
        new BugSearch(code(), spec().properties().stream().map(Property::name).toList());
    int[] taken = {0};
    BugSearch.Progress progress = BugSearch.Progress.FOUND;
    while (progress == BugSearch.Progress.FOUND) {
      progress = search.advance(() -> taken[0]++ >= turns);
    }
    assertThat(search.failure()).isEmpty();
    return search;
  }

  /** The smallest run that a short search finds, after it was saved, opened and played again. */
  Replay replayed(String property) {
    Run played = Replay.play(code(), searched(60).found(property).orElseThrow().run()).run();
    Run opened =
        SavedRuns.read(
            Compiled.write(compiled.folder().resolve("run.json"), SavedRuns.write(played)));
    Replay replay = Replay.play(code(), opened);
    assertThat(replay.run()).isEqualTo(played);
    assertThat(replay.reachesGoal()).isTrue();
    return replay;
  }
}
