package org.vnstream.producer.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.inference.ChiSquareTest;
import org.junit.jupiter.api.Test;
import org.vnstream.avro.Event;
import org.vnstream.avro.TrueHarmonic;
import org.vnstream.estimator.Acceptance;
import org.vnstream.estimator.Azimuth;
import org.vnstream.estimator.Flow;
import org.vnstream.estimator.Harmonic;
import org.vnstream.schemas.VnstreamException;

class SimulatorTest {
    private static List<Event> events(SimulationSettings.Builder settings) {
        Simulator simulator = new Simulator(settings.build());
        List<Event> events = new ArrayList<>();
        for (Event event = simulator.next(); event != null; event = simulator.next()) {
            events.add(event);
        }
        assertThat(simulator.progress()).hasValue(1);
        return events;
    }

    private static double[] each(List<Event> events, ToDoubleFunction<Event> quantity) {
        return events.stream().mapToDouble(quantity).toArray();
    }

    private static TrueHarmonic truth(Event event, int n) {
        return event.getTruth().stream().filter(h -> h.getN() == n).findFirst().orElseThrow();
    }

    /** The p-value of an event's azimuths against its truth, clipped at zero and times the efficiency. */
    private static double goodnessOfFit(Event event, Acceptance detector) {
        Flow flow = new Flow(event.getTruth().stream()
                .map(h -> new Harmonic(h.getN(), h.getV(), h.getPsi()))
                .toList());
        long[] observed = new long[48];
        event.getPhi().forEach(phi -> observed[(int) (Azimuth.wrap(phi) / Azimuth.TURN * 48)]++);
        double[] expected = new double[48];
        for (int i = 0; i < 4800; i++) {
            double phi = (i + 0.5) * Azimuth.TURN / 4800;
            expected[i / 100] += Math.max(1e-9, flow.density(phi)) * detector.efficiency(phi);
        }
        return new ChiSquareTest().chiSquareTest(expected, observed);
    }

    @Test
    void pionsMakeUpTheSpeciesAndJetsStayInTheDetector() {
        Sources sources = new Sources(List.of(new Sources.Species(2212, 0.2, 0.6)), null, 0, 0, 1, 500);
        List<Event> run =
                events(SimulationSettings.builder().events(20).etaMax(0.3).sources(sources));
        List<Integer> pids = run.stream()
                .flatMap(event -> event.getPid().stream())
                .map(Math::abs)
                .toList();

        assertThat(pids).containsOnly(211, 2212);
        assertThat(Collections.frequency(pids, 2212) / 40_000.0).isCloseTo(0.2, within(0.01));
        assertThat(run.stream().flatMap(event -> event.getEta().stream())).allMatch(eta -> Math.abs(eta) <= 0.3f);
    }

    @Test
    void theGivenShareOfTheEventsIsSentTwice() {
        List<Event> run = events(SimulationSettings.builder()
                .events(20_000)
                .multiplicity(3)
                .fault(new Fault.Change(0, Long.MAX_VALUE, Fault.Kind.DOUBLED_EVENTS, 0.1)));
        double distinct = (double) run.stream().map(Event::getPhi).distinct().count();

        assertThat((run.size() - distinct) / distinct).isCloseTo(0.1, within(0.01));
    }

    @Test
    void aFaultThatWouldDoNothingOrTooMuchIsRefused() {
        Map.of(
                        Fault.Kind.CENTRAL_TRIGGER,
                        "--centrality",
                        Fault.Kind.VERTEX_SHIFT,
                        "--vertex-sigma",
                        Fault.Kind.PILE_UP,
                        "at most")
                .forEach((kind, cause) -> assertThatThrownBy(() -> SimulationSettings.builder()
                                .multiplicity(150_000)
                                .fault(new Fault.Change(0, 1, kind, 0.5))
                                .build())
                        .hasMessageContaining(cause));
    }

    @Test
    void anEventDependsOnTheSeedAndItsNumberAlone() {
        List<Event> run = events(SimulationSettings.lhcPbPb().events(5).seed(7));
        assertThat(run).extracting(Event::getNumber).containsExactly(0L, 1L, 2L, 3L, 4L);
        assertThat(new Simulator(SimulationSettings.lhcPbPb().endless().seed(7).build())
                        .event(3)
                        .toString())
                .isEqualTo(run.get(3).toString());
        assertThat(events(SimulationSettings.lhcPbPb().events(5).seed(8)))
                .extracting(Event::getCentrality)
                .doesNotContainAnyElementsOf(
                        run.stream().map(Event::getCentrality).toList());
    }

    @Test
    void azimuthsFollowTheTruthTimesTheAcceptance() {
        for (Acceptance detector : List.of(Acceptance.uniform(), Acceptance.paperStep(), Acceptance.paperSmooth())) {
            for (Event event : events(
                    SimulationSettings.builder().events(4).multiplicity(100_000).detector(detector))) {
                assertThat(goodnessOfFit(event, detector)).isGreaterThan(1e-4);
            }
        }
        Event withPt = events(SimulationSettings.builder()
                        .events(1)
                        .multiplicity(200_000)
                        .flow(Map.of(1, 0.03, 2, 0.1, 8, 0.05))
                        .ptDependent(true))
                .get(0);
        assertThat(goodnessOfFit(withPt, Acceptance.uniform())).isGreaterThan(1e-4);
    }

    @Test
    void fluctuationsHaveTheirMoments() {
        SimulationSettings.Builder settings =
                SimulationSettings.builder().events(20_000).multiplicity(0, 2);
        List<Event> events =
                events(settings.v2Sigma(0.1).besselGaussian(Map.of(3, 0.02)).tiedPlanes(true));
        double[] v2 = each(events, event -> truth(event, 2).getV());
        assertThat(StatUtils.mean(v2)).isCloseTo(0.2055, within(0.002));
        assertThat(StatUtils.variance(v2)).isCloseTo(8.87e-3, within(3e-4));
        assertThat(StatUtils.sumSq(each(events, event -> truth(event, 3).getV())) / 20_000)
                .isCloseTo(0.08 * 0.08 + 2 * 0.02 * 0.02, within(1e-4));
        assertThat(StatUtils.mean(each(events, event -> event.getPhi().size()))).isCloseTo(1, within(0.02));
        assertThat(StatUtils.min(each(
                        events,
                        e -> Math.cos(4 * (truth(e, 4).getPsi() - truth(e, 2).getPsi())))))
                .isCloseTo(1, within(1e-12));
    }

    @Test
    void faultsHoldForTheirEventsOnly() {
        SimulationSettings.Builder settings = SimulationSettings.builder().events(4);
        List<Event> healthy = events(settings);
        List<Event> faulty =
                events(settings.fault(new Fault.WeakSector(1, 2, 6, 7, 0)).fault(new Fault.FlowShift(2, 3, 2, 1.5)));
        assertThat(faulty.get(0).getPhi()).isEqualTo(healthy.get(0).getPhi());
        assertThat(faulty.get(1).getPhi())
                .isEqualTo(healthy.get(1).getPhi().stream()
                        .filter(phi -> phi < 6 && phi >= 7 - Azimuth.TURN)
                        .toList());
        assertThat(truth(faulty.get(2), 2).getV()).isCloseTo(0.3, within(1e-15));
        assertThat(faulty.get(3).getPhi()).isEqualTo(healthy.get(3).getPhi());
    }

    @Test
    void centralCollisionsHaveMoreParticlesAndLessEllipticFlow() {
        List<Event> events = events(SimulationSettings.lhcPbPb().events(400));
        List<Event> central =
                events.stream().filter(event -> event.getCentrality() < 5).toList();
        List<Event> outer =
                events.stream().filter(event -> event.getCentrality() > 40).toList();
        assertThat(central).allMatch(event -> event.getPhi().size() > 2500 && event.getImpactParameter() < 3.5);
        assertThat(outer).allMatch(event -> event.getPhi().size() < 600 && event.getImpactParameter() > 9.8);
        assertThat(StatUtils.mean(each(central, event -> truth(event, 2).getV())))
                .isBetween(0.02, 0.045);
        assertThat(StatUtils.mean(each(outer, event -> truth(event, 2).getV()))).isBetween(0.085, 0.105);
        assertThat(events).allMatch(event -> event.getEta().stream().allMatch(eta -> Math.abs(eta) <= 0.8f));
    }

    @Test
    void invalidSettingsAreRefused() {
        for (SimulationSettings.Builder settings : List.of(
                SimulationSettings.builder().events(-1),
                SimulationSettings.builder().multiplicity(10, 5),
                SimulationSettings.builder().multiplicity(200_000).pairFraction(0.5),
                SimulationSettings.builder().flow(Map.of(9, 0.1)),
                SimulationSettings.builder().flow(Map.of(2, Double.NaN)),
                SimulationSettings.builder().fault(new Fault.FlowShift(0, 1, 5, 2)))) {
            assertThatThrownBy(settings::build).isInstanceOf(VnstreamException.class);
        }
    }
}
