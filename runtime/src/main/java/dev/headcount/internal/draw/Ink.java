package dev.headcount.internal.draw;

/** A colour with a job, in a light and in a dark theme. */
public enum Ink {
  PAPER("#ffffff", "#0d1117"),
  BAND("#f3f5f8", "#1a2029"),

  LINE("#6e7885", "#8b949e"),
  FAINT("#59636e", "#a3acb7"),
  TEXT("#1f2328", "#e6edf3"),
  MESSAGE("#0b5cad", "#6cb6ff"),
  BAD("#b3261e", "#ff7b72"),
  GOOD("#17703a", "#56d364");

  final String light;
  final String dark;

  Ink(String light, String dark) {
    this.light = light;
    this.dark = dark;
  }
}
