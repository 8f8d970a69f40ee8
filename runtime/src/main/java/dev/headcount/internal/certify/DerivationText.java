package dev.headcount.internal.certify;

import static dev.headcount.internal.logic.Logic.TRUE;
import static java.util.stream.Collectors.joining;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.print.JavaText;
import dev.headcount.internal.temporal.Pin;
import dev.headcount.internal.temporal.Requirement;
import dev.headcount.internal.temporal.Tableau;
import java.util.ArrayList;
import java.util.List;

/** A {@link Derivation} in the user's names. */
final class DerivationText {
  private static final int LARGEST_SHOWN = 400;

  private final List<String> lines = new ArrayList<>();

  private DerivationText() {}

  static List<String> of(Product product, Derivation derivation) {
    DerivationText text = new DerivationText();
    String pins =
        product.runs().pins().stream()
            .map(pin -> pin.process().name() + " of " + pin.sort())
            .collect(joining(" and "));
    text.lines.add(
        "Take a fair run that violates it" + (pins.isEmpty() ? "." : ", for " + pins + "."));
    text.introduce(product, List.of(), "");
    text.add(product, derivation, "", "So there is no such run.");
    return text.lines;
  }

  private void introduce(Product product, List<Term> known, String indent) {
    Tableau tableau = product.runs().tableau();
    for (Term bit : tableau.bits()) {
      if (!known.contains(bit)) {
        lines.add(
            indent + "Let " + bit.name() + " say: " + java(product).describe(tableau.meaning(bit)));
      }
    }
    if (product.runs().inTheEnd() != TRUE && (known.isEmpty() || !known.equals(tableau.bits()))) {
      lines.add(indent + "In the end, always: " + show(product, product.runs().inTheEnd()));
    }
  }

  private void add(Product product, Derivation derivation, String indent, String conclusion) {
    if (derivation instanceof Derivation.Rank rank) {
      lines.add(
          indent + "This never rises, so in the end it is constant: " + show(product, rank.rank()));
      add(product, rank.rest(), indent, conclusion);
    } else if (derivation instanceof Derivation.Split split) {
      lines.add(indent + "If in the end always " + show(product, split.test()) + ":");
      add(product, split.ifTrue(), indent + "  ", conclusion);
      lines.add(indent + "Otherwise it is never so.");
      add(product, split.ifFalse(), indent, conclusion);
    } else if (derivation instanceof Derivation.Unmet unmet) {
      Requirement requirement = product.runs().requirements().get(unmet.requirement());
      if (requirement.request() == TRUE) {
        lines.add(indent + "No step meets " + requirement.text() + ", so that cannot be.");
      } else {
        lines.add(
            indent
                + "No step meets "
                + requirement.text()
                + ", so in the end it is never enabled.");
        add(product, unmet.rest(), indent, conclusion);
      }
    } else if (derivation instanceof Derivation.Each each) {
      Product deeper = product.pinning(each.sort());
      Pin pin = deeper.runs().lastPin();
      lines.add(indent + "Take any " + pin.process().name() + " of " + pin.sort() + ":");
      introduce(deeper, product.runs().tableau().bits(), indent + "  ");
      add(deeper, each.ofOne(), indent + "  ", "That leaves only what follows.");
      lines.add(indent + "So in the end always: " + show(product, pin.forEvery(each.test())));
      add(product, each.rest(), indent, conclusion);
    } else {
      lines.add(
          indent
              + (product.lemmas().isEmpty() ? "" : "The lemmas exclude the other states. ")
              + conclusion);
    }
  }

  private static JavaText java(Product product) {
    return JavaText.of(product.runs().spec().withFields(product.runs().fields(false)));
  }

  private static String show(Product product, Term term) {
    return term.size() > LARGEST_SHOWN
        ? "(a large term, which the certificate has)"
        : java(product).describe(term);
  }
}
