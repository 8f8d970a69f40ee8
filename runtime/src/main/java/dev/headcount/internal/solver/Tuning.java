package dev.headcount.internal.solver;

import java.util.Map;
import java.util.TreeMap;

/** The options of Z3's core solver. */
final class Tuning {
  static final Map<String, Integer> OPTIONS = options();

  private Tuning() {}

  private static Map<String, Integer> options() {
    Map<String, Integer> options = new TreeMap<>();
    options.put("arith.solver", Integer.getInteger("x.arith", 2));
    options.put("relevancy", Integer.getInteger("x.rel", 0));
    return options;
  }
}
