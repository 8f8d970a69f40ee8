package dev.headcount.processor.extract.source;

import dev.headcount.processor.diagnostic.Tag;

/**
 * An error on the construct being read. The reader reports it and goes on, so that all errors come
 * in one compilation.
 */
public final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1;

  public final Tag tag;

  /** The construct depends on one that was refused already, so there is nothing new to say. */
  public static Refusal followUp() {
    return new Refusal(Tag.INTERNAL, "");
  }

  public boolean isFollowUp() {
    return tag == Tag.INTERNAL;
  }

  public Refusal(Tag tag, String message) {
    super(message, null, false, false);
    this.tag = tag;
  }

  /** The source has a plain Java error, which is javac's to report. */
  public static final class BrokenJava extends RuntimeException {
    private static final long serialVersionUID = 1;

    public BrokenJava() {
      super(null, null, false, false);
    }
  }

  /** The model was refused in a way that makes reading on pointless. */
  public static final class Abandoned extends RuntimeException {
    private static final long serialVersionUID = 1;

    public Abandoned() {
      super(null, null, false, false);
    }
  }
}
