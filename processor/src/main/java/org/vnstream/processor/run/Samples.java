package org.vnstream.processor.run;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.vnstream.avro.SampleEvent;
import org.vnstream.avro.SampleRole;

/** Which events of a window are kept. The choice is the same in whatever order and parts they are offered. */
public final class Samples {
    public static final int EACH_ROLE = 2;
    private static final Comparator<SampleEvent> ORDER = Comparator.comparingDouble(SampleEvent::getRank)
            .thenComparingLong(sample -> sample.getFit().getEvent());

    private Samples() {}

    public static List<SampleEvent> best(List<SampleEvent> some, List<SampleEvent> more) {
        return Stream.of(SampleRole.values())
                .flatMap(role -> Stream.concat(some.stream(), more.stream())
                        .filter(sample -> sample.getRole() == role)
                        .sorted(ORDER)
                        .limit(EACH_ROLE))
                .toList();
    }
}
