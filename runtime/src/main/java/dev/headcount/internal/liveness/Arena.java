package dev.headcount.internal.liveness;

import dev.headcount.internal.certify.Product;
import dev.headcount.internal.certify.Tail;
import dev.headcount.internal.logic.Term;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * What the search needs of one {@link Product}. Its terms are on the model's state, the pins and
 * the bits.
 */
interface Arena extends AutoCloseable {
  /** How finely states are told apart. */
  enum Detail {
    /** By the bits, the finite shared fields and the pinned processes. */
    CONTROL,
    /** Also by the comparisons in guards. */
    GUARDS,
    /** Also by which local states are occupied. */
    OCCUPANCY
  }

  /** How hard invariants are sought. */
  enum Effort {
    /** Simple facts and linear equations. */
    SIMPLE,
    /** The model's own states, and apart from those the states of the pins and the bits. */
    APART,
    /** All of these together, which multiplies their number. */
    TOGETHER
  }

  Product product();

  /** The arena of the product with one more pin. It is closed with this one. */
  Arena pinning(String sort);

  Probe probe();

  /** A rank that is known to hold whatever else is, if there is one. */
  Optional<Term> drift();

  /**
   * Measures of the work that is left, which are so often ranks that they are tried by themselves.
   */
  List<Term> backlog();

  /** Whether a rank of one member is far easier to find and check than its sum over all. */
  boolean prefersOneMember();

  /** Natural numbers to make ranks of, or none if they would be the same as with less detail. */
  List<Term> measures(Tail tail, Detail detail);

  /** Whether a rank that the probe accepts is one for all sizes. */
  boolean confirms(Tail tail, Term rank);

  /** Terms with few values. */
  List<Term> keys(Detail detail);

  /** Those that say how the last pinned process is. */
  List<Term> keysOfLastPin();

  /**
   * Proves more of every state, with no aim, the first time that it is asked for such an effort;
   * else false.
   */
  boolean strengthen(Effort effort);

  /** Whether it could prove, in at most so long, that some states are never reached. */
  boolean exclude(Term states, Duration longest);

  @Override
  void close();
}
