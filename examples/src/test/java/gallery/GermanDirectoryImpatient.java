package gallery;

import dev.headcount.Protocol;

/**
 * A bug: home grants as soon as the invalidations are sent, and does not wait for their
 * acknowledgements.
 */
@Protocol(violates = "coherence")
public class GermanDirectoryImpatient extends GermanDirectory {
  @Override
  boolean othersAreOut() {
    return clients.none(c -> c.toInvalidate);
  }
}
