import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.Attributes;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.stream.Stream;

/**
 * Merges the launcher's jars into one for {@code java -jar}. It adds to a copy of Z3's jar, since
 * Maven's plugins would take ten seconds to compress its native libraries again.
 */
class ExecutableJar {
  /** The only argument is the processor's build folder. */
  public static void main(String[] arguments) throws IOException {
    Path target = Path.of(arguments[0]);
    Path z3 = target.resolve("lib/z3-turnkey.jar");
    List<Path> others = new ArrayList<>();
    try (Stream<Path> libraries = Files.list(target.resolve("lib"))) {
      libraries.filter(jar -> !jar.equals(z3)).sorted().forEach(others::add);
    }
    others.add(target.resolve("headcount-processor.jar"));

    Path draft =
        Files.copy(z3, target.resolve("headcount.tmp"), StandardCopyOption.REPLACE_EXISTING);
    try (FileSystem merged = FileSystems.newFileSystem(draft)) {
      for (Path jar : others) {
        add(jar, merged);
      }
      Files.deleteIfExists(merged.getPath("META-INF/versions/9/module-info.class"));
      Files.deleteIfExists(merged.getPath("module-info.class"));
      try (OutputStream out = Files.newOutputStream(merged.getPath(JarFile.MANIFEST_NAME))) {
        manifest().write(out);
      }
    }
    Files.move(draft, target.resolve("headcount.jar"), StandardCopyOption.REPLACE_EXISTING);
  }

  private static void add(Path jar, FileSystem merged) throws IOException {
    try (FileSystem source = FileSystems.newFileSystem(jar);
        Stream<Path> entries = Files.walk(source.getPath("/"))) {
      for (Path entry : entries.toList()) {
        Path copy = merged.getPath(entry.toString());
        if (Files.isDirectory(entry)) {
          Files.createDirectories(copy);
        } else {
          Files.copy(entry, copy, StandardCopyOption.REPLACE_EXISTING);
        }
      }
    }
  }

  private static Manifest manifest() {
    Manifest manifest = new Manifest();
    Attributes attributes = manifest.getMainAttributes();
    attributes.put(Attributes.Name.MANIFEST_VERSION, "1.0");
    attributes.put(Attributes.Name.MAIN_CLASS, "dev.headcount.processor.cli.Main");
    attributes.putValue("Enable-Native-Access", "ALL-UNNAMED");
    return manifest;
  }
}
