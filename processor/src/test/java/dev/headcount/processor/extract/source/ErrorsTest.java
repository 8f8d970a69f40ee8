package dev.headcount.processor.extract.source;

import static com.google.common.truth.Truth.assertThat;
import static dev.headcount.internal.logic.Logic.TRUE;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.google.testing.compile.JavaFileObjects;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TreePath;
import dev.headcount.processor.diagnostic.Tag;
import java.io.IOException;
import java.util.List;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;

class ErrorsTest {
  @Test
  void aStandInNeedsAnError() throws IOException {
    Errors errors = new Errors(null, null);
    assertThrows(IllegalStateException.class, () -> errors.standIn(TRUE));
    JavacTask javac =
        (JavacTask)
            ToolProvider.getSystemJavaCompiler()
                .getTask(
                    null,
                    null,
                    null,
                    null,
                    null,
                    List.of(JavaFileObjects.forSourceString("A", "class A {}")));
    errors.add(new TreePath(javac.parse().iterator().next()), Tag.UNSUPPORTED_JAVA, "refused");
    assertThat(errors.standIn(TRUE)).isSameInstanceAs(TRUE);
  }
}
