package dev.headcount.processor.differential;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * Gives a random model's identifiers the words that Headcount itself uses for variables, formulas
 * and generated code.
 */
final class Renaming {
  private static final String NUMBERS = "count flow quotient";
  private static final String FLAGS = "refused onceBefore holds";
  private static final String METHODS =
      "start step system canStep isInitial isConsistent run bad known invariant printWarnings"
          + " entry";
  private static final String TYPES = "State Data Map Checker Test Entry";
  private static final String OTHERS =
      "own its next now first choice initial assumed broken unnamed fired inequality frame size"
          + " taken modest once previous previously initially amount1 condition1 guard0 fails1 t0"
          + " reachable values and or not ite div let forall exists thisOne";

  /**
   * Each kind of identifier in a {@link RandomModel}, with the words that are likeliest to trouble
   * it.
   */
  private static final List<Map.Entry<String, String>> KINDS =
      List.of(
          Map.entry("heard\\d+", NUMBERS),
          Map.entry("coin\\d+|g", FLAGS),
          Map.entry(
              "step\\d|first|second|truth|misses|bounded|restricted|startsSmall|ready|reds|as",
              METHODS),
          Map.entry("Node|Aux|Chief|Colour", TYPES),
          Map.entry(
              "[sthacxu]|turn|missed|nodes|auxes|chiefs|flag|colour|weight|RED|GREEN|BLUE|(v|p|q|i|each)\\d+(copy)?",
              String.join(" ", NUMBERS, FLAGS, OTHERS)));

  private Renaming() {}

  /** The same model under other names. No two identifiers get the same. */
  static String apply(String source, long seed) {
    Random random = new Random(new SplittableRandom(seed).nextLong());
    Map<String, String> names = new HashMap<>();
    for (Map.Entry<String, String> kind : KINDS) {
      List<String> words = List.of(kind.getValue().split(" ", -1));
      Pattern.compile("\\b(" + kind.getKey() + ")\\b")
          .matcher(source)
          .results()
          .map(MatchResult::group)
          .distinct()
          .forEach(
              identifier -> {
                List<String> free =
                    words.stream().filter(word -> !names.containsValue(word)).toList();
                names.put(
                    identifier,
                    free.isEmpty()
                        ? words.get(random.nextInt(words.size())) + "_" + names.size()
                        : free.get(random.nextInt(free.size())));
              });
    }
    return Pattern.compile("\\w+")
        .matcher(source)
        .replaceAll(word -> names.getOrDefault(word.group(), word.group()));
  }
}
