/** From the relational specification to the fragment that counters can take. */
@NullMarked
package dev.headcount.internal.lower;

import org.jspecify.annotations.NullMarked;
