package dev.headcount.processor.extract.library;

import com.sun.source.util.TreePath;
import dev.headcount.internal.logic.Term;
import dev.headcount.processor.extract.symbolic.Value;
import java.util.List;
import javax.lang.model.element.TypeElement;

/** What a built-in method may ask of the model's own code. */
public interface UserCode {
  /** Applies a lambda or a method reference. */
  Value apply(Value function, List<Value> arguments, TreePath call);

  /** Stores an item in an array that is not null. */
  Value store(Value array, Term index, Value item, TreePath at);

  /** The string that some values make, once the {@code toString} of each has run. */
  Value text(List<Value> parts, TreePath call);

  /** Notes code that runs only to make an exception, and so is not read. */
  void noteMessage(TreePath code);

  /** An enum's constants, as an array. */
  Value constantsOf(TypeElement type);
}
