package dev.headcount.internal.draw;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.headcount.internal.draw.Sequence.Box;
import dev.headcount.internal.draw.Sequence.Point;
import dev.headcount.internal.draw.Sequence.Row;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SequenceTest {
  private static Sequence random(int seed) {
    Random random = new Random(seed);
    int lanes = 1 + random.nextInt(8);
    int last = 2 + random.nextInt(8);
    List<Colour> colours = IntStream.range(0, lanes).mapToObj(Colour::number).toList();
    List<Row> rows = new ArrayList<>();
    List<Sequence.Message> messages = new ArrayList<>();
    for (int row = 0; row <= last; row++) {
      int taker = random.nextInt(lanes);
      List<Box> boxes = new ArrayList<>();
      for (int lane = 0; lane < lanes; lane++) {
        if (row == 0 || row == last || lane == taker || random.nextInt(4) == 0) {
          boxes.add(
              new Box(
                  lane,
                  List.of(Line.bold(words(random)), Line.plain(words(random))),
                  colours.get(lane),
                  lane == taker && row % last != 0));
        }
      }
      rows.add(new Row(String.valueOf(row), boxes, colours));
      if (row + 1 < last) {
        Point to = new Point(row + 1 + random.nextInt(last - row - 1), random.nextInt(lanes));
        messages.add(
            new Sequence.Message(
                new Point(row, taker), List.of(new Sequence.Receipt(words(random), to))));
      }
    }
    return new Sequence(
        words(random),
        lanes,
        rows,
        messages,
        random.nextInt(last),
        List.of(Line.bold(words(random))),
        List.of(Line.faint(words(random))));
  }

  private static String words(Random random) {
    return random.ints(1 + random.nextInt(5), 1, 40).mapToObj("m"::repeat).collect(joining(", "));
  }

  @Test
  void anySequenceIsLegibleOnAPageOf1280Pixels() {
    for (int seed = 0; seed < 30; seed++) {
      Picture picture = random(seed).picture();
      new Drawn(picture).assertLegible();
      assertWithMessage("seed %s", seed).that(picture.width()).isAtMost(1230);
    }
  }

  @Test
  void aFileBringsItsBackgroundForBothThemes() {
    Picture picture = random(1).picture();
    assertThat(picture.file())
        .containsMatch(
            "prefers-color-scheme:dark.*\\[fill='#ffffff']\\{fill:#0d1117}.*</style><rect x=\"0\""
                + " y=\"0\" width=\""
                + picture.width()
                + "\"[^>]*#ffffff");
  }

  @Test
  void wrappingLosesNoCharacter() {
    String text =
        "Vote[from=server 1, 投票者=𝒳𝒳𝒳𝒳𝒳𝒳𝒳𝒳𝒳𝒳𝒳𝒳𝒳𝒳𝒳,"
            + " aVeryLongNameWithNoPlaceToBreakIt]";
    List<Line> lines = Line.wrapped(List.of(Line.plain(text)), 120);
    assertThat(Line.width(lines)).isAtMost(120);
    assertThat(
            lines.stream()
                .map(line -> new String(line.text().getBytes(UTF_8), UTF_8))
                .collect(joining())
                .replace(" ", ""))
        .isEqualTo(text.replace(" ", ""));
  }
}
