/** The engine for steps that add constants: it solves their state equation. */
@NullMarked
package dev.headcount.internal.prove.equation;

import org.jspecify.annotations.NullMarked;
