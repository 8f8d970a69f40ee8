package frozen;

import dev.headcount.Protocol;
import dev.headcount.Safety;

/** It does not compile. */
@Protocol
public class Refused {
  @Safety
  boolean unwritten() {
    return missing;
  }
}
