package dev.headcount.processor.command;

/** The user's files or options are at fault. It ends the command with exit code 2. */
public final class BadInput extends RuntimeException {
  private static final long serialVersionUID = 1;

  public BadInput(String message) {
    super(message);
  }
}
