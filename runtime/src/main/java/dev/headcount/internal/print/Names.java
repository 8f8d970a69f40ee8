package dev.headcount.internal.print;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Ghost;
import dev.headcount.internal.relational.Location;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.Sort;
import dev.headcount.internal.relational.Type;
import dev.headcount.internal.spec.Site;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a model calls its state and its types. */
final class Names {
  /** A field, and the group whose members have it, if any. */
  record Owned(Location field, @Nullable Sort sort) {
    /** Of a set's elements, or a map's keys. */
    Type keyType() {
      return field.type() instanceof Type.MapOf map
          ? map.key()
          : ((Type.SetOf) field.type()).element();
    }
  }

  final RelationalSpec spec;
  private final Map<Term, Owned> fields = new HashMap<>();
  private final Map<Term, Ghost> ghosts = new HashMap<>();
  private final Set<String> taken = new HashSet<>();

  /** The qualifiers that a member of the protocol can leave out, the longest first. */
  private final List<String> implied;

  Names(RelationalSpec spec) {
    this.spec = spec;
    spec.fields().forEach(field -> add(field, null));
    spec.sorts().forEach(sort -> sort.fields().forEach(field -> add(field, sort)));
    spec.ghosts().forEach(ghost -> ghosts.put(ghost.function().symbol(), ghost));
    List<Site> members =
        Stream.concat(
                spec.fields().stream().map(Location::site), spec.sorts().stream().map(Sort::site))
            .toList();
    members.forEach(site -> taken.add(site.member()));
    String home = spec.className().substring(0, spec.className().lastIndexOf('.') + 1);
    taken.add(spec.className().split("[.$]", -1)[0]);
    implied =
        Stream.concat(
                Stream.concat(members.stream().map(Site::owner), Stream.of(spec.className()))
                    .map(owner -> owner.replace('$', '.') + "."),
                Stream.of(home, "java.lang.").filter(name -> !name.isEmpty()))
            .distinct()
            .sorted(Comparator.comparing(String::length).reversed())
            .toList();
  }

  private void add(Location field, @Nullable Sort sort) {
    field.functions().forEach(function -> fields.put(function.symbol(), new Owned(field, sort)));
  }

  /** The field that a variable or an application reads. */
  Optional<Owned> field(Term term) {
    return isLeaf(term) ? Optional.ofNullable(fields.get(term.function())) : Optional.empty();
  }

  Optional<Ghost> ghost(Term term) {
    return isLeaf(term) ? Optional.ofNullable(ghosts.get(term.function())) : Optional.empty();
  }

  static boolean isLeaf(Term term) {
    return term.isVariable() || term.op() == Term.Op.APPLY;
  }

  /** Whether a lambda's parameter of this name would hide something. */
  boolean isTaken(String name) {
    return taken.contains(name);
  }

  String of(Location field) {
    return member(field.name(), field.site());
  }

  String of(Sort group) {
    return member(group.name(), group.site());
  }

  private static String member(String name, Site site) {
    if (name.contains(".")) {
      throw new Unwritable("two fields are named " + site.member());
    }
    return name;
  }

  String of(Type.Variant record) {
    return shortened(record.sourceName());
  }

  String of(Type.Enumeration type, long ordinal) {
    return ofClass(type.className()) + "." + type.constants().get((int) ordinal);
  }

  String ofClass(String binaryName) {
    return shortened(binaryName.replace('$', '.'));
  }

  /** The binary name of a group's process class. */
  static String classOf(Sort sort) {
    return sort.supertypes().get(sort.supertypes().size() - 1);
  }

  private String shortened(String type) {
    return Pattern.compile("[^<>, ]+")
        .matcher(type.replace(", ", ","))
        .replaceAll(
            match ->
                Matcher.quoteReplacement(
                    implied.stream()
                        .filter(match.group()::startsWith)
                        .findFirst()
                        .map(prefix -> match.group().substring(prefix.length()))
                        .orElse(match.group())));
  }
}
