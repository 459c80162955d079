package org.vnstream.formats.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.vnstream.formats.columns.ColumnOptions;

/** Tables in which lines of another width lead each event. */
class LeadingLinesTest extends FileTest {
    private static final String ROW = "211 0.5 0.25\n";

    @BeforeEach
    void nameTheColumns() {
        options = options.with(
                ColumnOptions.parse(List.of(), List.of(), List.of("pid", "px", "py"), List.of(), List.of()));
    }

    private static String events(String lead, int... counts) {
        return IntStream.of(counts)
                .mapToObj(count -> lead.formatted(count) + ROW.repeat(count))
                .collect(Collectors.joining());
    }

    private static List<Integer> sizes(Outcome outcome) {
        return outcome.events().stream().map(event -> event.getPhi().size()).toList();
    }

    @ParameterizedTest
    @ValueSource(strings = {"%d\n", "99 %d\n", "\n%d 1 1 6.5\n1.5 2.5\n", "# next\nN %d b 6.5\n"})
    void theyStartEventsAndThoseWithoutRowsAreCounted(String lead) {
        for (String text : List.of(
                events(lead, 0, 6, 0, 0, 7, 8), events(lead, 6, 0, 0, 7, 8, 0).replace(ROW, "211,0.5,0.25\n"))) {
            Outcome outcome = attempt(text);
            assertThat(outcome.error()).isEmpty();
            assertThat(sizes(outcome)).containsExactly(6, 7, 8);
            assertThat(outcome.notes())
                    .contains("events that have a line of their own and no row, left out: 3")
                    .noneMatch(note -> note.contains("count"));
        }
    }

    @Test
    void aCutAfterTheFirstEventGivesOnlyWholeOnes() {
        String text = events("99 %d\n", 6, 7, 8);
        int second = text.indexOf("99 7");
        int third = text.indexOf("99 8");
        // A cut inside the last number of a row cannot be told.
        for (int length = second + 1; length < text.length() - 5; length++) {
            Outcome outcome = attempt(text.substring(0, length));
            if (length < third - 5 || length > third) {
                assertThat(sizes(outcome)).as("%d", length).isEqualTo(length > third ? List.of(6, 7) : List.of(6));
                assertThat(outcome.error()).as("%d", length).contains("input.dat, line", "cut off");
            }
        }
    }

    @Test
    void aRowThatLostACellStartsNoEvent() {
        String first = events("99 %d\n", 6);
        Outcome outcome = attempt(first + "99 7\n" + ROW.repeat(3) + "211 0.5\n" + ROW.repeat(3));
        assertThat(sizes(outcome)).containsExactly(6);
        assertThat(outcome.error()).contains("line 8", "3 rows");
        assertThat(attempt(ROW + "211 0.5\n" + ROW).error()).contains("line 2", "2 cells");
        assertThat(attempt("1 2\n".repeat(20)).error()).contains("line 1", "2 cells, but the header has 3");
    }

    @Test
    void onlyTheCountsOwnPlaceIsHeldAgainstTheRows() {
        assertThat(attempt(events("3 %d\n", 6, 7) + "3 50\n" + ROW.repeat(3)).error())
                .contains("line 16", "3 rows");
        Outcome ended = attempt(events("0 %d\n", 6, 7) + "0 50\n");
        assertThat(sizes(ended)).containsExactly(6, 7);
        assertThat(ended.error()).contains("line 16", "cut off");
        assertThat(sizes(attempt(events("6 1.5\n", 6, 7, 8)))).containsExactly(6, 7, 8);
        assertThat(attempt(events("0 %d\n1.5 2.5\n", 6, 7)).notes()).noneMatch(note -> note.contains("no row"));
    }

    @Test
    void oddLinesDoNotJoinEventsThatBlankLinesSetApart() {
        String apart = ROW.repeat(2) + "\n" + ROW.repeat(3);
        assertThat(sizes(attempt("# settings\n# end\n" + apart + "end\n" + apart)))
                .containsExactly(2, 3, 2, 3);
        Outcome damaged = attempt(("0.5 0.25\n" + apart).repeat(2));
        assertThat(damaged.events()).isEmpty();
        assertThat(damaged.error()).contains("line 1", "2 cells");
    }

    @Test
    void linesWithoutTheCountGetAWord() {
        Outcome outcome = attempt(events("%d 6.5\n1 2 3\n", 6, 7));
        assertThat(outcome.notes()).anyMatch(note -> note.endsWith("the count of their rows: 2"));
    }
}
