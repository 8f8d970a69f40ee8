/** Takes texts, graphs and sequences, and gives markup and pictures. It knows nothing of models. */
@NullMarked
package dev.headcount.internal.draw;

import org.jspecify.annotations.NullMarked;
