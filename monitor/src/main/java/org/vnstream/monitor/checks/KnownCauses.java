package org.vnstream.monitor.checks;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.vnstream.avro.Alert;
import org.vnstream.avro.state.FaultTrack;
import org.vnstream.monitor.watches.Deviation;
import org.vnstream.monitor.watches.Watch;

/** How much of what one check sees is explained by the alerts of other checks. */
final class KnownCauses {
    /** A change gets an alert of its own only if it exceeds what its causes explain by this many errors. */
    private static final double CLEARLY = 5;

    private final Check check;

    /** By quantity, the largest change that other checks' faults have explained since they began. */
    private final Map<String, Double> explained;

    KnownCauses(Check check, Map<String, Double> explained) {
        this.check = check;
        this.explained = new TreeMap<>(explained);
    }

    Map<String, Double> stored() {
        return explained;
    }

    void clear() {
        explained.clear();
    }

    /** Adds up how much of each quantity the alerts of its causes explain. */
    void note(Watch.Window window, List<Check> related) {
        check.findings.stream()
                .map(Finding::deviation)
                .filter(deviation -> deviation.area() == null)
                .collect(Collectors.toMap(Deviation::quantity, deviation -> deviation, (first, later) -> first))
                .forEach((quantity, deviation) -> {
                    double sum = related.stream()
                            .filter(other -> !other.spec.name().equals(check.spec.name()))
                            .flatMapToDouble(other -> other.faults.told().stream()
                                    .mapToDouble(cause -> effectOf(other, cause, deviation, window)))
                            .sum();
                    if (sum > 0) {
                        explained.merge(quantity, Math.min(Double.MAX_VALUE, sum), Math::max);
                    }
                });
    }

    private double effectOf(Check other, FaultTrack cause, Deviation deviation, Watch.Window window) {
        return check.watch.explained(
                deviation,
                new Watch.Cause(other.spec.name(), cause.getWeight(), cause.getArea()),
                window,
                check.baselines.present().sums());
    }

    /**
     * The alert that already covers a finding: that of the same fault in another class, or of a cause that predicts as
     * large a change.
     */
    Optional<Alert> causeOf(Finding finding, Watch.Window window, List<Check> related) {
        Deviation deviation = finding.deviation();
        double excess = Math.abs(deviation.size()) - explained.getOrDefault(deviation.quantity(), 0.0);
        boolean predicted = deviation.area() != null
                || excess < Math.max(CLEARLY * deviation.error(), check.tolerance.getWarning());
        return related.stream()
                .flatMap(other -> other.faults.told().stream()
                        .filter(cause -> other.spec.name().equals(check.spec.name())
                                ? deviation.touches(cause.getArea())
                                : predicted
                                        && (effectOf(other, cause, deviation, window) > 0
                                                || explained.containsKey(deviation.quantity()))))
                .map(FaultTrack::getAlert)
                .findFirst();
    }
}
