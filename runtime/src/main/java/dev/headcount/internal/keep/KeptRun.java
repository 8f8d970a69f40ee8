package dev.headcount.internal.keep;

import dev.headcount.internal.replay.Run;
import dev.headcount.internal.replay.SavedRuns;
import java.time.Duration;

/**
 * The file that says what the search behind a saved run showed. None of that can be checked, so it
 * is sealed.
 *
 * @param limitMillis the time that the search had
 */
public record KeptRun(int format, boolean isSmallest, long limitMillis, String seal) {
  public static final String FILE = "search.json";

  public static KeptRun of(Seals seals, Run run, boolean isSmallest, Duration limit) {
    return new KeptRun(
        KeptFiles.FORMAT, isSmallest, limit.toMillis(), seal(seals, run, isSmallest));
  }

  private static String seal(Seals seals, Run run, boolean isSmallest) {
    return seals.of(isSmallest + SavedRuns.write(run));
  }

  /**
   * Whether this is of that run and an unchanged model, and a search with that limit would do no
   * better.
   */
  public boolean vouchesFor(Seals seals, Run run, Duration limit) {
    return (isSmallest || limit.toMillis() <= limitMillis)
        && seal(seals, run, isSmallest).equals(seal);
  }
}
