package dev.headcount.processor.command;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.net.URI;
import java.net.URLEncoder;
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

  /** javac asks this of each source of a module, and the disk's manager knows only its own. */
  @Override
  public boolean contains(Location location, FileObject file) throws IOException {
    return file instanceof Output || super.contains(location, file);
  }

  /** A loader of the written classes, with assertions on, that also serves their bytes. */
  ClassLoader loader(ClassLoader parent) {
    ClassLoader loader = new Loader(parent, files);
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

  private static final class Loader extends ClassLoader {
    private final Map<String, ByteArrayOutputStream> files;

    Loader(ClassLoader parent, Map<String, ByteArrayOutputStream> files) {
      super(parent);
      this.files = files;
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
      ByteArrayOutputStream file = files.get(name.replace('.', '/') + ".class");
      if (file == null) {
        throw new ClassNotFoundException(name);
      }
      return defineClass(name, file.toByteArray(), 0, file.size());
    }

    @Override
    public @Nullable InputStream getResourceAsStream(String name) {
      InputStream inherited = super.getResourceAsStream(name);
      ByteArrayOutputStream file = files.get(name);
      return inherited != null || file == null
          ? inherited
          : new ByteArrayInputStream(file.toByteArray());
    }
  }
}
