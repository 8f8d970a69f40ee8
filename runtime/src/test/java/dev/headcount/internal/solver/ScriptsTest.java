package dev.headcount.internal.solver;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.microsoft.z3.Z3Exception;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ScriptsTest {
  private static List<String> run(String script) {
    return Scripts.run(script, Budget.of(Duration.ofMinutes(1)));
  }

  @Test
  void commentsAreNoCommands() {
    assertThat(run("; (assert false) \" |\n(assert true) ; )\n(check-sat) ; (assert false)"))
        .containsExactly("sat");
    assertThat(run("; (set-logic HORN) (check-sat)\n(set-logic ALL)(assert false)(check-sat)"))
        .containsExactly("unsat");
  }

  @Test
  void hornClausesAreSolved() {
    String clauses =
        """
        (set-logic HORN)
        (declare-fun p (Int) Bool)
        (assert (p 0))
        (assert (forall ((x Int)) (=> (p x) (p (+ x 1)))))
        (assert (forall ((x Int)) (=> (and (p x) %s) false)))
        (check-sat)
        (exit)
        """;
    assertThat(run(clauses.replace("%s", "(< x 0)"))).containsExactly("sat");
    assertThat(run(clauses.replace("%s", "(= x 3)"))).containsExactly("unsat");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "(assert false)",
        "(assert false) ; (check-sat)",
        "(check-sat)(assert false)",
        "(check-sat)(assert false)(check-sat)",
        "(check-sat)(assert false)(exit)",
        "(assert false)(exit)(check-sat)",
        "(assert false)(check-sat)(exit)(exit)",
        "(assert false)(check-sat true)",
        "(assert false)(check-sat",
        "(assert false))(check-sat)",
        "(assert false)()(check-sat)",
        "(assert false)(asert true)(check-sat)",
        "(assert false)(reset-assertions)(check-sat)",
        "(assert false)(set-logic ALL)(check-sat)",
        "(set-logic ALL)(set-logic HORN)(assert false)(check-sat)",
        "(declare-const |;| Bool)(check-sat)\n)(assert false)(check-sat)"
      })
  void whatIsNoSingleQueryIsRefused(String script) {
    assertThrows(IllegalArgumentException.class, () -> run(script));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "(assert false)(assert undeclared)",
        "(assert undeclared)(assert false)",
        "(assert false)(assert 1)",
        "(declare-const x Int)(declare-const x Int)(assert false)",
        "(set-logic NONE)(assert false)"
      })
  void anErrorThrows(String statements) {
    assertThrows(Z3Exception.class, () -> run(statements + "(check-sat)"));
  }
}
