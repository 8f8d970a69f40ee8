/** It opens nothing. */
@SuppressWarnings("requires-automatic")
module library {
  requires dev.headcount;
  requires dev.headcount.runtime;
}
