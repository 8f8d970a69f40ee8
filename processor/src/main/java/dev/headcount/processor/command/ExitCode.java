package dev.headcount.processor.command;

/** The exit codes, which are public API. */
public final class ExitCode {
  public static final int AS_DECLARED = 0;
  public static final int DIFFERS = 1;
  public static final int BAD_INPUT = 2;
  public static final int UNKNOWN = 3;

  private ExitCode() {}
}
