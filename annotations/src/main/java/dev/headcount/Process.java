package dev.headcount;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks one role: the state of each of its processes. Import it by name, since a wildcard import
 * loses to {@code java.lang.Process}.
 */
@Documented
@Retention(RetentionPolicy.CLASS)
@Target(ElementType.TYPE)
@SuppressWarnings(
    "JavaLangClash") // The name is the field's own, and the processor explains the clash.
public @interface Process {}
