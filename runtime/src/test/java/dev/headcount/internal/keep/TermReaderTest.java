package dev.headcount.internal.keep;

import static com.google.common.truth.Truth.assertThat;
import static dev.headcount.internal.logic.Arithmetic.atLeast;
import static dev.headcount.internal.logic.Arithmetic.number;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.headcount.internal.fixture.LockSystem;
import dev.headcount.internal.keep.StoredTerms.Name;
import dev.headcount.internal.keep.StoredTerms.Range;
import dev.headcount.internal.logic.Term;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TermReaderTest {
  private static final LockSystem LOCK = LockSystem.safe();

  private static List<Term> read(String nodes) {
    List<Name> names =
        List.of(
            new Name("holders", 0, new Range(Term.Sort.INTEGER, 5, 5)),
            new Name("inside", 0, null),
            new Name("p", null, new Range(Term.Sort.PROCESS, 7, 7)),
            new Name("empty", null, new Range(Term.Sort.INTEGER, 1, 0)),
            new Name("clients", null, null));
    return TermReader.read(
        new StoredTerms(names, List.of(nodes.split(", ", -1))),
        Vocabulary.of(LOCK.model.relational()));
  }

  @Test
  void aVariableHasTheModelsRangeAndATermIsNormal() {
    assertThat(read("VARIABLE:0 0, SUM 0 0:4 1 1, AT_LEAST 1:6").get(2))
        .isSameInstanceAs(atLeast(LOCK.holders, number(1)));
    assertThat(
            read("VARIABLE:0 2, MEMBER 0:0 4, APPLY 0:0 1, EXISTS 1 2:0")
                .get(3)
                .arg(0)
                .arg(0)
                .min())
        .isEqualTo(0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          VARIABLE:0 3                                 | empty has no values
          VARIABLE:0 1                                 | inside does not take such arguments
          VARIABLE:0 0, APPLY 0:0 1                    | inside does not take such arguments
          VARIABLE:0 2, APPLY 0:0 2                    | p does not take such arguments
          VARIABLE:0 2, AT_LEAST 0:1                   | wrong sort
          VARIABLE:0 0, NOT 0:0                        | wrong sort
          LITERAL:2 1                                  | no constant of its sort
          VARIABLE:0 2, MEMBER 0:0 0                   | there is no group holders
          LITERAL:1 1, EXISTS 0 0:0                    | a binder has no domain
          FIELD:0 0                                    | no field of a view
          """)
  void whatIsNotWellFormedIsRefused(String nodes, String why) {
    assertThat(assertThrows(IllegalArgumentException.class, () -> read(nodes)))
        .hasMessageThat()
        .contains(why);
  }
}
