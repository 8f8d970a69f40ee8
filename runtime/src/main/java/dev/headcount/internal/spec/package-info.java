/**
 * The higher-order specification of a model: what extraction gives, and what elimination and replay
 * take.
 */
@NullMarked
package dev.headcount.internal.spec;

import org.jspecify.annotations.NullMarked;
