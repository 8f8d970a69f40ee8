package dev.headcount.internal.replay;

import java.io.IOException;
import java.io.InputStream;
import java.util.regex.Pattern;

/**
 * Loads the user's classes again with assertions on, so that a replay does not depend on {@code
 * -ea}.
 */
final class AssertingLoader extends ClassLoader {
  private static final Pattern OURS = Pattern.compile("dev\\.headcount\\.([A-Z]|internal\\.).*");

  AssertingLoader(ClassLoader parent) {
    super(parent);
    clearAssertionStatus();
    setDefaultAssertionStatus(true);
  }

  @Override
  protected synchronized Class<?> loadClass(String name, boolean resolve)
      throws ClassNotFoundException {
    Class<?> loaded = findLoadedClass(name);
    if (loaded != null) {
      return loaded;
    }
    Class<?> original = getParent().loadClass(name);
    ClassLoader source = original.getClassLoader();
    if (source == null || source == getPlatformClassLoader() || OURS.matcher(name).matches()) {
      return original;
    }
    try (InputStream in = source.getResourceAsStream(name.replace('.', '/') + ".class")) {
      if (in == null) {
        throw new ClassNotFoundException(
            name + " has no class file, so its assertions cannot be turned on");
      }
      byte[] bytes = in.readAllBytes();
      return defineClass(name, bytes, 0, bytes.length);
    } catch (IOException e) {
      throw new ClassNotFoundException(name, e);
    }
  }
}
