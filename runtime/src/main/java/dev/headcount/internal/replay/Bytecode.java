package dev.headcount.internal.replay;

import dev.headcount.internal.relational.Action;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.Type;
import dev.headcount.internal.spec.Property;
import dev.headcount.internal.spec.Site;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.security.CodeSource;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reflective access to a model's compiled classes. Safe for many threads. */
public final class Bytecode {
  private static final MethodType CALL =
      MethodType.methodType(Object.class, Object.class, Object[].class);

  private final RelationalSpec spec;
  private final ClassLoader users;
  private final Supplier<ClassLoader> loading;
  private final List<Action> methods;
  private final Map<Site, Field> fields = new ConcurrentHashMap<>();
  private final Map<List<Object>, MethodHandle> handles = new ConcurrentHashMap<>();
  private final Map<String, Class<?>> types = new ConcurrentHashMap<>();
  private final IdentityHashMap<Type, Codec> codecs = new IdentityHashMap<>();
  private @Nullable ClassLoader loader;
  private volatile @Nullable MethodHandle constructor;
  private volatile boolean sawOverflow;

  /** The classes of a specification, as a loader sees them. What they print goes nowhere. */
  public static Bytecode of(RelationalSpec spec, ClassLoader loader) {
    return new Bytecode(
        spec,
        loader,
        () ->
            Silence.isNeeded(spec.className(), loader)
                ? new Reloader(loader, (original, bytes) -> Silence.addTo(bytes))
                : reachable(spec, loader));
  }

  /** The same, with their prints. */
  public static Bytecode printing(RelationalSpec spec, ClassLoader loader) {
    return new Bytecode(spec, loader, () -> reachable(spec, loader));
  }

  private Bytecode(RelationalSpec spec, ClassLoader users, Supplier<ClassLoader> loading) {
    this.spec = spec;
    this.users = users;
    this.loading = loading;
    this.methods = spec.methods();
  }

  private static ClassLoader reachable(RelationalSpec spec, ClassLoader loader) {
    boolean hasAsserts =
        spec.properties().stream()
            .anyMatch(property -> property.kind() == Property.Kind.ASSERTIONS);
    return hasAsserts || reflect(() -> loader.loadClass(spec.className())).getModule().isNamed()
        ? new Reloader(loader, (original, bytes) -> bytes)
        : loader;
  }

  /** A silent copy of the classes, in which a step that overflows cannot be taken. */
  public Bytecode withoutOverflow() {
    return new Bytecode(
        spec,
        users,
        () -> {
          CodeSource home =
              reflect(() -> users.loadClass(spec.className()))
                  .getProtectionDomain()
                  .getCodeSource();
          return new Reloader(
              users,
              (original, bytes) ->
                  Silence.addTo(
                      Objects.equals(original.getProtectionDomain().getCodeSource(), home)
                          ? OverflowChecks.addTo(bytes)
                          : bytes));
        });
  }

  private synchronized ClassLoader loader() {
    loader = loader == null ? loading.get() : loader;
    return loader;
  }

  void noteOverflow() {
    sawOverflow = true;
  }

  boolean sawOverflow() {
    return sawOverflow;
  }

  public RelationalSpec spec() {
    return spec;
  }

  /** One transition for each method. */
  List<Action> methods() {
    return methods;
  }

  /** It takes nothing, and gives the protocol as an object. */
  MethodHandle constructor() {
    MethodHandle known = constructor;
    if (known == null) {
      Constructor<?> found = reflect(() -> type(spec.className()).getDeclaredConstructor());
      found.setAccessible(true);
      known =
          reflect(() -> MethodHandles.lookup().unreflectConstructor(found))
              .asType(MethodType.methodType(Object.class));
      constructor = known;
    }
    return known;
  }

  Class<?> type(String binaryName) {
    return types.computeIfAbsent(binaryName, name -> reflect(() -> loader().loadClass(name)));
  }

  synchronized Codec codec(Type type) {
    Codec codec = codecs.get(type);
    if (codec == null) {
      codec = new Codec(type, this);
      codecs.put(type, codec);
    }
    return codec;
  }

  /**
   * It takes the protocol and an array of arguments. Unlike reflection, it does not wrap what is
   * thrown, which would cost a stack trace for each false assumption.
   */
  MethodHandle method(Site site, List<String> parameterTypes) {
    return handles.computeIfAbsent(
        List.of(site, parameterTypes),
        key -> {
          Method method = find(site, parameterTypes);
          method.setAccessible(true);
          MethodHandle handle =
              reflect(() -> MethodHandles.lookup().unreflect(method)).asFixedArity();
          return (Modifier.isStatic(method.getModifiers())
                  ? MethodHandles.dropArguments(handle, 0, Object.class)
                  : handle)
              .asSpreader(Object[].class, parameterTypes.size())
              .asType(CALL);
        });
  }

  private Method find(Site site, List<String> parameterTypes) {
    for (Method method : type(site.owner()).getDeclaredMethods()) {
      if (method.getName().equals(site.member())
          && !method.isBridge()
          && Arrays.stream(method.getParameterTypes())
              .map(Class::getName)
              .toList()
              .equals(parameterTypes)) {
        return method;
      }
    }
    throw differs(new NoSuchMethodException(site.owner() + "." + site.member() + parameterTypes));
  }

  Field field(Site site) {
    return fields.computeIfAbsent(site, key -> field(type(site.owner()), site.member()));
  }

  static Field field(Class<?> owner, String name) {
    Field field = reflect(() -> owner.getDeclaredField(name));
    field.setAccessible(true);
    return field;
  }

  static @Nullable Object get(Field field, Object owner) {
    try {
      return field.get(owner);
    } catch (IllegalAccessException | IllegalArgumentException e) {
      throw differs(e);
    }
  }

  static void set(Field field, Object owner, @Nullable Object value) {
    try {
      field.set(owner, value);
    } catch (IllegalAccessException | IllegalArgumentException e) {
      throw differs(e);
    }
  }

  private interface Reflection<T> {
    T get() throws ReflectiveOperationException;
  }

  private static <T> T reflect(Reflection<T> access) {
    try {
      return access.get();
    } catch (ReflectiveOperationException e) {
      throw differs(e);
    }
  }

  static ReplayMismatch differs(Exception cause) {
    return new ReplayMismatch(difference(cause.toString()), cause);
  }

  static ReplayMismatch differs(String how) {
    return new ReplayMismatch(difference(how));
  }

  private static String difference(String how) {
    return "the compiled model differs from the source that was read ("
        + how
        + "); compile it again";
  }
}
