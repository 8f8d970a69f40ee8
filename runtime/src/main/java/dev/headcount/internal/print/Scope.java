package dev.headcount.internal.print;

import static dev.headcount.internal.logic.Logic.FALSE;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;
import static java.util.stream.Collectors.toSet;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Sort;
import dev.headcount.internal.relational.Type;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What holds at one point of an expression.
 *
 * @param bound for each variable of a binder around it, the lambda's parameter that has it
 * @param members those of them that range over a group
 * @param known the tests that Java has passed on its way here
 * @param patterns the pattern variable that each of those has declared
 * @param declared the names that are in use
 * @param isInStream whether the stream of a field's set or map is around it
 */
record Scope(
    Names names,
    Map<Term, Place> bound,
    Set<Term> members,
    Term known,
    Map<Term, String> patterns,
    Set<String> declared,
    boolean isInStream) {
  private static final Pattern DECLARATION = Pattern.compile("instanceof [^ ()]+ (\\w+)");

  Scope(Names names) {
    this(names, Map.of(), Set.of(), TRUE, Map.of(), Set.of(), false);
  }

  /** The first of some letters that is free, or else the first with a number. */
  String freeName(String letters) {
    return Stream.concat(
            letters.chars().mapToObj(Character::toString),
            Stream.iterate(2, i -> i + 1).map(i -> letters.substring(0, 1) + i))
        .filter(name -> !declared.contains(name) && !names.isTaken(name))
        .findFirst()
        .orElseThrow();
  }

  /** The same for a value of a class. */
  String freeNameFor(String type) {
    String plain = type.split("<", -1)[0];
    String initial = plain.substring(plain.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT);
    return freeName(initial.matches("[a-z].*") ? initial.substring(0, 1) : "v");
  }

  /** A lambda's parameter for a member of a group. */
  Place newMember(Sort sort, Term variable) {
    return new Place(
        freeName("pqrs"),
        new Type.Reference(Names.classOf(sort), false),
        List.of(variable),
        false,
        List.of());
  }

  Scope binding(Place parameter, boolean isOfStream) {
    Map<Term, Place> more = new HashMap<>(bound);
    parameter.leaves().forEach(leaf -> more.put(leaf, parameter));
    Set<Term> all = new HashSet<>(members);
    if (!isOfStream) {
      all.addAll(parameter.leaves());
    }
    return new Scope(
        names,
        more,
        all,
        known,
        patterns,
        with(Stream.of(parameter.text())),
        isInStream || isOfStream);
  }

  Scope assuming(Term test) {
    return new Scope(names, bound, members, and(known, test), patterns, declared, isInStream);
  }

  Scope matching(Term test, String variable) {
    Map<Term, String> more = new HashMap<>(patterns);
    more.put(test, variable);
    return new Scope(
        names, bound, members, and(known, test), more, with(Stream.of(variable)), isInStream);
  }

  /** To the right of a condition, whose pattern variables may reach there. */
  Scope after(Code condition) {
    return new Scope(
        names,
        bound,
        members,
        known,
        patterns,
        with(DECLARATION.matcher(condition.text()).results().map(match -> match.group(1))),
        isInStream);
  }

  /** Inside a history operator, where the tests of this state say nothing. */
  Scope inThePast() {
    return new Scope(names, bound, members, TRUE, Map.of(), declared, isInStream);
  }

  private Set<String> with(Stream<String> more) {
    return Stream.concat(declared.stream(), more).collect(toSet());
  }

  boolean entails(Term test) {
    return and(known, not(test)) == FALSE;
  }

  /** A value that has passed the test for a class, as one of that class. */
  String narrowed(Term test, String type, String value) {
    return patterns.getOrDefault(test, "((" + type + ") " + value + ")");
  }
}
