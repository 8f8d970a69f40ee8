/** Internal: not for users, and free to change in any release. */
@NullMarked
package dev.headcount.internal;

import org.jspecify.annotations.NullMarked;
