package gallery;

import dev.headcount.Protocol;

/** A bug: with the count unguarded, two readers can both see that they are not the first. */
@Protocol(violates = {"writerIsAlone", "readersGetIn", "writersGetIn"})
public class ReadersWritersUnlocked extends ReadersWritersLive {
  @Override
  void lockCount() {}
}
