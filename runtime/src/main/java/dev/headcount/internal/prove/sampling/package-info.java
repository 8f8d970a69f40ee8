/**
 * Runs the relational specification on concrete states, fast, to tell good guesses from bad ones.
 * No verdict rests on it.
 */
@NullMarked
package dev.headcount.internal.prove.sampling;

import org.jspecify.annotations.NullMarked;
