/**
 * Gives {@code extract} attributed trees without touching the user's. javac attributes a tree in
 * place, and cannot do so twice: records, captured types and anonymous classes then fail to
 * compile. So the models are compiled again by a second javac, which sees what the user's does.
 */
@NullMarked
package dev.headcount.processor.extract.javac;

import org.jspecify.annotations.NullMarked;
