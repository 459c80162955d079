package org.vnstream.app.physics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.integration.SimpsonIntegrator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.vnstream.analysis.detector.Acceptances;
import org.vnstream.avro.AcceptanceKind;
import org.vnstream.avro.AcceptanceSpec;
import org.vnstream.avro.Estimate;
import org.vnstream.avro.FlowBin;
import org.vnstream.avro.HarmonicSummary;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.Summary;
import org.vnstream.estimator.ChiSquared;
import org.vnstream.producer.simulation.PtSpectrum;
import org.vnstream.producer.simulation.SimulationSettings;

/** Non-flow, differential flow, fluctuations and correlations, from events in to the run's summary out. */
class BeyondThePaperTest {
    @TempDir
    Path state;

    private Summary streamed(SimulationSettings.Builder simulation, RunSettings.Builder settings) {
        return StreamedRun.summary(Runs.events(simulation), settings.build(), state);
    }

    @Test
    void aGapRemovesTheNonFlowOfCollinearPairs() {
        HarmonicSummary v3 = streamed(
                        Runs.lhcLike()
                                .events(20_000)
                                .multiplicity(400)
                                .pairFraction(0.25)
                                .kinematics(true),
                        Runs.settings().setEtaGap(0.2))
                .getHarmonics()
                .get(1);
        assertThat(v3.getCumulant2()).isCloseTo(0.041, within(0.002));
        assertThat(v3.getSubevent()).isCloseTo(0.030, within(0.003));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void flowByPtIsRecovered(boolean lossy) {
        AcceptanceSpec acceptance = lossy ? Runs.acceptance(AcceptanceKind.PAPER_SMOOTH) : null;
        List<FlowBin> bins = streamed(
                        Runs.lhcLike().events(3000).ptDependent(true).detector(Acceptances.of(acceptance)),
                        Runs.settings()
                                .setAcceptance(acceptance)
                                .setEtaGap(1.0)
                                .setPtBins(List.of(0.1, 0.3, 0.5, 0.7, 1.0, 1.3, 1.7, 2.2, 3.0)))
                .getHarmonics()
                .get(0)
                .getByPt();
        UnivariateFunction spectrum = pt -> pt * Math.exp(-pt / PtSpectrum.TEMPERATURE);
        double chiSquared = 0;
        for (FlowBin bin : bins) {
            double truth = 0.08
                    * integral(pt -> spectrum.value(pt) * PtSpectrum.flowFactor(pt), bin)
                    / integral(spectrum, bin);
            chiSquared += Math.pow((bin.getV() - truth) / bin.getError(), 2);
        }
        assertThat(bins).hasSize(8).allMatch(bin -> bin.getError() < 0.1 * bin.getV());
        assertThat(new ChiSquared(chiSquared, 8).pValue()).isGreaterThan(0.001);
    }

    private static double integral(UnivariateFunction function, FlowBin bin) {
        return new SimpsonIntegrator().integrate(10_000, function, bin.getLow(), bin.getHigh());
    }

    @ParameterizedTest
    @CsvSource({"500,500", "300,1500"})
    void unfoldingRecoversTheTrueDistribution(int fewest, int most) {
        // This Bessel-Gaussian has a mean of 0.066 and a spread of 0.024.
        SimulationSettings.Builder run = Runs.lhcLike()
                .events(10_000)
                .multiplicity(fewest, most)
                .flow(Map.of(2, 0.0602, 3, 0.03, 4, 0.012))
                .besselGaussian(Map.of(2, 0.0254));
        HarmonicSummary v2 =
                streamed(run, Runs.settings().setUnfold(true)).getHarmonics().get(0);
        assertThat(v2.getUnfolded().getMean().getValue()).isCloseTo(0.066, withinPercentage(2));
        assertThat(v2.getUnfolded().getSpread().getValue()).isCloseTo(0.024, withinPercentage(8));
        assertThat(v2.getMean()).isGreaterThan(1.06 * 0.066);
        assertThat(Math.sqrt(v2.getVariance())).isGreaterThan(1.25 * 0.024);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void thePlaneCorrelationIsOneForTiedPlanesAndZeroForIndependentOnes(boolean tied) {
        Estimate correlation = streamed(
                        Runs.lhcLike()
                                .flow(Map.of(2, 0.1, 3, 0.03, 4, 0.04))
                                .tiedPlanes(tied)
                                .kinematics(true),
                        Runs.settings().setEtaGap(1.0))
                .getCorrelations()
                .get("cos4(Psi4-Psi2)");
        assertThat(correlation.getError()).isLessThan(0.03);
        assertThat(correlation.getValue()).isCloseTo(tied ? 1 : 0, within(3.5 * correlation.getError()));
    }
}
