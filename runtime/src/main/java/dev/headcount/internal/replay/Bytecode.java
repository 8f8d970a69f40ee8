package dev.headcount.internal.replay;

import dev.headcount.internal.spec.Field;
import dev.headcount.internal.spec.Property;
import dev.headcount.internal.spec.Site;
import dev.headcount.internal.spec.Specification;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Reflective access to a model's compiled classes. */
public final class Bytecode {
  /** The user's code threw. */
  static final class Thrown extends RuntimeException {
    private static final long serialVersionUID = 1;

    Thrown(@Nullable Throwable cause) {
      super(null, cause, false, false);
    }
  }

  private final Specification spec;
  private final ClassLoader loader;
  private final Map<Site, java.lang.reflect.Field> fields = new ConcurrentHashMap<>();
  private final Map<String, Method> methods = new ConcurrentHashMap<>();

  /** The classes of a specification, as a loader sees them. */
  public Bytecode(Specification spec, ClassLoader loader) {
    this.spec = spec;
    this.loader =
        spec.properties().stream().anyMatch(property -> property.kind() == Property.Kind.ASSERTIONS)
            ? new AssertingLoader(loader)
            : loader;
  }

  public Specification spec() {
    return spec;
  }

  Object construct() {
    return reflect(
        () -> {
          Constructor<?> constructor = loader.loadClass(spec.className()).getDeclaredConstructor();
          constructor.setAccessible(true);
          return constructor.newInstance();
        });
  }

  Class<?> type(String binaryName) {
    return reflect(() -> loader.loadClass(binaryName));
  }

  Method method(Site site, List<String> parameterTypes) {
    return methods.computeIfAbsent(
        site.owner() + "." + site.member() + parameterTypes,
        key ->
            reflect(
                () -> {
                  for (Method method : loader.loadClass(site.owner()).getDeclaredMethods()) {
                    if (method.getName().equals(site.member())
                        && !method.isBridge()
                        && Arrays.stream(method.getParameterTypes())
                            .map(Class::getName)
                            .toList()
                            .equals(parameterTypes)) {
                      method.setAccessible(true);
                      return method;
                    }
                  }
                  throw new NoSuchMethodException(key);
                }));
  }

  /** Calls a method, and tells whether it returned true. */
  boolean call(Method method, Object target, List<Object> arguments) {
    return reflect(() -> Boolean.TRUE.equals(method.invoke(target, arguments.toArray())));
  }

  Object get(Site site, Object target) {
    return reflect(
        () -> {
          Object value = field(site).get(target);
          if (value == null) {
            throw new Misfit("the field " + site.member() + " is null");
          }
          return value;
        });
  }

  /** A field's int, ordinal, or boolean as 0 or 1. */
  int read(Field field, Object target) {
    Object value = get(field.site(), target);
    return value instanceof Enum<?> constant
        ? constant.ordinal()
        : value instanceof Boolean flag ? (flag ? 1 : 0) : (Integer) value;
  }

  void write(Field field, Object target, int value) {
    java.lang.reflect.Field member = field(field.site());
    Object boxed =
        member.getType().isEnum()
            ? member.getType().getEnumConstants()[value]
            : field.variable().isBoolean() ? (Object) (value == 1) : (Object) value;
    reflect(
        () -> {
          member.set(target, boxed);
          return target;
        });
  }

  private java.lang.reflect.Field field(Site site) {
    return fields.computeIfAbsent(
        site,
        key ->
            reflect(
                () -> {
                  java.lang.reflect.Field field =
                      loader.loadClass(site.owner()).getDeclaredField(site.member());
                  field.setAccessible(true);
                  return field;
                }));
  }

  private interface Reflection<T> {
    T get() throws ReflectiveOperationException;
  }

  private static <T> T reflect(Reflection<T> access) {
    try {
      return access.get();
    } catch (InvocationTargetException e) {
      throw new Thrown(e.getCause());
    } catch (ReflectiveOperationException e) {
      throw new Misfit(
          "the compiled model differs from the source that was read (" + e + "); compile it again",
          e);
    }
  }
}
