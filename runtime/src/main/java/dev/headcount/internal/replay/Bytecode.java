package dev.headcount.internal.replay;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.spec.Field;
import dev.headcount.internal.spec.Property;
import dev.headcount.internal.spec.Role;
import dev.headcount.internal.spec.Site;
import dev.headcount.internal.spec.Specification;
import dev.headcount.internal.spec.Transition;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.security.CodeSource;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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
  private final Map<Term, Accessor> accessors = new ConcurrentHashMap<>();
  private final Map<String, java.lang.reflect.Field> groups = new ConcurrentHashMap<>();
  private final Map<String, Method> transitions = new ConcurrentHashMap<>();
  private final Map<String, Method> tests = new ConcurrentHashMap<>();
  private volatile @Nullable Constructor<?> constructor;
  private volatile boolean sawOverflow;

  /** The classes of a specification, as a loader sees them. */
  public static Bytecode of(Specification spec, ClassLoader loader) {
    boolean hasAsserts =
        spec.properties().stream()
            .anyMatch(property -> property.kind() == Property.Kind.ASSERTIONS);
    return new Bytecode(
        spec,
        hasAsserts || isInNamedModule(spec, loader)
            ? new Reloader(loader, (original, bytes) -> bytes)
            : loader);
  }

  private Bytecode(Specification spec, ClassLoader loader) {
    this.spec = spec;
    this.loader = loader;
  }

  private static boolean isInNamedModule(Specification spec, ClassLoader loader) {
    try {
      return loader.loadClass(spec.className()).getModule().isNamed();
    } catch (ClassNotFoundException e) {
      // The first use of the class says so.
      return false;
    }
  }

  /** A copy of the classes in which a step that overflows an int cannot be taken. */
  public Bytecode withoutOverflow() {
    ClassLoader users = loader instanceof Reloader ? loader.getParent() : loader;
    CodeSource home =
        reflect(() -> users.loadClass(spec.className())).getProtectionDomain().getCodeSource();
    return new Bytecode(
        spec,
        new Reloader(
            users,
            (original, bytes) ->
                Objects.equals(original.getProtectionDomain().getCodeSource(), home)
                    ? OverflowChecks.addTo(bytes)
                    : bytes));
  }

  void noteOverflow() {
    sawOverflow = true;
  }

  boolean sawOverflow() {
    return sawOverflow;
  }

  public Specification spec() {
    return spec;
  }

  Object construct() {
    return reflect(
        () -> {
          Constructor<?> known = constructor;
          if (known == null) {
            known = loader.loadClass(spec.className()).getDeclaredConstructor();
            known.setAccessible(true);
            constructor = known;
          }
          return known.newInstance();
        });
  }

  Class<?> type(String binaryName) {
    return reflect(() -> loader.loadClass(binaryName));
  }

  Method method(Transition transition) {
    return transitions.computeIfAbsent(
        transition.name(), name -> find(transition.site(), transition.parameterTypes()));
  }

  /** A method without parameters, such as a property. */
  Method test(Site site) {
    return tests.computeIfAbsent(site.member(), name -> find(site, List.of()));
  }

  private Method find(Site site, List<String> parameterTypes) {
    return reflect(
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
          throw new NoSuchMethodException(site.owner() + "." + site.member() + parameterTypes);
        });
  }

  /** Calls a method, and tells whether it returned true. */
  boolean call(Method method, Object target, Object... arguments) {
    return reflect(() -> Boolean.TRUE.equals(method.invoke(target, arguments)));
  }

  /** A protocol's group, or null if it has none there. */
  @Nullable Object group(Role role, Object protocol) {
    try {
      return groups.computeIfAbsent(role.name(), name -> field(role.site())).get(protocol);
    } catch (IllegalAccessException e) {
      throw differs(e);
    }
  }

  Accessor accessor(Field field) {
    return accessors.computeIfAbsent(
        field.variable(),
        variable -> {
          java.lang.reflect.Field member = field(field.site());
          List<String> constants =
              member.getType().isEnum()
                  ? Arrays.stream(member.getType().getEnumConstants())
                      .map(constant -> ((Enum<?>) constant).name())
                      .toList()
                  : List.of();
          if (!constants.equals(field.constants())
              || variable.isBoolean() != (member.getType() == boolean.class)) {
            throw differs(new NoSuchFieldException(field.name() + " has another type"));
          }
          return new Accessor(member);
        });
  }

  private java.lang.reflect.Field field(Site site) {
    return reflect(
        () -> {
          java.lang.reflect.Field field =
              loader.loadClass(site.owner()).getDeclaredField(site.member());
          field.setAccessible(true);
          return field;
        });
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
      throw differs(e);
    }
  }

  static ReplayMismatch differs(Exception cause) {
    return new ReplayMismatch(
        "the compiled model differs from the source that was read ("
            + cause
            + "); compile it again",
        cause);
  }
}
