package dev.headcount.internal.lasso;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A renumbering of the processes of one instance. */
final class Permutation {
  private final char[] images;

  private Permutation(char[] images) {
    this.images = images;
  }

  static Permutation of(int[] images) {
    char[] narrow = new char[images.length];
    for (int p = 0; p < narrow.length; p++) {
      narrow[p] = (char) images[p];
    }
    return new Permutation(narrow);
  }

  static Permutation identity(int processes) {
    int[] images = new int[processes];
    Arrays.setAll(images, p -> p);
    return of(images);
  }

  int apply(int process) {
    return images[process];
  }

  /** This one first. */
  Permutation then(Permutation next) {
    char[] both = new char[images.length];
    for (int p = 0; p < both.length; p++) {
      both[p] = next.images[images[p]];
    }
    return new Permutation(both);
  }

  Permutation inverse() {
    char[] sources = new char[images.length];
    for (int p = 0; p < sources.length; p++) {
      sources[images[p]] = (char) p;
    }
    return new Permutation(sources);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Permutation that && Arrays.equals(images, that.images);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(images);
  }
}
