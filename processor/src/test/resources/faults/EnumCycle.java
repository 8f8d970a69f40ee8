import static dev.headcount.Model.*;

import dev.headcount.*;

@Protocol
class EnumCycle {
  enum Request {
    PING;
    final Reply answer;

    Request() {
      answer = Reply.PONG;
    }
  }

  enum Reply {
    PONG;
    final Request cause;

    Reply() {
      cause = Request.PING;
    }
  }

  @Shared Request r = Request.PING;

  @Transition
  void t() {}

  @Safety
  boolean paired() {
    return r.answer.cause == r;
  }
}
