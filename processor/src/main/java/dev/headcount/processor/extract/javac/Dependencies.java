package dev.headcount.processor.extract.javac;

import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.util.TreePath;
import dev.headcount.processor.extract.javac.Mentions.Qualified;
import java.lang.module.ModuleFinder;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.ModuleElement;
import javax.lang.model.element.Parameterizable;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.type.WildcardType;
import javax.lang.model.util.Elements;
import org.jspecify.annotations.Nullable;

/**
 * The sources and class files that some models lead to in the user's compilation. It asks for
 * classes by name: to list a package would pull all its sources into the build, even excluded ones.
 */
final class Dependencies {
  final Set<CompilationUnitTree> sources = new LinkedHashSet<>();

  /** The classes that come from class files, but for the JDK's. */
  final Set<TypeElement> compiled = new LinkedHashSet<>();

  /** The modules that the sources belong to. */
  final Set<ModuleElement> ownModules = new HashSet<>();

  /** Names that are no class to the user's javac, as a newer one is not under {@code --release}. */
  final Set<String> absent = new HashSet<>();

  private final UserCompilation user;
  private final Elements elements;
  private final ModuleFinder jdk = ModuleFinder.ofSystem();
  private final Set<TypeElement> seen = new HashSet<>();
  private final Deque<TypeElement> waiting = new ArrayDeque<>();

  /** Loops, {@code try} and {@code new} use these without naming them. */
  private final Set<String> memberNames = new HashSet<>(List.of("iterator", "close", "<init>"));

  Dependencies(UserCompilation user, Collection<TypeElement> models) {
    this.user = user;
    this.elements = user.elements;
    models.forEach(this::add);
    while (!waiting.isEmpty()) {
      while (!waiting.isEmpty()) {
        visit(waiting.remove());
      }
      // A class file can lead back to a source, whose names make more members matter.
      compiled.forEach(this::addMembers);
    }
  }

  private void add(TypeElement type) {
    if (seen.add(type)) {
      waiting.add(type);
    }
  }

  private void visit(TypeElement type) {
    ModuleElement module = elements.getModuleOf(type);
    if (module != null && jdk.find(module.getQualifiedName().toString()).isPresent()) {
      return;
    }
    Optional<CompilationUnitTree> source = user.declaration(type).map(TreePath::getCompilationUnit);
    if (source.isEmpty()) {
      compiled.add(type);
      addSignature(type);
      addType(type.getSuperclass());
      type.getInterfaces().forEach(this::addType);
      type.getPermittedSubclasses().forEach(this::addType);
      if (type.getEnclosingElement() instanceof TypeElement outer) {
        add(outer);
      }
    } else if (sources.add(source.get())) {
      ownModules.add(module);
      addMentions(
          new Mentions(source.get()),
          module,
          elements.getPackageOf(type).getQualifiedName().toString());
    }
  }

  private void addMentions(Mentions mentions, @Nullable ModuleElement module, String home) {
    memberNames.addAll(mentions.members);
    List<String> imported =
        mentions.onDemand.stream().filter(name -> isPackage(module, name)).toList();
    for (String name : mentions.free) {
      if (!addNamed(module, new Qualified(home, name))) {
        imported.forEach(from -> addNamed(module, new Qualified(from, name)));
      }
    }
    for (Qualified name : mentions.qualified) {
      if (isPackage(module, name.qualifier())) {
        addNamed(module, name);
      }
    }
  }

  private boolean isPackage(@Nullable ModuleElement from, String name) {
    return (from == null
            ? elements.getPackageElement(name)
            : elements.getPackageElement(from, name))
        != null;
  }

  private boolean addNamed(@Nullable ModuleElement from, Qualified qualified) {
    String name = qualified.toString();
    TypeElement type =
        from == null ? elements.getTypeElement(name) : elements.getTypeElement(from, name);
    if (type == null) {
      absent.add(name);
    } else {
      add(type);
    }
    return type != null;
  }

  /**
   * Follows only the members that a source may use, or one import would bring in a whole library. A
   * lambda uses an abstract method without naming it.
   */
  private void addMembers(TypeElement type) {
    for (Element member : type.getEnclosedElements()) {
      if (member instanceof TypeElement nested) {
        add(nested);
      } else if (memberNames.contains(member.getSimpleName().toString())
          || member.getModifiers().contains(Modifier.ABSTRACT)) {
        addSignature(member);
      } else {
        addAnnotations(member);
      }
    }
  }

  private void addSignature(Element element) {
    addAnnotations(element);
    if (element instanceof Parameterizable generic) {
      generic.getTypeParameters().forEach(each -> each.getBounds().forEach(this::addType));
    }
    if (element instanceof ExecutableElement method) {
      addType(method.getReturnType());
      method.getParameters().forEach(parameter -> addType(parameter.asType()));
      method.getThrownTypes().forEach(this::addType);
    } else {
      addType(element.asType());
    }
  }

  private void addAnnotations(Element element) {
    element.getAnnotationMirrors().forEach(annotation -> addType(annotation.getAnnotationType()));
  }

  private void addType(@Nullable TypeMirror type) {
    if (type == null) {
      return;
    }
    switch (type.getKind()) {
      case DECLARED -> {
        DeclaredType declared = (DeclaredType) type;
        add((TypeElement) declared.asElement());
        addType(declared.getEnclosingType());
        declared.getTypeArguments().forEach(this::addType);
      }
      case ARRAY -> addType(((ArrayType) type).getComponentType());
      case WILDCARD -> {
        addType(((WildcardType) type).getExtendsBound());
        addType(((WildcardType) type).getSuperBound());
      }
      default -> {}
    }
  }
}
