package dev.headcount.internal.replay;

import dev.headcount.internal.relational.Location;
import dev.headcount.internal.relational.Type;

/**
 * How one field's contents are written as one int, its <i>code</i>. A boolean, an enum, an int or a
 * process is its own code, and any other value is numbered. A collection is numbered too, as a row
 * of codes: a set's elements in ascending order, an array's items, or a map's keys in ascending
 * order with the value after each.
 */
final class Column {
  /** The codes of the values of one type. */
  static final class Codes {
    final Type type;

    /** For each leaf, whether it is a process. */
    final boolean[] isProcess;

    final boolean isDirect;
    private final boolean[] isNumber;
    private final RowTable table = new RowTable();

    Codes(Type type) {
      this.type = type;
      this.isProcess = leavesOf(Type.Reference.class, type);
      this.isNumber = leavesOf(Type.Int.class, type);
      this.isDirect = !(type instanceof Type.Union || type.equals(new Type.Int(true)));
    }

    int code(long[] leaves) {
      return isDirect ? (int) leaves[0] : table.number(leaves);
    }

    /** The code of some leaves, or what is no code if no state has had them. */
    long find(long[] leaves) {
      return isDirect ? leaves[0] : table.find(leaves);
    }

    long[] leaves(long code) {
      return isDirect ? new long[] {code} : table.row(code);
    }

    /** The greatest magnitude among a value's numbers. */
    long largestNumber(long code) {
      long largest = 0;
      for (int i = 0; i < isNumber.length; i++) {
        largest = isNumber[i] ? Math.max(largest, Math.abs(leaf(code, i))) : largest;
      }
      return largest;
    }

    long leaf(long code, int leaf) {
      return isDirect ? code : table.row(code)[leaf];
    }
  }

  /** What the field holds. */
  enum Shape {
    VALUE,
    SET,
    MAP,
    ARRAY
  }

  final Location field;

  /** Its position among the specification's locations. */
  final int index;

  final Shape shape;

  /** Of the value, the elements, the keys or the items. */
  final Codes first;

  /** Of a map's values, and else the same as the first. */
  final Codes second;

  final RowTable contents = new RowTable();

  Column(Location field, int index) {
    this.field = field;
    this.index = index;
    Type type = field.type();
    if (type instanceof Type.MapOf map) {
      shape = Shape.MAP;
      first = new Codes(map.key());
      second = new Codes(map.value());
      return;
    }
    if (type instanceof Type.SetOf set) {
      shape = Shape.SET;
      first = new Codes(set.element());
    } else if (type instanceof Type.ArrayOf array) {
      shape = Shape.ARRAY;
      first = new Codes(array.item());
    } else {
      shape = Shape.VALUE;
      first = new Codes(type);
    }
    second = first;
  }

  /** How many codes of a collection's row make one entry. */
  int stride() {
    return shape == Shape.MAP ? 2 : 1;
  }

  long bytes() {
    return contents.bytes() + 2 * (first.table.bytes() + second.table.bytes());
  }

  /** For each leaf of a value's type, whether it is of a kind. */
  static boolean[] leavesOf(Class<? extends Type> kind, Type type) {
    boolean[] marks = new boolean[type.width()];
    mark(kind, type, marks, 0);
    return marks;
  }

  private static void mark(Class<? extends Type> kind, Type type, boolean[] marks, int from) {
    if (type instanceof Type.Union union) {
      int next = from + union.offsetOf(0);
      for (Type.Variant variant : union.variants()) {
        for (Type.Component component : variant.components()) {
          mark(kind, component.type(), marks, next);
          next += component.type().width();
        }
      }
    } else {
      marks[from] = kind.isInstance(type);
    }
  }
}
