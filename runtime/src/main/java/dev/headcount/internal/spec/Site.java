package dev.headcount.internal.spec;

/**
 * A place in the user's source.
 *
 * @param owner the binary name of the class that declares the member
 */
public record Site(String owner, String member, String file, int line) {
  @Override
  public String toString() {
    return file + ":" + line;
  }
}
