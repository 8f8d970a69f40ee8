package dev.headcount;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a model. The processor generates {@code <Model>CounterSystem} and, where JUnit is present,
 * {@code <Model>SafetyTest}.
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.TYPE)
public @interface Protocol {
  /** The properties that are expected to fail. A subclass does not inherit this list. */
  String[] violates() default {};
}
