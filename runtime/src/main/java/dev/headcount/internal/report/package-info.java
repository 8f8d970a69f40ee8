/** Takes outcomes and gives what people read: messages, saved runs, traces and the HTML report. */
@NullMarked
package dev.headcount.internal.report;

import org.jspecify.annotations.NullMarked;
