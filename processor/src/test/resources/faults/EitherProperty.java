import static dev.headcount.Model.*;

import dev.headcount.*;

@Protocol
class EitherProperty {
  @Shared int x;

  @SuppressWarnings("unchecked")
  static <T> T as(Object o) {
    return (T) o;
  }

  @Transition
  void t() {
    x = 1;
  }

  @Safety
  boolean zero() {
    return as(x >= 0 ? (Object) (x == 0) : (Object) 0);
  }
}
