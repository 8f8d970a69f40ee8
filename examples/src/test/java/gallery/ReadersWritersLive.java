package gallery;

import static dev.headcount.Model.always;
import static dev.headcount.Model.eventually;
import static dev.headcount.Model.leadsTo;

import dev.headcount.Fair;
import dev.headcount.Liveness;
import dev.headcount.Protocol;

/** The semaphores are strongly fair, yet readers that overlap can keep a writer out for ever. */
@Protocol(violates = "writersGetIn")
public class ReadersWritersLive extends ReadersWriters {
  @Fair
  @Override
  void countIn(Reader reader) {
    super.countIn(reader);
  }

  @Fair(strong = true)
  @Override
  void startReading(Reader reader) {
    super.startReading(reader);
  }

  @Fair(strong = true)
  @Override
  void stopReading(Reader reader) {
    super.stopReading(reader);
  }

  @Fair
  @Override
  void leave(Reader reader) {
    super.leave(reader);
  }

  @Fair(strong = true)
  @Override
  void startWriting(Writer writer) {
    super.startWriting(writer);
  }

  @Fair
  @Override
  void stopWriting(Writer writer) {
    super.stopWriting(writer);
  }

  @Liveness
  boolean readersGetIn() {
    return leadsTo(
        () -> readers.any(r -> r.state == Reading.ARRIVING),
        () -> readers.any(r -> r.state == Reading.READING));
  }

  @Liveness
  boolean writersGetIn() {
    return writers.all(w -> always(() -> eventually(() -> w.writing)));
  }
}
