package dev.headcount.internal.diagram;

import static java.util.Objects.requireNonNull;

import dev.headcount.internal.draw.Colour;
import dev.headcount.internal.draw.Line;
import dev.headcount.internal.relational.Sort;
import dev.headcount.internal.relational.Type;
import dev.headcount.internal.statechart.Statechart;
import dev.headcount.internal.statechart.Statecharts;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The colour of each state of a model. It depends on no run, so it is the same in every picture.
 * Fields of one enum share their colours.
 */
public final class StateColours {
  private final List<Statechart> charts;
  private final IdentityHashMap<Statechart, List<Colour>> colours = new IdentityHashMap<>();

  public StateColours(Statecharts statecharts) {
    this.charts =
        Stream.concat(statecharts.charts().stream(), statecharts.omitted().stream()).toList();
    int next = 0;
    Map<List<Object>, Colour> ofConstants = new HashMap<>();
    for (Statechart chart : charts) {
      List<Colour> own = new ArrayList<>();
      if (isFlag(chart)) {
        chart.states().forEach(state -> own.add(state.get(0) == 0 ? Colour.NEUTRAL : Colour.SET));
      } else {
        List<Type> types = chart.facets().stream().map(facet -> facet.field().type()).toList();
        // A chart's own states must be easy to tell apart, so colours may start again.
        next = next + chart.states().size() > Colour.DISTINCT ? 0 : next;
        for (List<Integer> state : chart.states()) {
          Colour colour = ofConstants.get(List.of(types, state));
          while (colour == null || own.contains(colour)) {
            colour = Colour.number(next++);
          }
          ofConstants.putIfAbsent(List.of(types, state), colour);
          own.add(colour);
        }
      }
      colours.put(chart, own);
    }
  }

  /**
   * Whether a chart is of a boolean or of a reference. They share two colours, which leaves more
   * for the others.
   */
  static boolean isFlag(Statechart chart) {
    Type type = chart.facets().get(0).field().type();
    return chart.facets().size() == 1
        && (type instanceof Type.Bool || type instanceof Type.Reference);
  }

  /** Those of a group's members, or with null, of the protocol. */
  List<Statechart> charts(@Nullable Sort sort) {
    return charts.stream().filter(chart -> Objects.equals(chart.sort(), sort)).toList();
  }

  Colour of(Statechart chart, int state) {
    return state < 0 ? Colour.NEUTRAL : requireNonNull(colours.get(chart)).get(state);
  }

  /** A state's name with its colour. */
  Line entry(Statechart chart, int state) {
    return Line.plain(String.join(", ", chart.assignments(state))).with(of(chart, state));
  }
}
