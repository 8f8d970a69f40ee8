package dev.headcount.processor.extract.symbolic;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Selection;
import java.util.ArrayList;
import java.util.List;

/** What a transition, or one process's step in a round, has assumed and chosen so far. */
public final class GuardAndChoices {
  final List<Term> assumptions = new ArrayList<>();
  final List<Selection> choices = new ArrayList<>();
}
