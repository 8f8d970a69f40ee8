package dev.headcount.internal.spec;

import dev.headcount.internal.logic.Term;

/** A named term on one state: a {@code @Counter}, or a part of a property under its source text. */
public record Definition(String name, Term term) {}
