package dev.headcount.internal.relational;

import static dev.headcount.internal.logic.FirstOrder.NULL;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Values as failures and saved runs write them: {@code Vote[from=server 2, term=1]}, {@code
 * Optional[3]}, {@code null}. Different values of one model have different texts, unless two of its
 * records or enum constants have the same simple name.
 */
public final class ValueText {
  private final List<String> processes = new ArrayList<>();

  /** For processes with these names. */
  public ValueText(List<String> names) {
    processes.addAll(names);
  }

  /** For an instance with these sizes. */
  public ValueText(RelationalSpec spec, Map<String, Integer> sizes) {
    for (Sort sort : spec.sorts()) {
      boolean isAmbiguous =
          spec.sorts().stream().filter(other -> noun(other).equals(noun(sort))).count() > 1;
      for (int position = 1; position <= sizes.getOrDefault(sort.name(), 0); position++) {
        processes.add((isAmbiguous ? sort.name() : noun(sort)) + " " + position);
      }
    }
  }

  public static String noun(Sort sort) {
    return Character.toLowerCase(sort.process().charAt(0)) + sort.process().substring(1);
  }

  public String process(long number) {
    return number < 0 ? "null" : processes.get((int) number);
  }

  /** A value or an array, given its leaves. */
  public String of(Type type, long... leaves) {
    return of(type, leaves, 0);
  }

  /** The same for the leaves from a position on. */
  public String of(Type type, long[] leaves, int from) {
    if (type instanceof Type.Union union) {
      int number = union.hasTag() ? (int) leaves[from] : 0;
      Type.Variant variant = union.variants().get(number);
      List<String> parts = new ArrayList<>();
      int next = from + union.offsetOf(number);
      for (Type.Component component : variant.components()) {
        parts.add(
            (variant.form() == Type.Form.RECORD ? component.name() + "=" : "")
                + of(component.type(), leaves, next));
        next += component.type().width();
      }
      return switch (variant.form()) {
        case RECORD -> variant.name() + parts;
        case PRESENT -> "Optional" + parts;
        case EMPTY -> "Optional.empty";
        case PLAIN -> parts.get(0);
        case NULL -> "null";
      };
    }
    if (type instanceof Type.ArrayOf array) {
      return IntStream.range(0, array.length())
          .mapToObj(i -> of(array.item(), leaves, from + i * array.item().width()))
          .toList()
          .toString();
    }
    if (type instanceof Type.Enumeration enumeration) {
      return enumeration.constants().get((int) leaves[from]);
    }
    return type instanceof Type.Reference
        ? process(leaves[from])
        : type instanceof Type.Bool
            ? String.valueOf(leaves[from] == 1)
            : String.valueOf(leaves[from]);
  }
}
