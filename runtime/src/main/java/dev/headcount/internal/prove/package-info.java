/**
 * The portfolio, which races the engines of the packages below it. It takes a question, and gives a
 * checked certificate, a path of the system, or the reasons for neither.
 */
@NullMarked
package dev.headcount.internal.prove;

import org.jspecify.annotations.NullMarked;
