/** The only importer of Z3: takes terms or SMT-LIB text, and gives answers within a budget. */
@NullMarked
package dev.headcount.internal.solver;

import org.jspecify.annotations.NullMarked;
