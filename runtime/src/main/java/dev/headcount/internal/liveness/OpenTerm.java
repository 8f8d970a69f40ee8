package dev.headcount.internal.liveness;

import static dev.headcount.internal.logic.Logic.TRUE;

import dev.headcount.internal.logic.FirstOrder;
import dev.headcount.internal.logic.Subterms;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.temporal.Pin;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A term on the state and on some members, each with its group. */
record OpenTerm(Term term, Map<Term, String> members) {
  /** A term on those of some members that it mentions. */
  static OpenTerm of(Term term, Map<Term, String> scope) {
    Map<Term, String> members = new LinkedHashMap<>(scope);
    members.keySet().retainAll(Subterms.freeVariables(List.of(term)));
    return new OpenTerm(term, members);
  }

  /** Another term on the same members. */
  OpenTerm with(Term other) {
    return new OpenTerm(other, members);
  }

  /** Another term on all of them but one. */
  OpenTerm without(Term member, Term other) {
    Map<Term, String> rest = new LinkedHashMap<>(members);
    rest.remove(member);
    return new OpenTerm(other, rest);
  }

  /** Its sum over its members. */
  Term summed() {
    Term sum = term;
    for (Map.Entry<Term, String> member : members.entrySet()) {
      Term own = Term.process("p", false);
      Term domain = FirstOrder.member(member.getValue(), own);
      Term value = FirstOrder.substituting(Map.of(member.getKey(), own)).apply(sum);
      sum =
          value.min() == 0 && value.max() == 1
              ? FirstOrder.count(domain, value.is(1))
              : FirstOrder.sumOf(domain, TRUE, value);
    }
    return sum;
  }

  /** It with each way to put pins for some of its members, itself included. */
  List<OpenTerm> withPins(List<Pin> pins) {
    List<OpenTerm> all = new ArrayList<>(List.of(this));
    members.forEach(
        (member, sort) -> {
          for (OpenTerm each : List.copyOf(all)) {
            pins.stream()
                .filter(pin -> pin.sort().equals(sort))
                .forEach(
                    pin ->
                        all.add(
                            each.without(
                                member,
                                FirstOrder.substituting(Map.of(member, pin.process()))
                                    .apply(each.term))));
          }
        });
    return all;
  }
}
