package dev.headcount.processor.extract.source;

import static java.util.Objects.requireNonNull;

import com.sun.source.tree.AssertTree;
import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.ErroneousTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.ThrowTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreePathScanner;
import com.sun.source.util.TreeScanner;
import com.sun.source.util.Trees;
import dev.headcount.internal.spec.Site;
import dev.headcount.processor.diagnostic.Tag;
import dev.headcount.processor.extract.javac.PrivateCompilation;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.PackageElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Elements;
import javax.lang.model.util.Types;
import org.jspecify.annotations.Nullable;

/** What the private javac knows of the source: declarations, names, types and places. */
public final class Program {
  public final Trees trees;
  public final Elements elements;
  public final Types types;
  public final Dispatch dispatch = new Dispatch(this);
  private final PrivateCompilation compilation;
  private final Map<Element, TreePath> declarations = new HashMap<>();
  private final Set<Element> indexed = new HashSet<>();
  private final Map<Tree, Boolean> scanned = new HashMap<>();
  private final Map<CompilationUnitTree, String> sources = new HashMap<>();

  public Program(PrivateCompilation compilation) {
    this.compilation = compilation;
    this.trees = Trees.instance(compilation.task());
    this.elements = compilation.task().getElements();
    this.types = compilation.task().getTypes();
  }

  /** The tree in the user's compilation, where messages must stand. */
  public TreePath original(TreePath path) {
    return compilation.original(path);
  }

  public static TreePath child(TreePath parent, Tree tree) {
    return new TreePath(parent, tree);
  }

  /** The attributed declaration of a class, field or method, if its source is being compiled. */
  public Optional<TreePath> declaration(Element element) {
    Element top = element;
    while (!(top.getEnclosingElement() instanceof PackageElement)) {
      top = top.getEnclosingElement();
      if (top == null) {
        return Optional.empty();
      }
    }
    TreePath root = indexed.add(top) ? trees.getPath(top) : null;
    if (root != null) {
      new TreePathScanner<@Nullable Void, @Nullable Void>() {
        @Override
        public @Nullable Void scan(@Nullable Tree tree, @Nullable Void unused) {
          boolean isMember =
              tree instanceof ClassTree
                  || tree instanceof MethodTree
                  || (tree instanceof VariableTree
                      && getCurrentPath().getLeaf() instanceof ClassTree);
          if (isMember) {
            declarations.put(
                trees.getElement(child(getCurrentPath(), requireNonNull(tree))),
                child(getCurrentPath(), tree));
          }
          return super.scan(tree, null);
        }

        @Override
        public @Nullable Void visitClass(ClassTree tree, @Nullable Void unused) {
          // Asking for the element of a tree that has none makes javac attribute the class around
          // it.
          var unusedElement = trees.getElement(child(getCurrentPath(), tree.getModifiers()));
          return super.visitClass(tree, null);
        }
      }.scan(root, null);
      declarations.put(top, root);
    }
    return Optional.ofNullable(declarations.get(element));
  }

  /**
   * Makes sure that javac could resolve all of some code, and tells whether it has an {@code
   * assert} or a {@code throw}.
   */
  public boolean checkAndFindAssert(TreePath code) {
    return scanned.computeIfAbsent(
        code.getLeaf(),
        leaf -> {
          if (compilation.isGarbled(leaf)) {
            throw new Refusal.BrokenJava();
          }
          AtomicBoolean found = new AtomicBoolean();
          new TreePathScanner<@Nullable Void, @Nullable Void>() {
            @Override
            public @Nullable Void scan(@Nullable Tree tree, @Nullable Void unused) {
              TypeMirror type =
                  tree instanceof ExpressionTree
                      ? trees.getTypeMirror(child(getCurrentPath(), tree))
                      : null;
              if (tree instanceof ErroneousTree
                  || (tree != null && compilation.isGarbled(tree))
                  || (type != null && type.getKind() == TypeKind.ERROR)) {
                throw new Refusal.BrokenJava();
              }
              found.compareAndSet(false, tree instanceof AssertTree || tree instanceof ThrowTree);
              return super.scan(tree, null);
            }
          }.scan(code, null);
          return found.get();
        });
  }

  public Element element(TreePath path) {
    Element element = trees.getElement(path);
    if (element == null || element.asType().getKind() == TypeKind.ERROR) {
      throw new Refusal.BrokenJava();
    }
    return element;
  }

  public TypeMirror type(TreePath path) {
    TypeMirror type = trees.getTypeMirror(path);
    if (type == null || type.getKind() == TypeKind.ERROR) {
      throw new Refusal.BrokenJava();
    }
    return type;
  }

  /** The class that a type names, if it names one. */
  public static Optional<TypeElement> classOf(TypeMirror type) {
    if (type.getKind() == TypeKind.ERROR) {
      throw new Refusal.BrokenJava();
    }
    return type.getKind() == TypeKind.DECLARED
        ? Optional.of((TypeElement) ((DeclaredType) type).asElement())
        : Optional.empty();
  }

  public static Optional<TypeElement> enumOf(TypeMirror type) {
    return classOf(type).filter(found -> found.getKind() == ElementKind.ENUM);
  }

  public static TypeElement owner(Element member) {
    return (TypeElement) requireNonNull(member.getEnclosingElement());
  }

  public static boolean isNamed(TypeElement type, Class<?> name) {
    return type.getQualifiedName().contentEquals(name.getName());
  }

  public static String name(Element element) {
    return element.getSimpleName().toString();
  }

  public static boolean isStatic(Element element) {
    return element.getModifiers().contains(Modifier.STATIC);
  }

  public static List<Element> constants(TypeElement enumType) {
    return List.copyOf(
        enumType.getEnclosedElements().stream()
            .filter(member -> member.getKind() == ElementKind.ENUM_CONSTANT)
            .toList());
  }

  /** The class and its superclasses but {@code Object}, the topmost first. */
  public static List<TypeElement> lineage(TypeElement type) {
    List<TypeElement> lineage =
        new ArrayList<>(
            classOf(type.getSuperclass())
                .filter(parent -> !isNamed(parent, Object.class))
                .map(Program::lineage)
                .orElse(List.of()));
    lineage.add(type);
    return lineage;
  }

  /** The class, its superclasses and all their interfaces, each after its own supertypes. */
  public static Set<TypeElement> supertypes(TypeElement type) {
    Set<TypeElement> all = new LinkedHashSet<>();
    for (TypeElement ancestor : lineage(type)) {
      ancestor
          .getInterfaces()
          .forEach(parent -> classOf(parent).ifPresent(found -> all.addAll(supertypes(found))));
      all.add(ancestor);
    }
    return all;
  }

  public boolean isSubclass(TypeElement type, TypeElement parent) {
    return types.isSubtype(types.erasure(type.asType()), types.erasure(parent.asType()));
  }

  public Site site(Element member) {
    return site(member, declaration(member).orElseThrow());
  }

  public Site site(Element member, TreePath at) {
    TypeElement owner = member instanceof TypeElement type ? type : owner(member);
    return new Site(binaryName(owner), name(member), fileName(at), line(at));
  }

  public String binaryName(TypeElement type) {
    return elements.getBinaryName(type).toString();
  }

  public static String fileName(TreePath path) {
    return path.getCompilationUnit().getSourceFile().getName().replaceAll(".*[/\\\\]", "");
  }

  /** The line of a tree; for a method, that of its signature and not of its annotations. */
  public int line(TreePath path) {
    Tree tree =
        path.getLeaf() instanceof MethodTree method && method.getReturnType() != null
            ? method.getReturnType()
            : path.getLeaf();
    return (int)
        path.getCompilationUnit()
            .getLineMap()
            .getLineNumber(
                Math.max(
                    0,
                    trees.getSourcePositions().getStartPosition(path.getCompilationUnit(), tree)));
  }

  /** The source text of a tree, on one line. */
  public String text(TreePath path) {
    CompilationUnitTree unit = path.getCompilationUnit();
    String source =
        sources.computeIfAbsent(
            unit,
            key -> {
              try {
                return unit.getSourceFile().getCharContent(true).toString();
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
            });
    long start = trees.getSourcePositions().getStartPosition(unit, path.getLeaf());
    long end = trees.getSourcePositions().getEndPosition(unit, path.getLeaf());
    return (0 <= start && start < end && end <= source.length()
            ? source.substring((int) start, (int) end)
            : path.getLeaf().toString())
        .replaceAll("\\s+", " ");
  }

  public static boolean isKeyword(Tree tree, String keyword) {
    return tree instanceof IdentifierTree name
        ? name.getName().contentEquals(keyword)
        : tree instanceof MemberSelectTree select && select.getIdentifier().contentEquals(keyword);
  }

  /** The variables and methods that some code names without a qualifier. */
  public Set<Element> mentioned(TreePath code) {
    Set<Element> mentioned = new HashSet<>();
    new TreePathScanner<@Nullable Void, @Nullable Void>() {
      @Override
      public @Nullable Void visitIdentifier(IdentifierTree name, @Nullable Void unused) {
        mentioned.add(trees.getElement(getCurrentPath()));
        return null;
      }
    }.scan(code, null);
    return mentioned;
  }

  /** Whether some code says {@code this} or {@code super}. */
  public static boolean mentionsThis(Tree code) {
    AtomicBoolean found = new AtomicBoolean();
    new TreeScanner<@Nullable Void, @Nullable Void>() {
      @Override
      public @Nullable Void scan(@Nullable Tree tree, @Nullable Void unused) {
        found.compareAndSet(
            false, tree != null && (isKeyword(tree, "this") || isKeyword(tree, "super")));
        return super.scan(tree, null);
      }
    }.scan(code, null);
    return found.get();
  }

  /** The kind of a primitive or of what a box holds; for any other type, its own. */
  public static TypeKind unboxed(TypeMirror type) {
    return switch (classOf(type).map(found -> found.getQualifiedName().toString()).orElse("")) {
      case "java.lang.Boolean" -> TypeKind.BOOLEAN;
      case "java.lang.Integer" -> TypeKind.INT;
      case "java.lang.Long" -> TypeKind.LONG;
      default -> type.getKind();
    };
  }

  /** The fields of a record's components, in order. */
  public static List<VariableElement> components(TypeElement record) {
    return ElementFilter.fieldsIn(record.getEnclosedElements()).stream()
        .filter(field -> !isStatic(field))
        .toList();
  }

  /** Whether generated code in a package can name a class. */
  public boolean isVisible(TypeElement type, PackageElement from) {
    for (Element outer = type; outer instanceof TypeElement; outer = outer.getEnclosingElement()) {
      if (outer.getModifiers().contains(Modifier.PRIVATE)
          || !(outer.getModifiers().contains(Modifier.PUBLIC)
              || elements.getPackageOf(outer).equals(from))) {
        return false;
      }
    }
    return true;
  }

  /** The error for a class or a member whose source is not there. */
  public Refusal noSource(Element member) {
    TypeElement owner = member instanceof TypeElement type ? type : owner(member);
    String what =
        owner.getSimpleName()
            + (member.getKind().isField() || member.getKind() == ElementKind.METHOD
                ? "." + member.getSimpleName()
                : "");
    return new Refusal(
        Tag.NO_SOURCE,
        elements.getPackageOf(owner).getQualifiedName().toString().matches("(java|javax|jdk)\\..*")
            ? "Headcount does not model " + what + ". " + Rewrite.forMember(owner, name(member))
            : "The source of "
                + what
                + " is not part of this compilation, so Headcount cannot know what it does. Write"
                + " it in the model's own source folder, or remove the call.");
  }
}
