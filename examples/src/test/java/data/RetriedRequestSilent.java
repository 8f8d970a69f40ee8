package data;

import dev.headcount.Protocol;

/** The server ignores a repeated request, so one lost acknowledgement leaves a client waiting. */
@Protocol(violates = "answered")
public class RetriedRequestSilent extends RetriedRequest {
  @Override
  void onRepetition(Request request) {}
}
