/**
 * Takes a specification, and gives the states of its fields with the moves between them. They are
 * for people to read, and no verdict rests on them.
 */
@NullMarked
package dev.headcount.internal.statechart;

import org.jspecify.annotations.NullMarked;
