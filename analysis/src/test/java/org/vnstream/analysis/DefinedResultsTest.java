package org.vnstream.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.vnstream.avro.Event;
import org.vnstream.avro.Range;
import org.vnstream.avro.RegionSpec;
import org.vnstream.avro.Result;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.Summary;
import org.vnstream.schemas.Defaults;
import org.vnstream.schemas.FixedFields;
import org.vnstream.schemas.VnstreamException;

/** Results that a run defines: their values against the built-in ones and against loops over events, and bad input. */
class DefinedResultsTest {
    private static final List<String> CUMULANTS =
            List.of("two=all{2,-2}", "four=all{2,2,-2,-2}", "six=all{2,2,2,-2,-2,-2}", "noise=all{3,3,-3,-3}");

    private static RunSettings.Builder settings(List<String> correlators, String... results) {
        return RunSettings.newBuilder(Defaults.settings())
                .setRegions(List.of(
                        new RegionSpec("A", new Range(-9.0, 0.0), null, null, null, null),
                        new RegionSpec("nowhere", new Range(8.0, 9.0), null, null, null, null)))
                .setPtBins(List.of(0.0, 1.0, 50.0, 60.0))
                .setEtaBins(List.of(-2.0, 0.0, 2.0))
                .setCorrelators(correlators)
                .setResults(results.length == 0 ? null : List.of(results));
    }

    private static Summary summary(RunSettings.Builder settings) {
        FlowAnalysis analysis = new FlowAnalysis(settings.build());
        for (int number = 0; number < 400; number++) {
            Event event = TestEvents.flowing(number, 150 + number % 100);
            event.setEventWeight(1.0 + number % 3);
            analysis.add(event);
        }
        return analysis.summaries("r").get(0);
    }

    private static List<Result> named(Summary summary, String name) {
        return FixedFields.results(summary).stream()
                .filter(result -> result.getName().equals(name))
                .toList();
    }

    private static double value(Summary summary, String name) {
        return named(summary, name).get(0).getValues().get(0);
    }

    private static double error(Summary summary, String name) {
        return named(summary, name).get(0).getErrors().get(0);
    }

    @ParameterizedTest
    @CsvSource({"false,false", "false,true", "true,false"})
    void aCumulantAsTextEqualsTheBuiltInOne(boolean pooled, boolean weighted) {
        Summary summary = summary(settings(
                        CUMULANTS,
                        "v22=sqrt(two)",
                        "c4=four - 2*two^2",
                        "v24=(-narrow(c4))^0.25",
                        "c6=narrow(six - 9*four*two + 12*two^3)")
                .setPooledCumulants(pooled)
                .setEventWeights(weighted));

        assertThat(value(summary, "v22")).isCloseTo(value(summary, "cumulant2"), within(1e-12));
        assertThat(error(summary, "v22")).isCloseTo(error(summary, "cumulant2"), within(1e-12));
        assertThat(value(summary, "v24")).isCloseTo(value(summary, "cumulant4"), within(1e-12));
        assertThat(error(summary, "v24")).isCloseTo(error(summary, "cumulant4"), within(1e-12));
        assertThat(value(summary, "c6")).isCloseTo(value(summary, "signedCumulant6"), within(1e-15));
        if (!pooled) {
            assertThat(error(summary, "c6")).isCloseTo(error(summary, "signedCumulant6"), within(1e-15));
        }
    }

    @Test
    void aProductOfFourIsTakenOverDistinctEvents() {
        FlowAnalysis analysis = new FlowAnalysis(settings(List.of("a=all{0*pt}", "b=A{0*pt}"), "x=narrow(a^3 * b)")
                .build());
        List<Event> events = LongStream.range(0, 6)
                .mapToObj(number -> TestEvents.flowing(number, 40 + 9 * (int) number))
                .toList();
        events.forEach(analysis::add);

        assertThat(value(analysis.summaries("r").get(0), "x"))
                .isCloseTo(overDistinct(events, true, 0) / overDistinct(events, false, 0), within(1e-12));
    }

    /** The first three events give all their tracks, and the fourth those of A. */
    private static double overDistinct(List<Event> events, boolean withPt, int depth) {
        double sum = depth == 4 ? 1 : 0;
        for (Event event : depth == 4 ? List.<Event>of() : events) {
            double own = IntStream.range(0, event.getPhi().size())
                    .filter(i -> depth < 3 || event.getEta().get(i) < 0)
                    .mapToDouble(i -> withPt ? event.getPt().get(i) : 1)
                    .sum();
            sum += own
                    * overDistinct(
                            events.stream()
                                    .filter(other -> !other.equals(event))
                                    .toList(),
                            withPt,
                            depth + 1);
        }
        return sum;
    }

    @Test
    void anErrorFollowsThroughAnyFunctionAndKnowsWhatIsShared() {
        Summary summary = summary(settings(
                CUMULANTS, "same=exp(log(two))", "turned=atan2(two, 1) - atan(two)", "half=0.5", "scaled=half*two"));

        assertThat(error(summary, "same")).isCloseTo(error(summary, "two"), withinPercentage(1e-4));
        assertThat(error(summary, "turned")).isLessThan(1e-6 * error(summary, "two"));
        assertThat(error(summary, "scaled")).isEqualTo(error(summary, "two") / 2);
    }

    @Test
    void theRootOfNoiseIsALimitAndItsInverseIsAbsent() {
        Summary summary = summary(settings(
                CUMULANTS,
                "root=noise^0.25",
                "part=two * sqrt(noise)",
                "ratio=two / noise",
                "inBins=narrow(sqrt(noise))",
                "wrong=sqrt(-two)"));

        assertThat(value(summary, "rootLimit"))
                .isCloseTo(
                        Math.pow(Math.max(0, value(summary, "noise")) + 1.645 * error(summary, "noise"), 0.25),
                        within(1e-5));
        Map.of(
                        "root", "within 4 errors",
                        "part", "within 4 errors",
                        "ratio", "within 3 errors",
                        "inBins", "outside narrow()",
                        "wrong", "wrong sign")
                .forEach((name, reason) -> assertThat(named(summary, name))
                        .singleElement()
                        .extracting(Result::getAbsent)
                        .asString()
                        .contains(reason));
        assertThat(named(summary, "partLimit")).isEmpty();
        assertThat(named(summary, "wrongLimit")).isEmpty();
    }

    @Test
    void whatIsMadeOfATermInBinsIsASeriesThatSaysWhyABinIsEmpty() {
        Summary summary = summary(settings(
                List.of("two=all{2,-2}", "d=all@pt{2} all{-2}", "none=nowhere{2} A{-2}", "odd=all{2,2}"),
                "v=d / sqrt(two)"));

        Result series = named(summary, "v").get(0);
        assertThat(series.getAxes().get(0).getEdges()).containsExactly(0.0, 1.0, 50.0, 60.0);
        assertThat(series.getValues().get(1))
                .isCloseTo(0.15, within(3 * series.getErrors().get(1)));
        assertThat(series.getValues().get(2)).isNull();
        assertThat(named(summary, "v").get(1).getAbsent()).startsWith("Too few events");
        assertThat(named(summary, "none").get(0).getAbsent()).startsWith("Too few events");
        assertThat(summary.getWarnings())
                .anyMatch(warning -> warning.startsWith("The orders of the correlator odd sum to 4"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                    c=A{2} B{-2}             |                  | character 6: no --region is named "B"
                    c=A{2                    |                  | its end: expected a comma or }
                    c=A{9}                   |                  | character 3: an order must be from -8 to 8
                    c=A{1,1,1,1} A{1,1,1,1,1}|                  | character 22: a correlator can have 8 particles
                    c=A{0*eta}               |                  | character 5: expected pt
                    c=A@y{2}                 |                  | character 3: @y needs --y-bins
                    c=A@pt{2} A@eta{-2}      |                  | character 11: the terms of one correlator
                    c=                       |                  | its end: expected a region
                    A{2} A{-2}               |                  | must begin with a name
                    pi=A{2,-2}               |                  | must begin with a name
                    c=A{2,-2}                | r=c + d          | --result r: "c + d", at character 5: no correlator
                    c=A{2,-2}                | r=2*r            | character 3: no correlator or earlier result is named "r"
                    c=A{2,-2}                | r=c[0]           | character 2: expected an operator
                    c=A{2,-2}                | r=narrow(c^5)    | a product can have 4 correlators
                    c=A{2,-2}                | r=c * (1/0)      | come to Infinity
                    c=A{2,-2}                | r=narrow(c/0)    | come to Infinity
                    c=A{2,-2}                | c=2              | two correlators or results are named c
                    c=A{2,-2}                | cError=2*c       | cannot both be defined
                    c=A@pt{2};d=A@eta{2}     | r=c/d            | bins of another quantity
                    """)
    void aBadDefinitionIsRefusedWithItsPlace(String correlators, String result, String message) {
        RunSettings settings = settings(List.of(correlators.split(";", -1)))
                .setResults(result == null ? null : List.of(result))
                .build();

        assertThatThrownBy(() -> RunAnalysis.of(settings))
                .isInstanceOf(VnstreamException.class)
                .hasMessageContaining(message);
    }

    @Test
    void tooManyOrTooLargeOnesAreRefusedWithTheLimit() {
        BiFunction<Integer, IntFunction<String>, List<String>> some = (count, text) -> IntStream.range(0, count)
                .mapToObj(i -> "c" + i + "=" + text.apply(i))
                .toList();
        List<String> doubling = some.apply(40, i -> i == 0 ? "two" : "c" + (i - 1) + "*c" + (i - 1));

        Map.of(
                        "64 times at most", settings(some.apply(65, i -> "A{2,-2}")),
                        "the limit is 2000",
                                settings(some.apply(64, i -> "A@pt{2,-2}"))
                                        .setPtBins(List.of(0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0)),
                        "the limit is 1000",
                                settings(
                                        some.apply(16, i -> "A{1,2,3,4,5,6,-" + (1 + i / 2) + "," + (7 + i % 2) + "}")),
                        "the limit of 400", settings(CUMULANTS).setResults(doubling),
                        "needs a --correlator", settings(List.of(), "r=1"))
                .forEach((message, settings) -> assertThatThrownBy(() -> RunAnalysis.of(settings.build()))
                        .isInstanceOf(VnstreamException.class)
                        .hasMessageContaining(message));
    }
}
