package dev.headcount.internal.replay;

import dev.headcount.Group;
import dev.headcount.Model;
import dev.headcount.internal.Execution;
import java.io.IOException;
import java.io.InputStream;

/**
 * Loads the user's classes again: with assertions on, so that a replay does not depend on {@code
 * -ea}, and outside any named module, so that their members can be reached.
 */
final class Reloader extends ClassLoader {
  /** Makes the class file to load from a class and its own. */
  interface Rewriting {
    byte[] apply(Class<?> original, byte[] classFile);
  }

  private final Rewriting rewriting;

  Reloader(ClassLoader parent, Rewriting rewriting) {
    super(parent);
    this.rewriting = rewriting;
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
    if (source == null || source == getPlatformClassLoader() || isOurs(original)) {
      return original;
    }
    try (InputStream in = source.getResourceAsStream(name.replace('.', '/') + ".class")) {
      if (in == null) {
        throw new ClassNotFoundException(name + " has no class file, so it cannot be loaded again");
      }
      byte[] bytes = rewriting.apply(original, in.readAllBytes());
      return defineClass(name, bytes, 0, bytes.length);
    } catch (IOException e) {
      throw new ClassNotFoundException(name, e);
    }
  }

  private static boolean isOurs(Class<?> type) {
    return type == Model.class
        || type == Group.class
        || type.getName().startsWith(Execution.class.getPackageName() + ".");
  }
}
