package dev.headcount.processor;

/** Puts a few members into a small model that is otherwise fine. */
public final class Snippets {
  private Snippets() {}

  /**
   * The model {@code Sample}. It has a transition and a property of its own unless the members
   * bring them.
   */
  public static String model(String members) {
    return """
    @Protocol class Sample {
      enum Phase { IDLE, BUSY }
      @Process static class Node {
        @EnumArray Phase phase = Phase.IDLE;
        @EnumArray boolean ready;
        @IntArray int heard;
      }
      final Group<Node> nodes = Group.of(Node::new);
      @Parameter int t;
      @Shared int total;
    """
        + members
        + (members.contains("@Transition")
            ? ""
            : "\n@Transition void work(Node p) { p.phase = Phase.BUSY; }")
        + (members.contains("@Safety") ? "" : "\n@Safety boolean safe() { return t >= 0; }")
        + "\n}\n";
  }
}
