package org.vnstream.app.options;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.AcceptanceKind;
import org.vnstream.avro.AcceptanceSpec;
import org.vnstream.avro.Area;
import org.vnstream.avro.Range;
import org.vnstream.avro.Sector;
import org.vnstream.schemas.RecordJson;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What a change of conditions changes. */
public final class ChangeOptions {
    /** The values of {@code --new-baseline} as a switch, which a settings file may give. */
    private static final String ALL_CHECKS = "true";

    private static final String NO_CHECKS = "false";

    @Option(
            names = "--check",
            paramLabel = "NAME=WARNING,ALARM,DRIFT|off",
            order = 2,
            description = "New tolerances of a check, such as multiplicity=5%%,15%%,off; or rate=off. Can be repeated.")
    private List<String> checks = new ArrayList<>();

    @Option(
            names = "--new-baseline",
            arity = "0..1",
            fallbackValue = ALL_CHECKS,
            paramLabel = "NAME,...",
            order = 2,
            description =
                    "These checks, or else all, forget their baseline and their reference, and gather a new baseline.")
    private String baselineChecks = NO_CHECKS;

    @Option(
            names = "--mask",
            paramLabel = "LO..HI[:eta=A..B]",
            order = 2,
            description =
                    "Leave out an area in degrees, such as 100..120 or 0..360:eta=0.7.., and take it for dead. Can be repeated.")
    private List<String> masks = new ArrayList<>();

    @Option(names = "--unmask", order = 2, description = "End the earlier masks.")
    private boolean unmask;

    @Option(
            names = "--acceptance",
            paramLabel = "paper-step|paper-smooth|FILE|none",
            order = 2,
            description = "A new acceptance, in place of the one that the run has.")
    private @Nullable String acceptance;

    @Option(
            names = "--from",
            paramLabel = "TIME",
            order = 3,
            description =
                    "The earliest collision time: a date such as 2026-03-01T12:00:00Z, or 90s where times count from 0. Default: as soon as possible.")
    private @Nullable String from;

    @Mixin
    private TableOptions tables;

    /** Adds them to a request. */
    public ObjectNode addTo(ObjectNode request) {
        boolean newBaseline = !baselineChecks.equals(NO_CHECKS);
        if (newBaseline && !baselineChecks.equals(ALL_CHECKS)) {
            List.of(baselineChecks.split(",", -1)).forEach(request.putArray("baselineChecks")::add);
        }
        if (checks.isEmpty() && masks.isEmpty() && !newBaseline && !unmask && acceptance == null) {
            throw new UsageException(
                    "nothing would change: give --check, --new-baseline, --mask, --unmask or --acceptance");
        }
        request.put("newBaseline", newBaseline).put("unmask", unmask).put("time", Values.timeText("--from", from));
        request.putArray("tolerances")
                .addAll(Tolerances.override(null, checks).stream()
                        .map(RecordJson::toJson)
                        .toList());
        request.putArray("masks")
                .addAll(masks.stream()
                        .map(text -> RecordJson.toJson(Values.of("--mask", text, ChangeOptions::area)))
                        .toList());
        if (acceptance != null) {
            // In a change, no acceptance means that it stays as it is.
            AcceptanceSpec uniform =
                    new AcceptanceSpec(AcceptanceKind.TABLE, List.of(new Sector(0.0, 2 * Math.PI, 1.0)));
            request.set(
                    "acceptance",
                    RecordJson.toJson(Objects.requireNonNullElse(tables.acceptance(acceptance), uniform)));
        }
        return request;
    }

    private static Area area(String text) {
        List<String> parts = List.of(text.split(":", -1));
        List<Double> ends =
                Values.range(parts.get(0)).stream().map(Values::number).toList();
        Range phi = new Range(ends.get(0), ends.get(1) + (ends.get(1) < ends.get(0) ? 360 : 0));
        return new Area(
                phi, Cuts.of(parts.subList(1, parts.size()), List.of("eta")).range("eta"));
    }
}
