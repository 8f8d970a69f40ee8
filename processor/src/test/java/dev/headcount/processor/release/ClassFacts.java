package dev.headcount.processor.release;

import static java.util.stream.Collectors.joining;

import dev.headcount.check.CounterSystem;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;

/** What code outside a class's package can rely on. */
final class ClassFacts {
  /** The others, such as {@code synchronized}, belong to the implementation. */
  private static final int MODIFIERS =
      Modifier.PUBLIC | Modifier.PROTECTED | Modifier.STATIC | Modifier.FINAL | Modifier.ABSTRACT;

  private final Class<?> type;
  private final List<String> facts = new ArrayList<>();

  private ClassFacts(Class<?> type) {
    this.type = type;
  }

  /** The facts of a class and of those nested in it; none if it is hidden. */
  static List<String> of(Class<?> type) {
    if (!isVisible(type.getModifiers())) {
      return List.of();
    }
    ClassFacts shape = new ClassFacts(type);
    shape.addDeclaration();
    shape.addMembers();
    if (type.isAnnotation()) {
      shape.addAnnotation();
    }
    if (type.isEnum()) {
      shape.addConstants();
    }
    if (type.isRecord()) {
      shape.addComponents();
    }
    Stream.of(type.getDeclaredClasses())
        .sorted(Comparator.comparing(Class::getName))
        .forEach(nested -> shape.facts.addAll(of(nested)));
    return shape.facts;
  }

  private void add(String fact) {
    facts.add(type.getName() + " " + fact);
  }

  private void addDeclaration() {
    String kind =
        type.isAnnotation()
            ? "annotation"
            : type.isInterface()
                ? "interface"
                : type.isEnum() ? "enum" : type.isRecord() ? "record" : "class";
    add(
        "is a "
            + Modifier.toString(type.getModifiers() & MODIFIERS)
            + (type.isSealed() ? " sealed " : " ")
            + kind
            + variables(type.getTypeParameters()));
    Stream.concat(
            Stream.ofNullable(type.getGenericSuperclass()), Stream.of(type.getGenericInterfaces()))
        .filter(parent -> !parent.equals(Object.class))
        .forEach(parent -> add("is a subtype of " + parent.getTypeName()));
    if (Modifier.isAbstract(type.getModifiers())) {
      // One line for all, since one more breaks each class or use that was complete.
      add("requires " + required());
    }
  }

  private List<String> required() {
    return Stream.concat(Stream.of(type.getMethods()), Stream.of(type.getDeclaredMethods()))
        .filter(
            method ->
                Modifier.isAbstract(method.getModifiers()) && method.getDefaultValue() == null)
        .filter(method -> !type.isAnnotation() || method.getDeclaringClass() == type)
        .map(ClassFacts::signature)
        .distinct()
        .sorted()
        .toList();
  }

  private void addMembers() {
    Set<String> members = new TreeSet<>();
    for (Field field : type.getDeclaredFields()) {
      if (isPromised(field) && !field.isEnumConstant()) {
        members.add(
            "has "
                + Modifier.toString(field.getModifiers() & MODIFIERS)
                + " "
                + field.getGenericType().getTypeName()
                + " "
                + field.getName());
      }
    }
    for (Executable code :
        Stream.<Executable>concat(
                Stream.of(type.getDeclaredConstructors()), Stream.of(type.getDeclaredMethods()))
            .toList()) {
      if (isPromised(code) && !followsFromComponents(code)) {
        members.add(
            "has " + Modifier.toString(code.getModifiers() & MODIFIERS) + " " + signature(code));
        if (code.isAnnotationPresent(SafeVarargs.class)) {
          members.add("has safe varargs in " + signature(code));
        }
      }
    }
    members.forEach(this::add);
  }

  private boolean isPromised(Member member) {
    // The manual calls this one method internal.
    boolean isLoad = type == CounterSystem.class && member.getName().equals("load");
    return isVisible(member.getModifiers()) && !member.isSynthetic() && !isLoad;
  }

  private boolean followsFromComponents(Executable code) {
    if (!type.isRecord()) {
      return false;
    }
    List<RecordComponent> components = List.of(type.getRecordComponents());
    return code instanceof Method
        ? components.stream().anyMatch(component -> component.getAccessor().equals(code))
        : Arrays.equals(
            code.getParameterTypes(), components.stream().map(RecordComponent::getType).toArray());
  }

  private void addAnnotation() {
    Retention retention = type.getAnnotation(Retention.class);
    add("has retention " + (retention == null ? RetentionPolicy.CLASS : retention.value()));
    add(type.isAnnotationPresent(Inherited.class) ? "is inherited" : "is not inherited");
    Target target = type.getAnnotation(Target.class);
    for (ElementType place : target == null ? ElementType.values() : target.value()) {
      add("may be put on " + place);
    }
    Stream.of(type.getDeclaredMethods())
        .filter(element -> element.getDefaultValue() != null)
        .map(
            element ->
                "has the default "
                    + element.getName()
                    + " = "
                    + Arrays.deepToString(new Object[] {element.getDefaultValue()})
                        .replaceAll("^.|.$", ""))
        .sorted()
        .forEach(this::add);
  }

  private void addConstants() {
    for (Object constant : type.getEnumConstants()) {
      add("has constant " + ((Enum<?>) constant).ordinal() + ": " + ((Enum<?>) constant).name());
    }
  }

  private void addComponents() {
    RecordComponent[] components = type.getRecordComponents();
    // One more would change the constructor.
    add("has a component count of " + components.length);
    for (int i = 0; i < components.length; i++) {
      add(
          "has component "
              + i
              + ": "
              + components[i].getGenericType().getTypeName()
              + " "
              + components[i].getName());
    }
  }

  private static boolean isVisible(int modifiers) {
    return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
  }

  private static String signature(Executable code) {
    String name =
        code instanceof Method method
            ? method.getGenericReturnType().getTypeName() + " " + method.getName()
            : "new";
    String parameters = names(code.getGenericParameterTypes(), ", ");
    String thrown = names(code.getGenericExceptionTypes(), ", ");
    return (variables(code.getTypeParameters()) + " " + name).strip()
        + "("
        + (code.isVarArgs() ? parameters.replaceFirst("\\[]$", "...") : parameters)
        + ")"
        + (thrown.isEmpty() ? "" : " throws " + thrown);
  }

  private static String variables(TypeVariable<?>[] variables) {
    return variables.length == 0
        ? ""
        : Stream.of(variables)
            .map(variable -> variable.getName() + " extends " + names(variable.getBounds(), " & "))
            .collect(joining(", ", "<", ">"));
  }

  private static String names(Type[] types, String separator) {
    return Stream.of(types).map(Type::getTypeName).collect(joining(separator));
  }
}
