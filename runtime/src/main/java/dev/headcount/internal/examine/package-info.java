/**
 * Holds a proof against the model's bytecode, at small sizes. It takes a certificate, and gives how
 * much agreed, a real run, or where the two differ. This checks the extraction and the elimination
 * of each model, as a translation validator does.
 */
@NullMarked
package dev.headcount.internal.examine;

import org.jspecify.annotations.NullMarked;
