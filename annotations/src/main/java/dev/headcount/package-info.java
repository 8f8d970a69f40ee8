/** The modelling language: all that a model imports. */
@NullMarked
package dev.headcount;

import org.jspecify.annotations.NullMarked;
