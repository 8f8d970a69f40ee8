package dev.headcount.internal.certify;

import java.util.List;

/** A proof that a fresh solver accepted, on a counter system or on the relational specification. */
public sealed interface CheckedProof permits Certificate, RelationalCertificate {
  /** Those that it proves or assumes. */
  List<String> properties();

  /** The SMT-LIB text that was checked. */
  String text();

  /** The proof in the user's names, line by line. */
  List<String> description();
}
