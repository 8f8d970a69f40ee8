package dev.headcount.processor.command;

import static com.google.common.truth.Truth.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class OutlineTest {
  @Test
  void commentsAndQuotesDeclareNothing() {
    Outline outline =
        Outline.of(
            """
            /* package wrong; */ package a . b; // import dev.headcount.*;
            @SuppressWarnings({"class X {"}) class One {
              char quote = '"', other = '\\'', brace = '{';
              String block = \"""
                  } class Y { \\\""" @Protocol class Z {}
                  \""", slashes = "//\\\\", escape = "\\\\u0022";
              Object record = One.class; enum Inner {}
            }
            record Two<T>(T it) {} @interface Three {}
            """);
    assertThat(outline)
        .isEqualTo(new Outline("a.b", List.of("One", "Two", "Three"), List.of(), false, false));
  }

  @Test
  void whatNeverEndsHidesNoModel() {
    for (String start : List.of("/*", "\"", "\"\"\"", "'")) {
      assertThat(Outline.of(start + " @Protocol(violates = {}) class Lock {}").models())
          .containsExactly("Lock");
    }
  }
}
