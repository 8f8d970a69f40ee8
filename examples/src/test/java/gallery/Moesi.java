package gallery;

import static dev.headcount.Model.assume;

import dev.headcount.EnumArray;
import dev.headcount.Group;
import dev.headcount.Process;
import dev.headcount.Protocol;
import dev.headcount.Reachable;
import dev.headcount.Safety;
import dev.headcount.Shared;
import dev.headcount.Transition;

/**
 * MOESI cache coherence for one line on a snooping bus. It also follows who has the value that was
 * written last.
 */
@Protocol
public class Moesi {
  enum Line {
    MODIFIED,
    OWNED,
    EXCLUSIVE,
    SHARED,
    INVALID;

    boolean isDirty() {
      return this == MODIFIED || this == OWNED;
    }

    boolean isWritable() {
      return this == MODIFIED || this == EXCLUSIVE;
    }
  }

  @Process
  static class Cache {
    @EnumArray Line line = Line.INVALID;
    @EnumArray boolean fresh;
  }

  final Group<Cache> caches = Group.of(Cache::new);
  @Shared boolean memoryIsFresh = true;

  Line afterSnoopedRead(Line line) {
    return switch (line) {
      case MODIFIED -> Line.OWNED;
      case EXCLUSIVE -> Line.SHARED;
      default -> line;
    };
  }

  @Transition
  void readFromOwner(Cache reader, Cache owner) {
    assume(owner.line.isDirty());
    fill(reader, owner.fresh);
  }

  @Transition
  void readFromMemory(Cache reader) {
    assume(caches.none(c -> c.line.isDirty()));
    fill(reader, memoryIsFresh);
  }

  void fill(Cache reader, boolean fresh) {
    assume(reader.line == Line.INVALID);
    boolean alone = caches.all(c -> c.line == Line.INVALID);
    caches.forEach(c -> c.line = afterSnoopedRead(c.line));
    reader.line = alone ? Line.EXCLUSIVE : Line.SHARED;
    reader.fresh = fresh;
  }

  @Transition
  void write(Cache writer) {
    boolean isSilent = writer.line.isWritable();
    caches.forEach(
        c -> {
          c.fresh = false;
          if (!isSilent) {
            c.line = Line.INVALID;
          }
        });
    writer.line = Line.MODIFIED;
    writer.fresh = true;
    memoryIsFresh = false;
  }

  @Transition
  void evict(Cache cache) {
    if (cache.line.isDirty()) {
      memoryIsFresh = cache.fresh;
    }
    cache.line = Line.INVALID;
    cache.fresh = false;
  }

  @Safety
  boolean writerIsAlone() {
    return caches.all(
        c -> !c.line.isWritable() || caches.all(other -> other == c || other.line == Line.INVALID));
  }

  @Safety
  boolean readsAreFresh() {
    return caches.all(c -> c.line == Line.INVALID || c.fresh);
  }

  @Reachable
  boolean sharesDirtyData() {
    return caches.any(c -> c.line == Line.OWNED) && caches.count(c -> c.line == Line.SHARED) > 1;
  }
}
