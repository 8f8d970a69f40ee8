package dev.headcount.internal.system;

/** A process may go from one local state to another in a transition. All three are indexes. */
public record Edge(int from, int to, int transition) {}
