/** What every engine takes and gives: a task with the facts known so far, and a finding. */
@NullMarked
package dev.headcount.internal.prove.engine;

import org.jspecify.annotations.NullMarked;
