package dev.headcount.internal.prove.instances;

import static dev.headcount.internal.logic.Arithmetic.number;

import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Location;
import dev.headcount.internal.relational.RelationalSpec;
import dev.headcount.internal.relational.Type;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What is there before the initializers run: the sizes and the parameters. All else is blank. */
final class Origin implements Structure {
  private final Map<Term, Term> constants = new HashMap<>();
  private final Map<String, Term> parameters = new LinkedHashMap<>();

  Origin(Encoding encoding) {
    RelationalSpec spec = encoding.universe.spec();
    spec.sorts()
        .forEach(sort -> constants.put(sort.size(), number(encoding.universe.size(sort.name()))));
    for (Location parameter : spec.fields(Location.Kind.PARAMETER)) {
      Term value = encoding.any(parameter.variable());
      constants.put(parameter.variable(), value);
      parameters.put(parameter.name(), value);
    }
  }

  Map<String, Term> parameters() {
    return parameters;
  }

  boolean isConstant(Term symbol) {
    return constants.containsKey(symbol);
  }

  @Override
  public Term value(Term symbol, List<Term> arguments) {
    return constants.getOrDefault(symbol, Type.blank(symbol));
  }

  @Override
  public List<Row> rows(Term relation) {
    return List.of();
  }
}
