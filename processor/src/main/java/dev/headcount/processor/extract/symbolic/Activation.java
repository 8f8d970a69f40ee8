package dev.headcount.processor.extract.symbolic;

import com.sun.source.tree.Tree;
import java.util.List;
import javax.lang.model.element.ExecutableElement;

/**
 * A method with the lambdas that it was given. To enter the same twice is recursion; a helper
 * nested through another lambda is not.
 */
public record Activation(ExecutableElement method, List<Tree> lambdas) {}
