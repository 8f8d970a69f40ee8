package dev.headcount;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * On a {@link Transition}: if it is enabled for ever from some point on, it is taken again and
 * again. Enabled and taken both mean completing with a change to some annotated field. This holds
 * for each process as the first process parameter, whatever the other arguments and choices are;
 * with no such parameter, for the transition as a whole. An override keeps the fairness unless it
 * states its own.
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.METHOD)
public @interface Fair {
  /** Whether it is enough that the transition is enabled again and again. */
  boolean strong() default false;
}
