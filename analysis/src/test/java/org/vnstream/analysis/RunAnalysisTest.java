package org.vnstream.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.vnstream.analysis.event.AnalysedEvent;
import org.vnstream.analysis.event.MleMod;
import org.vnstream.analysis.sums.Sums;
import org.vnstream.avro.AcceptanceKind;
import org.vnstream.avro.AcceptanceSpec;
import org.vnstream.avro.ClassSpec;
import org.vnstream.avro.ClassVariable;
import org.vnstream.avro.Event;
import org.vnstream.avro.EventStatus;
import org.vnstream.avro.Fit;
import org.vnstream.avro.FlowValue;
import org.vnstream.avro.HarmonicFit;
import org.vnstream.avro.HarmonicSummary;
import org.vnstream.avro.LikelihoodKind;
import org.vnstream.avro.MeasureSpec;
import org.vnstream.avro.RegionSpec;
import org.vnstream.avro.Result;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.Sector;
import org.vnstream.avro.Summary;
import org.vnstream.avro.TrueHarmonic;
import org.vnstream.schemas.Defaults;
import org.vnstream.schemas.FixedFields;
import org.vnstream.schemas.FloatColumn;
import org.vnstream.schemas.Limits;
import org.vnstream.schemas.RecordJson;
import org.vnstream.schemas.VnstreamException;

class RunAnalysisTest {
    private static RunAnalysis analysis(UnaryOperator<RunSettings.Builder> settings) {
        return RunAnalysis.of(
                settings.apply(RunSettings.newBuilder(Defaults.settings())).build());
    }

    private static void assertRefused(String cause, UnaryOperator<RunSettings.Builder> settings) {
        assertThatThrownBy(() -> analysis(settings))
                .isInstanceOf(VnstreamException.class)
                .hasMessageContaining(cause);
    }

    private static void assertInvalid(String reason, Consumer<Event> damage) {
        Event event = TestEvents.bare(1, 2);
        damage.accept(event);
        assertThatThrownBy(() -> analysis(s -> s).analyse(event))
                .isInstanceOf(VnstreamException.class)
                .hasMessageContaining(reason);
    }

    private static AcceptanceSpec table(Sector... sectors) {
        return new AcceptanceSpec(AcceptanceKind.TABLE, List.of(sectors));
    }

    @Test
    void eachResultIsStoredOnceAndComesBackFromItsField() {
        RunAnalysis analysis =
                RunAnalysis.of(TestEvents.everything().setUnfold(false).build());
        Sums sums = analysis.emptySums();
        for (int i = 0; i < 60; i++) {
            analysis.add(analysis.analyse(TestEvents.flowing(i, 300)), sums);
        }
        Summary summary = analysis.summarise(sums, true);
        List<Result> results = FixedFields.results(summary);
        assertThat(results)
                .filteredOn(result -> result.getAbsent() == null)
                .map(result -> result.getName() + " " + result.getN())
                .doesNotHaveDuplicates()
                .contains("mean 2", "cumulant4 2", "meanX 3", "byEta 4", "SC(3,2) null", "signedCumulant6 2");

        Summary again = Defaults.copyOf(summary);
        again.setHarmonics(new ArrayList<>());
        again.setProducts(new HashMap<>());
        again.setCorrelations(null);
        again.setMeanMultiplicity(null);
        again.setResults(null);
        results.forEach(result -> FixedFields.add(again, result));
        for (HarmonicSummary harmonic : summary.getHarmonics()) {
            harmonic.setVHistogram(null);
            harmonic.setPsiHistogram(null);
        }
        assertThat(RecordJson.toJson(again)).isEqualTo(RecordJson.toJson(summary));
    }

    @Test
    void invalidSettingsAreRefusedWithTheirCause() {
        assertRefused("at least one harmonic", s -> s.setHarmonics(List.of()));
        assertRefused("from 1 to 8", s -> s.setHarmonics(List.of(2, 9)));
        assertRefused("ascend", s -> s.setHarmonics(List.of(3, 2)));
        assertRefused("least multiplicity", s -> s.setMinMultiplicity(-1));
        assertRefused("exactly the fitted", s -> s.setNullFlow(List.of(new FlowValue(2, 0.1))));
        assertRefused("twice", s -> s.setNullFlow(List.of(new FlowValue(2, 0.1), new FlowValue(2, 0.1))));
        assertRefused("--pt-min", s -> s.setPtMin(Double.NaN));
        assertRefused("--eta-max", s -> s.setEtaMin(1.0).setEtaMax(1.0));
        assertRefused("--eta-gap", s -> s.setEtaGap(-1.0));
        assertRefused("both sides", s -> s.setEtaGap(2.0).setEtaMax(0.8));
        assertRefused("--pt-bins", s -> s.setPtBins(List.of(1.0)));
        assertRefused("--eta-bins", s -> s.setEtaBins(List.of(1.0, Double.NaN)));
        assertRefused("--classes", s -> s.setClasses(new ClassSpec(ClassVariable.IMPACT, List.of(2.0, 1.0))));
        assertRefused("not a product", s -> s.setProducts(List.of("v2**2")));
        assertRefused("not among the fitted", s -> s.setProducts(List.of("v2*v5")));
        assertRefused("a gap", s -> s.setAcceptance(table(new Sector(0.0, 3.0, 1.0))));
        assertRefused(
                "--likelihood conditional",
                s -> s.setAcceptance(table(new Sector(0.0, 3.0, 0.0), new Sector(3.0, 2 * Math.PI, 1.0))));
        assertRefused(
                "too little of the circle",
                s -> s.setLikelihood(LikelihoodKind.CONDITIONAL)
                        .setAcceptance(table(new Sector(0.0, 0.01, 1.0), new Sector(0.01, 2 * Math.PI, 0.0))));
        List<Double> edges =
                DoubleStream.iterate(0, x -> x + 1).limit(51).boxed().toList();
        assertRefused(
                "320 kB",
                s -> s.setHarmonics(List.of(1, 2, 3, 4, 5, 6, 7, 8))
                        .setPtBins(edges)
                        .setEtaBins(edges)
                        .setEtaGap(0.0)
                        .setRegions(Stream.of("a", "b", "c")
                                .map(name -> new RegionSpec(name, null, null, null, null, null))
                                .toList())
                        .setMeasures(List.of(new MeasureSpec("a", "b", "c"))));
    }

    @Test
    void anInvalidEventIsRefusedWithItsReason() {
        assertInvalid("phi of particle 1 is not finite", e -> e.setPhi(FloatColumn.of(1, Float.NaN)));
        assertInvalid("phi of particle 0 is not finite", e -> e.setPhi(FloatColumn.of(Float.NEGATIVE_INFINITY, 1)));
        assertInvalid("weight of particle 1 is negative", e -> e.setWeight(FloatColumn.of(1, -1)));
        assertInvalid("pt of particle 0 is negative", e -> e.setPt(FloatColumn.of(-1, 1)));
        assertInvalid("eta of particle 0", e -> e.setEta(FloatColumn.of(Float.NaN, 1)));
        assertInvalid("unequal length", e -> e.setCharge(FloatColumn.of(1)));
        assertInvalid("the limit is", e -> e.setPhi(FloatColumn.of(new float[Limits.MAX_PARTICLES + 1])));
        assertInvalid("centrality", e -> e.setCentrality(Double.NaN));
        assertInvalid("truth", e -> e.setTruth(List.of(new TrueHarmonic(2, Double.NaN, 0.0))));
        assertInvalid("truth", e -> e.setTruth(List.of(new TrueHarmonic(40, 0.1, 0.0))));
    }

    @Test
    void aMissingColumnNamesTheOptionThatNeedsIt() {
        Map<String, UnaryOperator<RunSettings.Builder>> options = Map.of(
                "--charged", s -> s.setCharged(true),
                "--pt-max", s -> s.setPtMax(3.0),
                "--eta-min", s -> s.setEtaMin(-1.0),
                "--eta-gap", s -> s.setEtaGap(1.0),
                "--pt-bins", s -> s.setPtBins(List.of(0.0, 1.0)),
                "--eta-bins", s -> s.setEtaBins(List.of(0.0, 1.0)),
                "--classes", s -> s.setClasses(new ClassSpec(ClassVariable.CENTRALITY, List.of(0.0, 10.0))));
        options.forEach((option, settings) -> {
            assertThatThrownBy(() -> analysis(settings).analyse(TestEvents.bare(1, 2)))
                    .hasMessageStartingWith(option);
            assertThat(analysis(settings).analyse(TestEvents.bare()).fit().getStatus())
                    .isEqualTo(EventStatus.TOO_FEW_PARTICLES);
        });
    }

    @Test
    void eachCutCountsWhatItDropsAndLowerEdgesAreIncluded() {
        Event event = TestEvents.bare(new float[9]);
        event.setPt(FloatColumn.of(0, 1, 0.5f, 3, 1, 1, 1, 0.7f, 1));
        event.setEta(FloatColumn.of(Float.POSITIVE_INFINITY, 0, 0, 0, -1, 0.8f, 0, 0, -0.8f));
        event.setCharge(FloatColumn.of(1, 0, 1, 1, 1, 1, 1, -1, 1));
        event.setWeight(FloatColumn.of(1, 1, 1, 1, 1, 1, 0, 1, 1));
        RunAnalysis analysis = analysis(s ->
                s.setCharged(true).setPtMin(0.7).setPtMax(3.0).setEtaMin(-0.8).setEtaMax(0.8));
        Sums sums = analysis.emptySums();
        AnalysedEvent analysed = analysis.analyse(event);
        analysis.add(analysed, sums);
        assertThat(analysed.fit().getMultiplicity()).isEqualTo(2);
        assertThat(analysis.summarise(sums, false).getDroppedParticles())
                .containsOnly(
                        entry("zeroPt", 1L),
                        entry("charged", 1L),
                        entry("ptMin", 1L),
                        entry("ptMax", 1L),
                        entry("etaMin", 1L),
                        entry("etaMax", 1L),
                        entry("zeroWeight", 1L));
    }

    @Test
    void classesAreHalfOpenAndTheRestIsOnlyInAll() {
        RunAnalysis analysis =
                analysis(s -> s.setClasses(new ClassSpec(ClassVariable.MULTIPLICITY, List.of(10.0, 20.0, 30.5, 40.0))));
        assertThat(analysis.classNames()).containsExactly("all", "10-20", "20-30.5", "30.5-40");
        assertThat(List.of(9, 10, 19, 20, 31, 40))
                .map(size -> analysis.analyse(TestEvents.flowing(0, size)).classIndex())
                .containsExactly(0, 1, 1, 2, 3, 0);
        assertThat(analysis.analyse(TestEvents.flowing(0, 20)).fit().getClass$())
                .isEqualTo("20-30.5");
    }

    @Test
    void rotationTurnsThePlanesAndNothingElse() {
        Event event = TestEvents.flowing(3, 500);
        AcceptanceSpec step = new AcceptanceSpec(AcceptanceKind.PAPER_STEP, List.of());
        Fit plain = analysis(s -> s.setAcceptance(step)).analyse(event).fit();
        AnalysedEvent turned =
                analysis(s -> s.setAcceptance(step).setRotationSeed(1L)).analyse(event);
        assertThat(turned.rotation).isPositive();
        assertThat(turned.fit().getTests()).isEqualTo(plain.getTests());
        for (int h = 0; h < 3; h++) {
            HarmonicFit before = plain.getHarmonics().get(h);
            HarmonicFit after = turned.fit().getHarmonics().get(h);
            assertThat(after.getV()).isCloseTo(before.getV(), within(1e-14));
            assertThat(after.getVError()).isCloseTo(before.getVError(), within(1e-14));
            assertThat(Math.cos(after.getN() * (after.getPsi() - before.getPsi() - turned.rotation)))
                    .isCloseTo(1, within(1e-14));
        }
        assertThat(event).isEqualTo(TestEvents.flowing(3, 500));
    }

    @Test
    void noFiniteNumbersMakeItFailOrPublishNaN() {
        float[] extremes = {0, Float.MIN_VALUE, 1e-20f, 1, (float) (2 * Math.PI), 1e20f, Float.MAX_VALUE};
        Random random = new Random(2);
        for (LikelihoodKind likelihood : LikelihoodKind.values()) {
            RunAnalysis analysis = RunAnalysis.of(TestEvents.everything()
                    .setMinMultiplicity(1)
                    .setLikelihood(likelihood)
                    .setAcceptance(new AcceptanceSpec(AcceptanceKind.PAPER_SMOOTH, List.of()))
                    .build());
            Sums sums = analysis.emptySums();
            for (int i = 0; i < 1000; i++) {
                int size = random.nextInt(60);
                double wild = random.nextDouble() * random.nextDouble();
                DoubleSupplier value = () ->
                        random.nextDouble() < wild ? extremes[random.nextInt(extremes.length)] : random.nextDouble(7);
                Event event = TestEvents.flowing(i, size);
                event.setPhi(TestEvents.column(size, () -> value.getAsDouble() * (random.nextBoolean() ? 1 : -1)));
                event.setWeight(i % 2 == 0 ? null : TestEvents.column(size, value));
                event.setEventWeight(random.nextBoolean() ? Double.MAX_VALUE : -Double.MAX_VALUE);
                AnalysedEvent analysed = analysis.analyse(event);
                analysis.add(analysed, sums);
                assertThat(analysed.fit().toString()).doesNotContain("NaN", "Infinity");
            }
            assertThat(analysis.events(sums)).isEqualTo(1000);
            assertThat(analysis.summarise(sums, true).toString()).doesNotContain("NaN", "Infinity");
        }
    }

    @Test
    void mleModGivesTheFactorThatIsNotKnown() {
        AnalysedEvent event = analysis(s -> s).analyse(TestEvents.flowing(0, 500));
        HarmonicFit fit = event.fit().getHarmonics().get(0);
        MleMod.Result known = MleMod.withVariance(0.1, 0).of(event).orElseThrow();
        assertThat(known.v2()).isCloseTo(fit.getV() * Math.exp(0.2), within(1e-14));
        assertThat(MleMod.withVariance(0.1, 0.05).of(event).orElseThrow().v2Error())
                .isCloseTo(Math.hypot(known.v2Error(), 0.1 * known.v2()), within(1e-14));
        assertThat(MleMod.withFlow(known.v2()).of(event).orElseThrow().sigma2()).isCloseTo(0.1, within(1e-14));
        assertThat(MleMod.withFlow(0.001).of(event).orElseThrow().sigma2()).isZero();
        assertThat(MleMod.withBothFree().of(event))
                .contains(new MleMod.Result(fit.getV(), fit.getVError(), null, null, null, null));
        assertThatThrownBy(() -> MleMod.withVariance(-1, 0)).isInstanceOf(VnstreamException.class);
    }
}
