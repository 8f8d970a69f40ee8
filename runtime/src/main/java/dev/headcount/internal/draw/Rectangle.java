package dev.headcount.internal.draw;

/** A place in a picture, in pixels from its top left corner. */
record Rectangle(int left, int top, int width, int height) {
  /** One whose middle is at some x. */
  static Rectangle around(int x, int top, int width, int height) {
    return new Rectangle(x - width / 2, top, width, height);
  }

  int right() {
    return left + width;
  }

  int bottom() {
    return top + height;
  }

  int middle() {
    return left + width / 2;
  }
}
