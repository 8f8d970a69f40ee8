package dev.headcount.processor.diagnostic;

import static java.util.stream.Collectors.joining;

import java.util.Arrays;
import java.util.Locale;

/** The stable, searchable tag of each message. {@code docs/errors.md} shows them all. */
public enum Tag {
  NON_LINEAR,
  DIVISION_BY_ZERO,
  OVERFLOW,
  UNSUPPORTED_TYPE,
  NULL,

  ORDER,
  STEP_WRITE,
  NESTED_FOR_EACH,
  STALE_QUERY,
  EFFECT,
  PARAMETER_WRITE,
  HISTORY,
  FUTURE,
  RECURSION,
  UNBOUNDED_LOOP,
  UNSUPPORTED_JAVA,
  NO_SOURCE,
  UNANNOTATED_FIELD,
  INITIALIZER,
  DECLARATION,
  COUNTER,
  UNKNOWN_PROPERTY,
  INCOMPLETE,
  GROUP,
  PROCESS_IMPORT,
  NAME_CLASH,
  LIMIT,
  DEAD_TRANSITION,
  UNUSED,
  COMPILER,
  INTERNAL;

  /** As in {@code [Headcount:NonLinear]}. */
  public String label() {
    return Arrays.stream(name().split("_", -1))
        .map(word -> word.charAt(0) + word.substring(1).toLowerCase(Locale.ROOT))
        .collect(joining("", "[Headcount:", "]"));
  }

  public String message(String text) {
    return label() + " " + text;
  }
}
