/**
 * Runs a model's own bytecode. It takes a list of choices and gives the states, or says at which
 * step the choices do not fit. It knows no solver and no engine.
 */
@NullMarked
package dev.headcount.internal.replay;

import org.jspecify.annotations.NullMarked;
