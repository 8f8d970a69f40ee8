package dev.headcount;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * A {@code boolean} method that must be true of every fair run. It is evaluated at the run's first
 * state, and looks ahead with {@link Model#eventually}, {@link Model#always} and {@link
 * Model#leadsTo}. A run is infinite, and may repeat a state at any time, so without {@link Fair} it
 * can stop anywhere.
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.METHOD)
public @interface Liveness {}
