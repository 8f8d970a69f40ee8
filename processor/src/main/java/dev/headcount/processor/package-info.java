/**
 * The annotation processor, which joins the stages: extract, eliminate, generate. Only its class
 * name is public API.
 */
@NullMarked
package dev.headcount.processor;

import org.jspecify.annotations.NullMarked;
