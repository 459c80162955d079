package org.vnstream.sink.report;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.vnstream.avro.Fit;
import org.vnstream.avro.HarmonicFit;
import org.vnstream.avro.SampleEvent;
import org.vnstream.schemas.RecordJson;

/** A window's sample events for a terminal: each one's fit, tests, and azimuths beside the fitted density. */
public final class EventText {
    private static final int BAR = 50;

    private EventText() {}

    /** {@code sample} is as the API serves it. */
    public static String of(JsonNode sample) {
        StringBuilder text = new StringBuilder(
                "Window from " + ShiftText.time(sample, "start") + " to " + ShiftText.time(sample, "end"));
        text.append(sample.path("events").isEmpty() ? ": it keeps no events.\n" : "\n");
        for (JsonNode json : sample.path("events")) {
            SampleEvent event = RecordJson.fromJson(json, SampleEvent.class);
            Fit fit = event.getFit();
            text.append(Text.format(
                            "%nEvent %d (%s): %s, %d particles, chi2 %s for %d dof%n",
                            fit.getEvent(),
                            event.getRole(),
                            fit.getStatus(),
                            fit.getMultiplicity(),
                            Text.number(event.getChiSquared()),
                            event.getDof()))
                    .append(values(fit, json.path("fit").path("tests")))
                    .append(azimuths(event));
        }
        return text.toString();
    }

    private static String values(Fit fit, JsonNode tests) {
        List<List<String>> rows = new ArrayList<>(List.of(List.of("", "value", "p-value")));
        for (HarmonicFit one : Objects.requireNonNullElse(fit.getHarmonics(), List.<HarmonicFit>of())) {
            rows.add(List.of("v" + one.getN(), Text.measured(one.getV(), one.getVError()), ""));
            rows.add(List.of("Psi" + one.getN() + " (rad)", Text.measured(one.getPsi(), one.getPsiError()), ""));
        }
        for (Map.Entry<String, JsonNode> hypothesis : tests.properties()) {
            hypothesis
                    .getValue()
                    .properties()
                    .forEach(test -> rows.add(List.of(
                            hypothesis.getKey() + " " + test.getKey(),
                            Text.number(test.getValue().path("statistic").asDouble()),
                            Text.number(test.getValue().path("pValue").asDouble()))));
        }
        return Text.table(rows);
    }

    private static String azimuths(SampleEvent event) {
        List<Integer> counts = event.getCounts();
        double most = Stream.concat(counts.stream(), event.getExpected().stream())
                .mapToDouble(Number::doubleValue)
                .reduce(1, Math::max);
        List<List<String>> rows = new ArrayList<>(List.of(List.of("phi from", "seen", "fit", "# seen, | fit")));
        for (int i = 0; i < counts.size(); i++) {
            double expected = event.getExpected().get(i);
            int length = (int) Math.round(BAR * counts.get(i) / most);
            StringBuilder bar = new StringBuilder("#".repeat(length) + " ".repeat(BAR + 1 - length));
            bar.setCharAt((int) Math.round(BAR * Math.max(0, expected) / most), '|');
            rows.add(List.of(
                    Text.format("%.0f", 360.0 * i / counts.size()),
                    counts.get(i).toString(),
                    Text.format("%.1f", expected),
                    bar.toString()));
        }
        return Text.table(rows);
    }
}
