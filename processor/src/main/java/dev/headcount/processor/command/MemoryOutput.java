package dev.headcount.processor.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.headcount.internal.relational.Location;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import javax.tools.FileObject;
import javax.tools.ForwardingJavaFileManager;
import javax.tools.JavaFileManager;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import org.jspecify.annotations.Nullable;

/** Keeps what javac writes in memory, so that it needs no folder and can leave none behind. */
final class MemoryOutput extends ForwardingJavaFileManager<JavaFileManager> {
  private final Map<String, ByteArrayOutputStream> files = new ConcurrentHashMap<>();

  MemoryOutput(JavaFileManager inputs) {
    super(inputs);
  }

  @Override
  public JavaFileObject getJavaFileForOutput(
      Location location, String className, JavaFileObject.Kind kind, @Nullable FileObject sibling) {
    return new Output(className.replace('.', '/') + kind.extension, kind);
  }

  /**
   * A loader of the written classes and then of a class path, with assertions on, that also serves
   * their bytes.
   */
  URLClassLoader loader(ClassLoader parent, List<Path> classPath) throws IOException {
    List<URL> libraries = new ArrayList<>();
    for (Path entry : classPath) {
      libraries.add(entry.toUri().toURL());
    }
    URLClassLoader loader = new Loader(parent, libraries.toArray(URL[]::new), files);
    loader.setDefaultAssertionStatus(true);
    return loader;
  }

  void discard() {
    files.clear();
  }

  private final class Output extends SimpleJavaFileObject {
    private final String path;
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();

    Output(String path, Kind kind) {
      // A Java name may hold characters that a URI may not.
      super(URI.create("memory:/" + URLEncoder.encode(path, UTF_8)), kind);
      this.path = path;
    }

    @Override
    public String getName() {
      return path;
    }

    @Override
    public OutputStream openOutputStream() {
      bytes.reset();
      files.put(path, bytes);
      return bytes;
    }

    @Override
    public Writer openWriter() {
      return new OutputStreamWriter(openOutputStream(), UTF_8);
    }

    @Override
    public CharSequence getCharContent(boolean ignoreEncodingErrors) {
      return bytes.toString(UTF_8);
    }
  }

  private static final class Loader extends URLClassLoader {
    private final Map<String, ByteArrayOutputStream> files;

    Loader(ClassLoader parent, URL[] libraries, Map<String, ByteArrayOutputStream> files) {
      super(libraries, parent);
      this.files = files;
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
      ByteArrayOutputStream file = files.get(name.replace('.', '/') + ".class");
      return file == null
          ? super.findClass(name)
          : defineClass(name, file.toByteArray(), 0, file.size());
    }

    @Override
    public @Nullable InputStream getResourceAsStream(String name) {
      ByteArrayOutputStream file = files.get(name);
      return file == null || getParent().getResource(name) != null
          ? super.getResourceAsStream(name)
          : new ByteArrayInputStream(file.toByteArray());
    }
  }
}
