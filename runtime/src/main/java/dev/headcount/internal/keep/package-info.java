/**
 * The stored forms of proofs and runs. What is read from them is only a claim, whose terms are well
 * formed for the model at hand.
 */
@NullMarked
package dev.headcount.internal.keep;

import org.jspecify.annotations.NullMarked;
