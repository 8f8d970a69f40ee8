package dev.headcount.internal.spec;

import dev.headcount.internal.logic.Term;

/** An {@code @Initial} method, and what it returns as a formula on one state. */
public record Condition(Site site, Term term) {
  public String name() {
    return site.member();
  }
}
