package dev.headcount.internal.replay;

/** A set of well-mixed longs, by open addressing. */
final class Fingerprints {
  private long[] table = new long[16];
  private int size;

  boolean contains(long fingerprint) {
    return table[placeOf(fingerprint | Long.MIN_VALUE)] != 0;
  }

  /** It must be new. The sign bit marks a place as taken. */
  void add(long fingerprint) {
    table[placeOf(fingerprint | Long.MIN_VALUE)] = fingerprint | Long.MIN_VALUE;
    if (3L * ++size > 2L * table.length) {
      long[] old = table;
      table = new long[2 * old.length];
      for (long entry : old) {
        if (entry != 0) {
          table[placeOf(entry)] = entry;
        }
      }
    }
  }

  int size() {
    return size;
  }

  private int placeOf(long entry) {
    int place = (int) entry & (table.length - 1);
    while (table[place] != 0 && table[place] != entry) {
      place = (place + 1) & (table.length - 1);
    }
    return place;
  }
}
