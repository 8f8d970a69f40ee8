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
 * A readers-writers lock from two binary semaphores: the first reader takes the room for all
 * readers, and the last gives it back.
 */
@Protocol
public class ReadersWriters {
  enum Reading {
    IDLE,
    ARRIVING,
    COUNTED,
    READING,
    LEAVING
  }

  @Process
  static class Reader {
    @EnumArray Reading state = Reading.IDLE;
  }

  @Process
  static class Writer {
    @EnumArray boolean writing;
  }

  final Group<Reader> readers = Group.of(Reader::new);
  final Group<Writer> writers = Group.of(Writer::new);
  @Shared int readerCount;
  @Shared boolean countLocked;
  @Shared boolean roomTaken;

  void lockCount() {
    assume(!countLocked);
    countLocked = true;
  }

  @Transition
  void arrive(Reader reader) {
    assume(reader.state == Reading.IDLE);
    lockCount();
    reader.state = Reading.ARRIVING;
  }

  @Transition
  void countIn(Reader reader) {
    assume(reader.state == Reading.ARRIVING);
    readerCount++;
    reader.state = Reading.COUNTED;
  }

  @Transition
  void startReading(Reader reader) {
    assume(reader.state == Reading.COUNTED);
    if (readerCount == 1) {
      assume(!roomTaken);
      roomTaken = true;
    }
    countLocked = false;
    reader.state = Reading.READING;
  }

  @Transition
  void stopReading(Reader reader) {
    assume(reader.state == Reading.READING);
    lockCount();
    reader.state = Reading.LEAVING;
  }

  @Transition
  void leave(Reader reader) {
    assume(reader.state == Reading.LEAVING);
    assert readerCount > 0 : "more readers left than came";
    if (--readerCount == 0) {
      roomTaken = false;
    }
    countLocked = false;
    reader.state = Reading.IDLE;
  }

  @Transition
  void startWriting(Writer writer) {
    assume(!writer.writing && !roomTaken);
    roomTaken = true;
    writer.writing = true;
  }

  @Transition
  void stopWriting(Writer writer) {
    assume(writer.writing);
    roomTaken = false;
    writer.writing = false;
  }

  @Safety
  boolean writerIsAlone() {
    int writing = writers.count(w -> w.writing);
    return writing == 0 || (writing == 1 && readers.none(r -> r.state == Reading.READING));
  }

  @Reachable
  boolean readersShare() {
    return readers.count(r -> r.state == Reading.READING) > 1;
  }
}
