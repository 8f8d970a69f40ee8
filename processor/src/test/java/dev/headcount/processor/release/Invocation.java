package dev.headcount.processor.release;

import dev.headcount.processor.cli.Main;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.stream.Stream;

/** One run of the command line, in this JVM. */
record Invocation(int status, String out) {
  static Invocation of(Object... arguments) {
    StringWriter out = new StringWriter();
    int status =
        Main.run(
            new PrintWriter(out),
            new PrintWriter(new StringWriter()),
            Stream.of(arguments).map(Object::toString).toArray(String[]::new));
    return new Invocation(status, out.toString());
  }
}
