package dev.headcount.processor.extract.symbolic;

import static dev.headcount.internal.logic.Arithmetic.ZERO;
import static dev.headcount.internal.logic.Logic.TRUE;
import static dev.headcount.internal.logic.Logic.and;
import static dev.headcount.internal.logic.Logic.not;

import com.sun.source.tree.BinaryTree;
import com.sun.source.tree.LiteralTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.ParenthesizedTree;
import com.sun.source.tree.ReturnTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.UnaryTree;
import com.sun.source.util.TreePath;
import dev.headcount.internal.logic.Term;
import dev.headcount.internal.relational.Clause;
import dev.headcount.processor.extract.source.Program;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.VariableElement;

/** Keeps of a trace what explains a condition. */
final class Clauses {
  /** Each is stored in the generated class. Past so many, conditions are not taken apart. */
  private static final int MOST_CLAUSES = 400;

  private final Program program;
  private int count;

  Clauses(Program program) {
    this.program = program;
  }

  /** The conditions, iterations and returns of a method or a lambda, in order. */
  List<Clause> ofBody(List<Evaluations.Node> nodes) {
    return ofBody(nodes, returnsIn(nodes).distinct().count() > 1);
  }

  private static Stream<Tree> returnsIn(List<Evaluations.Node> nodes) {
    return nodes.stream()
        .filter(node -> node.kind != Evaluations.Kind.EXPRESSION)
        .flatMap(
            node ->
                node.path.getLeaf() instanceof ReturnTree exit
                    ? Stream.of(exit)
                    : returnsIn(node.children));
  }

  private List<Clause> ofBody(List<Evaluations.Node> nodes, boolean hasManyReturns) {
    List<Clause> clauses = new ArrayList<>();
    for (Evaluations.Node node : nodes) {
      Tree tree = node.path.getLeaf();
      if (node.kind == Evaluations.Kind.ITERATION) {
        List<Clause> body = ofBody(node.children, hasManyReturns);
        if (returnsIn(node.children).findAny().isPresent()) {
          clauses.add(iteration(node, body));
        }
      } else if (tree instanceof ReturnTree) {
        clauses.add(
            clause(
                Clause.Kind.RETURN,
                hasManyReturns ? Program.fileName(node.path) + ":" + program.line(node.path) : "",
                node,
                conditions(node.children)));
      } else if (node.kind == Evaluations.Kind.STATEMENT) {
        clauses.addAll(ofBody(node.children, hasManyReturns));
      } else {
        clauses.addAll(conditions(List.of(node)));
      }
    }
    return clauses;
  }

  private Clause iteration(Evaluations.Node node, List<Clause> body) {
    return clause(
        Clause.Kind.ITERATION,
        node.name.isEmpty() ? "number " : "with " + node.name + " = ",
        node,
        body);
  }

  /**
   * The innermost {@code assert}, {@code if} or expression that is being evaluated, in the
   * iterations around it.
   */
  Clause ofFailure(List<Evaluations.Node> open) {
    List<Clause> parts = List.of();
    boolean isInnermost = true;
    for (int i = open.size() - 1; i >= 0; i--) {
      Evaluations.Node node = open.get(i);
      if (node.kind == Evaluations.Kind.ITERATION) {
        parts = List.of(iteration(node, parts));
      } else if (isInnermost) {
        parts =
            node.kind == Evaluations.Kind.EXPRESSION
                ? List.of(clause(Clause.Kind.TEST, program.text(node.path), node, operands(node)))
                : conditions(node.children.stream().limit(1).toList());
      }
      isInnermost = false;
    }
    return new Clause(Clause.Kind.COMPOUND, "", TRUE, List.of(), List.of(), parts);
  }

  private List<Clause> conditions(List<Evaluations.Node> nodes) {
    return nodes.stream()
        .filter(
            node ->
                node.kind == Evaluations.Kind.EXPRESSION
                    && !(node.path.getLeaf() instanceof LiteralTree)
                    && node.value instanceof Value.Scalar scalar
                    && scalar.term().isBoolean())
        .map(this::condition)
        .toList();
  }

  private Clause condition(Evaluations.Node node) {
    String text = program.text(node.path);
    if (count > MOST_CLAUSES) {
      return clause(Clause.Kind.TEST, text, node, List.of());
    }
    Clause.Kind kind =
        switch (node.path.getLeaf().getKind()) {
          case CONDITIONAL_AND -> Clause.Kind.AND;
          case CONDITIONAL_OR -> Clause.Kind.OR;
          case PARENTHESIZED, LOGICAL_COMPLEMENT, CONDITIONAL_EXPRESSION -> Clause.Kind.COMPOUND;
          default -> Clause.Kind.TEST;
        };
    if (kind != Clause.Kind.TEST) {
      return clause(kind, "", node, conditions(node.children));
    }
    List<Evaluations.Node> elements =
        node.children.stream()
            .filter(child -> child.kind == Evaluations.Kind.ELEMENT && child.path == node.path)
            .toList();
    if (!elements.isEmpty()) {
      return clause(
          Clause.Kind.QUERY,
          text,
          node,
          elements.stream()
              .map(
                  element ->
                      clause(Clause.Kind.ELEMENT, element.name, element, ofBody(element.children)))
              .toList());
    }
    List<Evaluations.Node> body =
        node.children.stream()
            .filter(child -> child.kind != Evaluations.Kind.ELEMENT && !isWithin(child, node))
            .toList();
    return body.isEmpty()
        ? clause(Clause.Kind.TEST, text, node, operands(node))
        : clause(Clause.Kind.CALL, text, node, ofBody(body));
  }

  /** Whether a node is a part of another in the source, and not of a method that it calls. */
  private static boolean isWithin(Evaluations.Node part, Evaluations.Node whole) {
    TreePath parent = part.path.getParentPath();
    return parent.getLeaf() == whole.path.getLeaf()
        || (parent.getLeaf() instanceof MemberSelectTree
            && parent.getParentPath().getLeaf() == whole.path.getLeaf());
  }

  /** The variables and calls in an expression whose values can be shown. */
  private List<Clause> operands(Evaluations.Node whole) {
    Map<String, Clause> operands = new LinkedHashMap<>();
    for (Evaluations.Node node : whole.children) {
      Tree tree = node.path.getLeaf();
      if (node.kind != Evaluations.Kind.EXPRESSION
          || !isWithin(node, whole)
          || tree instanceof LiteralTree) {
        continue;
      }
      if (tree instanceof BinaryTree
          || tree instanceof ParenthesizedTree
          || tree instanceof UnaryTree) {
        operands(node).forEach(operand -> operands.putIfAbsent(operand.text(), operand));
      } else if (!pieces(node.value, TRUE).isEmpty()
          && !(program.trees.getElement(node.path) instanceof VariableElement named
              && named.getKind() == ElementKind.ENUM_CONSTANT)) {
        operands.putIfAbsent(
            program.text(node.path),
            clause(Clause.Kind.TEST, program.text(node.path), node, List.of()));
      }
    }
    return List.copyOf(operands.values());
  }

  private Clause clause(Clause.Kind kind, String text, Evaluations.Node node, List<Clause> parts) {
    count++;
    return new Clause(
        kind, text, and(node.conditions), node.domains, pieces(node.value, TRUE), parts);
  }

  static List<Clause.Piece> pieces(Value value, Term when) {
    List<Clause.Piece> pieces = new ArrayList<>();
    Consumer<String> write = text -> pieces.add(new Clause.Piece(when, List.of(text), ZERO));
    if (value instanceof Value.Either either) {
      pieces.addAll(pieces(either.then(), and(when, either.condition())));
      pieces.addAll(pieces(either.otherwise(), and(when, not(either.condition()))));
    } else if (value instanceof Value.Scalar scalar) {
      pieces.add(
          new Clause.Piece(
              when,
              scalar.term().isBoolean() ? List.of("false", "true") : List.of(),
              scalar.term()));
    } else if (value instanceof Value.EnumValue constant) {
      pieces.add(
          new Clause.Piece(
              when,
              Program.constants(constant.type()).stream().map(Program::name).toList(),
              constant.ordinal()));
    } else if (value instanceof Value.Member member) {
      pieces.add(new Clause.Piece(when, List.of(), member.process()));
    } else if (value instanceof Value.RecordValue record) {
      write.accept(Program.name(record.type()) + "[");
      for (int i = 0; i < record.components().size(); i++) {
        write.accept(
            (i == 0 ? "" : ", ") + Program.name(Program.components(record.type()).get(i)) + "=");
        pieces.addAll(pieces(record.components().get(i), when));
      }
      write.accept("]");
    } else if (value instanceof Value.Maybe maybe) {
      Term isPresent = and(when, maybe.isPresent());
      pieces.add(new Clause.Piece(when, List.of("Optional.empty", "Optional["), maybe.isPresent()));
      Optional.ofNullable(maybe.content())
          .ifPresent(content -> pieces.addAll(pieces(content, isPresent)));
      pieces.add(new Clause.Piece(isPresent, List.of("]"), ZERO));
    } else if (value == Value.Plain.NULL) {
      write.accept("null");
    }
    return pieces;
  }
}
