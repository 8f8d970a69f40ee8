package dev.headcount.internal.solver;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Properties;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;

/**
 * Unpacks Z3 once, for the launcher. Its loader would do so in each run, from a list in its jar.
 * This writes a jar with another list, which has nothing to unpack and names the files here, to go
 * before that one on the class path.
 */
public final class Z3Unpacker {
  private Z3Unpacker() {}

  /** Writes the libraries and {@code z3.jar} into the folder that is the only argument. */
  public static void main(String[] arguments) throws IOException {
    Path folder = Path.of(arguments[0]).toAbsolutePath();
    String system = System.getProperty("os.name");
    String machine = System.getProperty("os.arch").replace("x86_64", "amd64");
    String platform =
        "com/microsoft/z3/"
            + (system.startsWith("Mac") ? "osx" : system.toLowerCase(Locale.ROOT))
            + "/"
            + machine
            + "/";
    String list = platform + "turnkey.xml";
    Properties entries = new Properties();
    try (InputStream in = open(list)) {
      entries.loadFromXML(in);
    }
    for (String key : entries.stringPropertyNames()) {
      String library = entries.getProperty(key);
      if (key.startsWith("bundled-libraries.")) {
        try (InputStream in = open(platform + library)) {
          Files.copy(in, folder.resolve(library));
        }
        entries.remove(key);
      } else if (key.startsWith("load-commands.")) {
        entries.setProperty(key, folder.resolve(library).toString());
      }
    }
    try (JarOutputStream jar =
        new JarOutputStream(Files.newOutputStream(folder.resolve("z3.jar")))) {
      jar.putNextEntry(new JarEntry(list));
      entries.storeToXML(jar, null);
    }
  }

  private static InputStream open(String resource) throws IOException {
    InputStream in = Z3Unpacker.class.getResourceAsStream("/" + resource);
    if (in == null) {
      throw new FileNotFoundException(resource);
    }
    return in;
  }
}
