package dev.headcount.processor.cli;

/** The user's files or options are at fault. It ends the command with exit code 2. */
final class BadInput extends RuntimeException {
  private static final long serialVersionUID = 1;

  BadInput(String message) {
    super(message);
  }
}
