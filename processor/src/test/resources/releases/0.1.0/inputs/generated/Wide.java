package frozen;

import static dev.headcount.Model.assume;
import static dev.headcount.Model.choose;

import dev.headcount.EnumArray;
import dev.headcount.Group;
import dev.headcount.Process;
import dev.headcount.Protocol;
import dev.headcount.Reachable;
import dev.headcount.Transition;

/** 120 variables, the most for which State has components. */
@Protocol
public class Wide {
  enum Row {
    A,
    B,
    C,
    D,
    E,
    F,
    G
  }

  enum Column {
    A,
    B,
    C,
    D,
    E,
    F,
    G,
    H,
    I,
    J,
    K,
    L,
    M,
    N,
    O,
    P,
    Q
  }

  @Process
  static class Cell {
    @EnumArray Row row = choose(Row.class);
    @EnumArray Column column = choose(Column.class);
  }

  final Group<Cell> cells = Group.of(Cell::new);

  @Transition
  void leave(Cell cell) {
    assume(cell.row == Row.A && cell.column == Column.A);
    cell.row = Row.B;
  }

  @Reachable
  boolean cornered() {
    return cells.any(cell -> cell.row == Row.A && cell.column == Column.A);
  }
}
