package dev.headcount.processor.extract.javac;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.lang.model.element.ModuleElement;
import javax.lang.model.element.TypeElement;
import javax.tools.ForwardingJavaFileManager;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.StandardLocation;

/**
 * A class path that holds a closure's class files, whichever module they are from. A processor is
 * not told the user's paths, but it may read a file from them by name.
 */
final class ClassFiles extends ForwardingJavaFileManager<StandardJavaFileManager> {
  private record Place(Location location, String modulePrefix) {}

  private final UserCompilation user;
  private final Dependencies dependencies;
  private final Map<String, List<JavaFileObject>> packages = new HashMap<>();

  ClassFiles(StandardJavaFileManager jdk, UserCompilation user, Dependencies dependencies)
      throws IOException {
    super(jdk);
    this.user = user;
    this.dependencies = dependencies;
    jdk.setLocation(StandardLocation.CLASS_PATH, List.of());
    for (TypeElement type : dependencies.compiled) {
      ClassFile file = new ClassFile(type);
      packages.computeIfAbsent(file.packageName, name -> new ArrayList<>()).add(file);
    }
  }

  @Override
  public Iterable<JavaFileObject> list(
      Location location, String packageName, Set<JavaFileObject.Kind> kinds, boolean recurse)
      throws IOException {
    if (location == StandardLocation.CLASS_PATH) {
      return packages.getOrDefault(packageName, List.of());
    }
    List<JavaFileObject> known = new ArrayList<>();
    for (JavaFileObject file : super.list(location, packageName, kinds, recurse)) {
      if (!dependencies.absent.contains(inferBinaryName(location, file))) {
        known.add(file);
      }
    }
    return known;
  }

  @Override
  public String inferBinaryName(Location location, JavaFileObject file) {
    return file instanceof ClassFile ours ? ours.binaryName : super.inferBinaryName(location, file);
  }

  /** Where javac looks for the classes of a module, in its order. */
  private List<Place> places(TypeElement type) {
    ModuleElement module = user.elements.getModuleOf(type);
    if (module == null || module.isUnnamed()) {
      return List.of(new Place(StandardLocation.CLASS_PATH, ""));
    }
    String prefix = module.getQualifiedName() + "/";
    List<Place> places = new ArrayList<>();
    if (dependencies.ownModules.contains(module)) {
      places.add(new Place(StandardLocation.CLASS_OUTPUT, prefix));
      places.add(new Place(StandardLocation.CLASS_OUTPUT, ""));
    }
    places.add(new Place(StandardLocation.PATCH_MODULE_PATH, prefix));
    places.add(new Place(StandardLocation.UPGRADE_MODULE_PATH, prefix));
    places.add(new Place(StandardLocation.MODULE_PATH, prefix));
    // A neighbour on the module source path that is up to date.
    places.add(new Place(StandardLocation.CLASS_OUTPUT, prefix));
    return places;
  }

  /** It is listed even if it cannot be read, so that its name never falls to another class. */
  private final class ClassFile extends SimpleJavaFileObject {
    private final TypeElement type;
    private final String packageName;
    private final String binaryName;

    ClassFile(TypeElement type) {
      super(URI.create("user:/compiled.class"), Kind.CLASS);
      this.type = type;
      this.packageName = user.elements.getPackageOf(type).getQualifiedName().toString();
      this.binaryName = user.elements.getBinaryName(type).toString();
    }

    @Override
    public InputStream openInputStream() throws IOException {
      String name = binaryName.substring(binaryName.lastIndexOf('.') + 1) + Kind.CLASS.extension;
      IOException missing = new FileNotFoundException(binaryName);
      for (Place place : places(type)) {
        try {
          return user.environment
              .getFiler()
              .getResource(place.location(), place.modulePrefix() + packageName, name)
              .openInputStream();
        } catch (IOException | RuntimeException e) {
          // The filer throws a NullPointerException if a location does not hold the module.
          missing.addSuppressed(e);
        }
      }
      throw missing;
    }
  }
}
