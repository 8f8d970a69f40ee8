/**
 * What the commands share: their options, exit codes and JSON, and the compilation of the files
 * that they are given.
 */
@NullMarked
package dev.headcount.processor.command;

import org.jspecify.annotations.NullMarked;
