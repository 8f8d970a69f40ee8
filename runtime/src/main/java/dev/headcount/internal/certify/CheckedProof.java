package dev.headcount.internal.certify;

import java.util.List;
import java.util.Map;

/** A proof that a fresh solver accepted. */
public sealed interface CheckedProof
    permits Certificate, RelationalCertificate, LivenessCertificate {
  /** Those that it proves or assumes. */
  List<String> properties();

  /** The SMT-LIB text that was checked. */
  String text();

  /** The checked texts of the lemmas that it alone has, by the names of their files. */
  default Map<String, String> lemmaTexts() {
    return Map.of();
  }

  /** The proof in the user's names, line by line. */
  List<String> description();
}
