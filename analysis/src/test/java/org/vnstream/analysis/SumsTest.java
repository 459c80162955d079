package org.vnstream.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.vnstream.analysis.sums.Sums;
import org.vnstream.analysis.sums.SumsCodec;
import org.vnstream.avro.AcceptanceKind;
import org.vnstream.avro.AcceptanceSpec;
import org.vnstream.avro.Event;
import org.vnstream.avro.Fit;
import org.vnstream.avro.HarmonicSummary;
import org.vnstream.avro.LikelihoodKind;
import org.vnstream.avro.Occupancy;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.Sector;
import org.vnstream.avro.Summary;
import org.vnstream.avro.TestSummary;
import org.vnstream.schemas.Defaults;
import org.vnstream.schemas.RecordJson;

class SumsTest {
    private static final RunSettings DEFAULTS =
            RunSettings.newBuilder(Defaults.settings()).build();

    private static List<Event> events(int count, int multiplicity) {
        return LongStream.range(0, count)
                .mapToObj(i -> TestEvents.flowing(i, multiplicity + (int) i % 50))
                .toList();
    }

    private static Summary summary(RunSettings settings, List<Event> events) {
        RunAnalysis analysis = RunAnalysis.of(settings);
        Sums sums = analysis.emptySums();
        events.forEach(event -> analysis.add(analysis.analyse(event), sums));
        return analysis.summarise(sums, true);
    }

    @Test
    void aSummaryHoldsTheMeansAndSampleVariancesOfTheFits() {
        List<Event> events = events(40, 100);
        RunAnalysis analysis = RunAnalysis.of(DEFAULTS);
        List<Fit> fits =
                events.stream().map(event -> analysis.analyse(event).fit()).toList();
        Summary summary = summary(DEFAULTS, events);

        double[] v2 = fits.stream()
                .mapToDouble(fit -> fit.getHarmonics().get(0).getV())
                .toArray();
        HarmonicSummary harmonic = summary.getHarmonics().get(0);
        assertThat(harmonic.getMean()).isCloseTo(StatUtils.mean(v2), within(1e-14));
        assertThat(harmonic.getVariance()).isCloseTo(StatUtils.variance(v2), within(1e-14));
        assertThat(harmonic.getMeanError()).isCloseTo(Math.sqrt(StatUtils.variance(v2) / 40), within(1e-14));
        assertThat(summary.getProducts().get("v2^2").getValue()).isCloseTo(StatUtils.sumSq(v2) / 40, within(1e-14));
        assertThat(summary.getProducts()).hasSize(6);

        double[] pairs = fits.stream()
                .mapToDouble(f -> f.getMultiplicity() * (f.getMultiplicity() - 1.0))
                .toArray();
        double pairSum = 0;
        for (int i = 0; i < pairs.length; i++) {
            pairSum += pairs[i] * fits.get(i).getHarmonics().get(0).getTwoParticle();
        }
        assertThat(harmonic.getCumulant2()).isCloseTo(Math.sqrt(pairSum / StatUtils.sum(pairs)), within(1e-14));

        var scores = fits.stream()
                .map(fit -> fit.getTests().get("isotropy").getScore())
                .toList();
        TestSummary score = summary.getTests().get("isotropy").getScore();
        assertThat(score.getMean())
                .isCloseTo(
                        scores.stream()
                                .mapToDouble(t -> t.getStatistic())
                                .average()
                                .orElseThrow(),
                        within(1e-12));
        assertThat(score.getRejectedFraction())
                .isEqualTo(scores.stream().filter(t -> t.getPValue() < 0.05).count() / 40.0);
    }

    @Test
    void theOccupancyHoldsTheMomentsOfEachEventsShare() {
        List<Event> events = events(40, 100);
        double[] shares = events.stream()
                .mapToDouble(e ->
                        e.getPhi().stream().filter(phi -> phi < Math.PI / 18).count()
                                / (double) e.getPhi().size())
                .toArray();
        Occupancy occupancy = summary(DEFAULTS, events).getOccupancy();
        assertThat(occupancy.getShare()).hasSize(36);
        assertThat(occupancy.getShare().get(0)).isCloseTo(StatUtils.mean(shares), within(1e-15));
        assertThat(occupancy.getShareVariance().get(0)).isCloseTo(StatUtils.variance(shares), within(1e-15));
        assertThat(occupancy.getHistogram().getCounts().stream()
                        .mapToLong(Long::longValue)
                        .sum())
                .isEqualTo(events.stream().mapToLong(e -> e.getPhi().size()).sum());
    }

    @Test
    void orderAndGroupingChangeNothingPublished() {
        RunSettings settings = TestEvents.everything().setRotationSeed(5L).build();
        List<Event> events = events(300, 250);
        List<Event> shuffled = new ArrayList<>(events);
        Collections.shuffle(shuffled, new Random(1));
        RunAnalysis analysis = RunAnalysis.of(settings);
        Sums total = analysis.emptySums();
        for (int[] part : new int[][] {{0, 1}, {1, 1}, {1, 120}, {120, 300}}) {
            Sums sums = analysis.emptySums();
            shuffled.subList(part[0], part[1]).forEach(event -> analysis.add(analysis.analyse(event), sums));
            total.merge(sums);
        }
        Summary expected = summary(settings, events);
        assertThat(expected.getHarmonics().get(0).getUnfolded()).isNotNull();
        assertThat(analysis.summarise(total, true))
                .usingRecursiveComparison()
                .withEqualsForType((a, b) -> Math.abs(a - b) <= 1e-9 * Math.abs(a), Double.class)
                .isEqualTo(expected);
    }

    @Test
    void whatCannotBeGivenIsNullAndNeverNaN() {
        for (int count = 0; count < 4; count++) {
            Summary summary = summary(TestEvents.everything().build(), events(count, 14));
            assertThat(summary.toString()).doesNotContain("NaN", "Infinity");
            assertThat(summary.getHarmonics()).hasSize(count == 0 ? 0 : 3);
        }
        assertThat(summary(DEFAULTS, events(1, 50)).getHarmonics().get(0).getVariance())
                .isNull();
    }

    @Test
    void rejectedEventsAreCountedAndEnterNoAverage() {
        RunAnalysis analysis = RunAnalysis.of(DEFAULTS);
        Sums sums = analysis.emptySums();
        Event good = TestEvents.flowing(0, 2000);
        for (Event event : List.of(good, TestEvents.bare(), TestEvents.bare(1, 2, 3), TestEvents.bare(new float[30]))) {
            analysis.add(analysis.analyse(event), sums);
        }
        analysis.addInvalid(sums, 2);
        Summary summary = analysis.summarise(sums, false);
        assertThat(analysis.events(sums)).isEqualTo(6);
        assertThat(summary.getEvents().getRejected()).isEqualTo(5);
        assertThat(summary.getStatuses())
                .containsOnly(
                        entry("OK", 1L), entry("TOO_FEW_PARTICLES", 2L), entry("DEGENERATE", 1L), entry("INVALID", 2L));
        assertThat(summary.getHarmonics())
                .isEqualTo(summary(DEFAULTS, List.of(good)).getHarmonics());
    }

    @Test
    void aSideWithTooFewParticlesLeavesOnlyTheSubeventSums() {
        Event oneSided = TestEvents.flowing(1, 100);
        oneSided.setEta(TestEvents.column(100, () -> 1));
        Event good = TestEvents.flowing(0, 2000);
        RunSettings settings =
                RunSettings.newBuilder(Defaults.settings()).setEtaGap(1.0).build();
        Summary summary = summary(settings, List.of(good, oneSided));
        assertThat(summary.getEvents().getFitted()).isEqualTo(2);
        assertThat(summary.getSubeventSkipped()).isEqualTo(1);
        assertThat(summary.getHarmonics().get(0).getSubevent())
                .isNotNull()
                .isEqualTo(
                        summary(settings, List.of(good)).getHarmonics().get(0).getSubevent());
    }

    @Test
    void aDeadSectorDropsItsParticlesAndNoEstimator() {
        RunSettings settings = TestEvents.everything()
                .setLikelihood(LikelihoodKind.CONDITIONAL)
                .setAcceptance(new AcceptanceSpec(
                        AcceptanceKind.TABLE, List.of(new Sector(0.0, 0.5, 0.0), new Sector(0.5, 6.2832, 1.0))))
                .build();
        List<Event> events = events(5, 300);
        Summary summary = summary(settings, events);
        long inSector = events.stream()
                .flatMap(e -> e.getPhi().stream())
                .filter(phi -> phi < 0.5)
                .count();
        assertThat(summary.getDroppedParticles()).containsOnly(entry("deadSector", inSector));
        assertThat(summary.getHarmonics().get(0).getCumulant2()).isNotNull();
        assertThat(summary.getHarmonics().get(0).getByPt()).allMatch(bin -> bin.getV() != null);
        assertThat(summary.getHarmonics().get(0).getSubevent()).isNotNull();
    }

    @Test
    void warningsTellOfEventWeightsAndLowMultiplicity() {
        List<Event> events = events(60, 300);
        events.forEach(event -> event.setEventWeight(0.1));
        assertThat(summary(DEFAULTS, events).getWarnings()).isEmpty();
        events.get(1).setEventWeight(0.2);
        assertThat(summary(DEFAULTS, events).getWarnings())
                .singleElement()
                .asString()
                .contains("event weights differ");
        assertThat(summary(DEFAULTS, events(60, 50)).getWarnings())
                .singleElement()
                .asString()
                .contains("rms");
    }

    @Test
    void anEventOfWeightTwoCountsAsTwoEvents() {
        RunSettings plain = TestEvents.everything()
                .setUnfold(false)
                .setPooledCumulants(true)
                .build();
        List<Event> events = events(60, 200);
        List<Event> doubled = new ArrayList<>(events);
        doubled.addAll(events.subList(0, 20));
        events.forEach(event -> event.setEventWeight(event.getNumber() < 20 ? 2.0 : 1.0));

        Summary weighted =
                summary(RunSettings.newBuilder(plain).setEventWeights(true).build(), events);

        JsonNode expected = RecordJson.toJson(summary(plain, doubled));
        for (String value :
                List.of("mean", "rms", "cumulant2", "cumulant4", "subevent", "meanX/value", "byPt/1/v", "byEta/0/v")) {
            double actual =
                    RecordJson.toJson(weighted).at("/harmonics/0/" + value).asDouble(Double.NaN);
            assertThat(actual)
                    .as(value)
                    .isCloseTo(expected.at("/harmonics/0/" + value).asDouble(), within(1e-12));
        }
        assertThat(weighted.getWarnings()).noneMatch(warning -> warning.contains("weights differ"));
    }

    @Test
    void sumsComeBackFromTheirStoredForm() {
        RunAnalysis analysis = RunAnalysis.of(TestEvents.everything().build());
        Sums sums = analysis.emptySums();
        events(80, 250).forEach(event -> analysis.add(analysis.analyse(event), sums));

        Summary expected = analysis.summarise(sums, true);
        assertThat(analysis.summarise(analysis.decode(ByteBuffer.wrap(SumsCodec.encode(sums, 0))), true))
                .isEqualTo(expected);
    }

    @Test
    void anObservableThatJoinsARunningRunSaysThatItMissedEvents() {
        RunAnalysis before = RunAnalysis.of(DEFAULTS);
        Sums old = before.emptySums();
        events(5, 300).forEach(event -> before.add(before.analyse(event), old));
        RunAnalysis after = RunAnalysis.of(
                RunSettings.newBuilder(DEFAULTS).setSymmetricCumulants(true).build());

        Sums sums = after.decode(ByteBuffer.wrap(SumsCodec.encode(old, 0)));
        events(3, 300).forEach(event -> after.add(after.analyse(event), sums));

        Summary summary = after.summarise(sums, true);
        assertThat(summary.getEvents().getFitted()).isEqualTo(8);
        assertThat(summary.getWarnings()).anyMatch(warning -> warning.contains("since vnstream was upgraded: SC(3,2)"));
    }
}
