package org.vnstream.app.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.vnstream.analysis.RunAnalysis;
import org.vnstream.app.rig.Runs;
import org.vnstream.avro.Event;
import org.vnstream.avro.PackedEvent;
import org.vnstream.estimator.FittedHarmonic;
import org.vnstream.producer.simulation.SimulationSettings;
import org.vnstream.schemas.Defaults;
import org.vnstream.schemas.Packing;
import org.vnstream.schemas.RecordCodec;
import org.vnstream.schemas.VnstreamException;

class PackingTest {
    private static Event through(Event event) {
        return RecordCodec.decode(RecordCodec.encode(Packing.pack(event)), Event.class);
    }

    @Test
    void aParticleTakesEightBytesAndIsRoundedAsDocumented() {
        Event event = Runs.events(
                        "r", SimulationSettings.lhcPbPb().multiplicity(2000).events(1), Instant.EPOCH)
                .get(0);
        int size = event.getPhi().size();
        event.setPid(event.getCharge().stream()
                .map(charge -> charge > 0 ? 211 : -321)
                .toList());
        Event back = through(event);

        assertThat(RecordCodec.encode(Packing.pack(event)).length).isBetween(8 * size, 8 * size + 200);
        for (int i = 0; i < size; i++) {
            assertThat(back.getPhi().get(i)).isCloseTo(event.getPhi().get(i), within(4.9e-5f));
            assertThat(back.getEta().get(i)).isCloseTo(event.getEta().get(i), within(2.5e-4f));
            assertThat(back.getPt().get(i) / event.getPt().get(i)).isCloseTo(1, within(2.5e-4f));
        }
        assertThat(back)
                .extracting(Event::getCharge, Event::getPid, Event::getStatus, Event::getCentrality, Event::getTruth)
                .containsExactly(event.getCharge(), event.getPid(), null, event.getCentrality(), event.getTruth());
        assertThat(through(back)).isEqualTo(back);
    }

    @Test
    void noEventsFlowMovesByATenThousandth() {
        RunAnalysis analysis = RunAnalysis.of(Defaults.settings());
        for (Event event : Runs.events("r", SimulationSettings.lhcPbPb().events(200), Instant.EPOCH)) {
            List<FittedHarmonic> exact = analysis.analyse(event).harmonics;
            List<FittedHarmonic> rounded = analysis.analyse(through(event)).harmonics;
            IntStream.range(0, 3)
                    .forEach(h -> assertThat(rounded.get(h).v())
                            .isCloseTo(exact.get(h).v(), within(1e-4)));
        }
    }

    @Test
    void anEventWithAValueThatHasNoCodeStaysAsItIsAndDamageIsNamed() {
        Event event = Runs.events(
                        "r", SimulationSettings.lhcPbPb().multiplicity(50).events(1), Instant.EPOCH)
                .get(0);
        List<Consumer<Event>> oddities = List.of(
                one -> one.getPhi().set(0, Float.NaN),
                one -> one.getPhi().set(0, 300f),
                one -> one.getPt().set(0, 0f),
                one -> one.getPt().set(0, 1e6f),
                one -> one.getEta().set(0, 16f),
                one -> one.getEta().remove(0));
        for (Consumer<Event> oddity : oddities) {
            Event odd = Defaults.copyOf(event);
            oddity.accept(odd);
            assertThat(Packing.pack(odd)).isSameAs(odd);
        }

        PackedEvent damaged = (PackedEvent) Packing.pack(event);
        damaged.setKinds(List.of());
        assertThatThrownBy(() -> RecordCodec.decode(RecordCodec.encode(damaged)))
                .isInstanceOf(VnstreamException.class)
                .hasMessageContaining("not listed");
    }
}
