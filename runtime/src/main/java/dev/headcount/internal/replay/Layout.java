package dev.headcount.internal.replay;

import dev.headcount.internal.relational.Location;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.Sort;
import dev.headcount.internal.relational.ValueText;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The states of one instance. A state is an array with one cell for each field: the shared ones,
 * then each process's, in the specification's order. Equal states are equal arrays, but a cell
 * means something only to the layout that it came from. One thread at a time.
 */
public final class Layout {
  /** The owner of a shared field. */
  public static final int PROTOCOL = -1;

  /**
   * An element of a set, a key with its value, or an array's item under its index.
   *
   * @param value none for an element
   */
  @SuppressWarnings("ArrayRecordComponent") // Entries are compared by their texts.
  public record Entry(long[] key, long[] value) {}

  private final RelationalSpec spec;
  private final Dimensions dimensions;
  private final List<Column> columns = new ArrayList<>();
  private final Column[] columnOfCell;
  private final int[] ownerOfCell;
  private final int[] firstCells;
  private final int[] sortOfProcess;
  private final int[] firstProcesses;
  private final int[] collections;
  private @Nullable ValueText text;
  private @Nullable GhostLayout ghosts;

  Layout(RelationalSpec spec, Dimensions dimensions) {
    this.spec = spec;
    this.dimensions = dimensions;
    spec.locations().forEach(field -> columns.add(new Column(field, columns.size())));
    int next = spec.fields().size();
    List<Column> cells = new ArrayList<>(columns.subList(0, next));
    cells.removeIf(column -> column.field.kind() == Location.Kind.PARAMETER);
    firstCells = new int[dimensions.processes() + 2];
    sortOfProcess = new int[dimensions.processes()];
    firstProcesses = new int[spec.sorts().size() + 1];
    int process = 0;
    for (int s = 0; s < spec.sorts().size(); s++) {
      Sort sort = spec.sorts().get(s);
      for (int i = 0; i < dimensions.sizes().getOrDefault(sort.name(), 0); i++) {
        sortOfProcess[process++] = s;
        firstCells[process] = cells.size();
        cells.addAll(columns.subList(next, next + sort.fields().size()));
      }
      firstProcesses[s + 1] = process;
      next += sort.fields().size();
    }
    firstCells[process + 1] = cells.size();
    columnOfCell = cells.toArray(Column[]::new);
    ownerOfCell = new int[cells.size()];
    for (int owner = PROTOCOL; owner < process; owner++) {
      Arrays.fill(ownerOfCell, firstCell(owner), firstCell(owner + 1), owner);
    }
    collections =
        IntStream.range(0, cells.size())
            .filter(cell -> cells.get(cell).shape != Column.Shape.VALUE)
            .toArray();
  }

  public RelationalSpec spec() {
    return spec;
  }

  public Dimensions dimensions() {
    return dimensions;
  }

  public int processes() {
    return sortOfProcess.length;
  }

  public Sort sortOf(int process) {
    return spec.sorts().get(sortOfProcess[process]);
  }

  /** The numbers of a group's members. */
  public IntStream members(String group) {
    int sort = spec.sorts().stream().map(Sort::name).toList().indexOf(group);
    return IntStream.range(firstProcess(sort), firstProcess(sort + 1));
  }

  int firstProcess(int sort) {
    return firstProcesses[sort];
  }

  public GhostLayout ghosts() {
    ghosts = ghosts == null ? new GhostLayout(this) : ghosts;
    return ghosts;
  }

  int width() {
    return columnOfCell.length;
  }

  int firstCell(int owner) {
    return firstCells[owner + 1];
  }

  Column column(int cell) {
    return columnOfCell[cell];
  }

  int owner(int cell) {
    return ownerOfCell[cell];
  }

  /** The cell of a shared field, or of a process's, by its name. */
  public int cell(int owner, String field) {
    for (int cell = firstCell(owner); cell < firstCell(owner + 1); cell++) {
      if (columnOfCell[cell].field.name().equals(field)) {
        return cell;
      }
    }
    throw new IllegalArgumentException("There is no field " + field);
  }

  /** The leaves of a cell that holds a value. They must not be changed. */
  public long[] leaves(int[] state, int cell) {
    return columnOfCell[cell].first.leaves(state[cell]);
  }

  /** What a set, a map or an array holds, in the order of the keys' leaves. */
  public List<Entry> entries(int[] state, int cell) {
    Column column = columnOfCell[cell];
    long[] codes = column.contents.row(state[cell]);
    List<Entry> entries = new ArrayList<>();
    for (int i = 0; i < codes.length; i += column.stride()) {
      long[] first = column.first.leaves(codes[i]);
      entries.add(
          switch (column.shape) {
            case MAP -> new Entry(first, column.second.leaves(codes[i + 1]));
            case ARRAY -> new Entry(new long[] {i}, first);
            case SET, VALUE -> new Entry(first, new long[0]);
          });
    }
    entries.sort((left, right) -> Arrays.compare(left.key(), right.key()));
    return entries;
  }

  public ValueText text() {
    text = text == null ? new ValueText(spec, dimensions.sizes()) : text;
    return text;
  }

  /** The text of each of a collection's entries, under that of its key. An element has none. */
  public Map<String, String> entryTexts(int[] state, int cell) {
    Column column = columnOfCell[cell];
    Map<String, String> texts = new LinkedHashMap<>();
    for (Entry entry : entries(state, cell)) {
      texts.put(
          column.shape == Column.Shape.ARRAY
              ? String.valueOf(entry.key()[0])
              : text().of(column.first.type, entry.key()),
          column.shape == Column.Shape.SET ? "" : text().of(column.second.type, entry.value()));
    }
    return texts;
  }

  /** A cell in the user's words. Sets and maps stand in braces. */
  public String text(int[] state, int cell) {
    Column column = columnOfCell[cell];
    return switch (column.shape) {
      case VALUE -> text().of(column.first.type, leaves(state, cell));
      case SET -> "{" + String.join(", ", entryTexts(state, cell).keySet()) + "}";
      case MAP -> entryTexts(state, cell).toString();
      case ARRAY -> entryTexts(state, cell).values().toString();
    };
  }

  /** A state in the user's words. */
  public Run.State describe(int[] state) {
    return new Run.State(
        describe(state, PROTOCOL),
        IntStream.range(0, processes()).mapToObj(process -> describe(state, process)).toList());
  }

  private Map<String, String> describe(int[] state, int owner) {
    Map<String, String> texts = new LinkedHashMap<>();
    for (int cell = firstCell(owner); cell < firstCell(owner + 1); cell++) {
      texts.put(columnOfCell[cell].field.name(), text(state, cell));
    }
    return texts;
  }

  /** How much the collections of a state hold. */
  int entryCount(int[] state) {
    int count = 0;
    for (int cell : collections) {
      count += columnOfCell[cell].contents.row(state[cell]).length;
    }
    return count;
  }

  /** The greatest magnitude among the numbers of a state. */
  public long largestNumber(int[] state) {
    long largest = 0;
    for (int cell = 0; cell < state.length; cell++) {
      Column column = columnOfCell[cell];
      if (column.shape == Column.Shape.VALUE) {
        largest = Math.max(largest, column.first.largestNumber(state[cell]));
      } else {
        long[] codes = column.contents.row(state[cell]);
        for (int i = 0; i < codes.length; i++) {
          // Only in a map do the two differ.
          Column.Codes kind = i % 2 == 0 ? column.first : column.second;
          largest = Math.max(largest, kind.largestNumber(codes[i]));
        }
      }
    }
    return largest;
  }

  /** About how much memory the numbered values take. */
  public long bytes() {
    return columns.stream().mapToLong(Column::bytes).sum();
  }
}
