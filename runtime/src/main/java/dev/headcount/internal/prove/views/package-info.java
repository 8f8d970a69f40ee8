/**
 * The engine that guesses which views of two processes never occur, and makes the guesses
 * inductive.
 */
@NullMarked
package dev.headcount.internal.prove.views;

import org.jspecify.annotations.NullMarked;
