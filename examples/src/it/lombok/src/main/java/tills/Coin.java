package tills;

/** The model sees this as a class file. */
public enum Coin {
  SMALL,
  LARGE;

  public static final int MOST = 3;
}
