package dev.headcount.processor.extract.source;

import com.sun.source.tree.Tree;
import com.sun.source.util.TreePath;
import dev.headcount.processor.diagnostic.Tag;
import dev.headcount.processor.extract.javac.UserCompilation;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import javax.lang.model.element.Element;
import javax.lang.model.element.TypeElement;

/**
 * The errors of one model. They are held back until it is read, since a plain Java error makes them
 * noise.
 */
public final class Errors {
  /** An error stands once on a tree, whichever call led there first. */
  public record Place(Tree tree, Tag tag) {}

  private record Entry(TreePath path, String text) {}

  private final Program program;
  private final TypeElement model;
  private final Map<Place, Entry> entries = new LinkedHashMap<>();

  public Errors(Program program, TypeElement model) {
    this.program = program;
    this.model = model;
  }

  public TypeElement model() {
    return model;
  }

  public boolean hasOn(Tree tree) {
    return entries.keySet().stream().anyMatch(place -> place.tree() == tree);
  }

  public void add(TreePath path, Tag tag, String message) {
    entries.putIfAbsent(new Place(path.getLeaf(), tag), new Entry(path, tag.message(message)));
  }

  public void add(Element element, Tag tag, String message) {
    add(program.declaration(element).orElseThrow(), tag, message);
  }

  /** Forgets all, before the model is read again. */
  public void clear() {
    entries.clear();
  }

  public int count() {
    return entries.size();
  }

  public boolean isEmpty() {
    return entries.isEmpty();
  }

  /**
   * Something that takes the place of refused code. With no error, it would become part of the
   * specification, so this throws.
   */
  public <T> T standIn(T substitute) {
    if (isEmpty()) {
      throw new IllegalStateException("Some code was passed over, but not refused");
    }
    return substitute;
  }

  /** Prints those that no other model, such as a superclass, has printed. */
  public void print(UserCompilation user, Set<Place> printed) {
    entries.forEach(
        (place, entry) -> {
          if (printed.add(place)) {
            user.error(program.original(entry.path()), entry.text());
          }
        });
  }
}
