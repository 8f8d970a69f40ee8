package gallery;

import dev.headcount.Protocol;

/** A bug: a modified line becomes shared, as in MESI, but nobody writes it back. */
@Protocol(violates = {"readsAreFresh", "sharesDirtyData"})
public class MoesiForgetsOwner extends Moesi {
  @Override
  Line afterSnoopedRead(Line line) {
    return line.isWritable() ? Line.SHARED : line;
  }
}
