package org.vnstream.app.rig;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.function.Predicate;

/** Releases 0.1 and 0.2 gave roots of cumulants that lie under 4 errors from zero, where today's summary has a limit. */
public final class NoisyRoots {
    private NoisyRoots() {}

    /** Checks that each such root is what today's limit comes from, and takes both out of the summaries and their classes. */
    public static void reconcile(JsonNode today, JsonNode released) {
        for (JsonNode result : today.path("results").valueStream().toList()) {
            String name = result.get("name").asText();
            if (name.matches("(gapC|c)umulant[46]") && result.hasNonNull("absent")) {
                check(today, released, name, result.get("n").asInt());
                List.of(today, released)
                        .forEach(one -> remove(one, name, result.get("n").asInt()));
            }
        }
        for (int i = 0; i < released.path("byClass").size(); i++) {
            reconcile(today.path("byClass").path(i), released.get("byClass").get(i));
        }
        if (released.has("good")) {
            reconcile(today.path("good"), released.get("good"));
        }
    }

    private static void check(JsonNode today, JsonNode released, String name, int n) {
        JsonNode harmonic = find(released, "harmonics", one -> one.get("n").asInt() == n);
        JsonNode result = find(released, "results", named(name, n));
        JsonNode root = harmonic.has(name) ? harmonic.get(name) : result.at("/values/0");
        if (root.isNumber()) {
            int k = name.endsWith("4") ? 4 : 6;
            JsonNode rootError = harmonic.has(name) ? harmonic.get(name + "Error") : result.at("/errors/0");
            double power = Math.pow(root.asDouble(), k);
            double error = k * power * rootError.asDouble() / root.asDouble();
            assertThat(find(today, "results", named(name + "Limit", n))
                            .at("/values/0")
                            .asDouble())
                    .as("the limit of %s at n = %d", name, n)
                    .isCloseTo(Math.pow(power + 1.6449 * error, 1.0 / k), withinPercentage(1e-7));
            // A sixth root is also withheld where the fourth is.
            assertThat(k == 6 || power < 4 * error).as(name + " is noise").isTrue();
        }
    }

    private static void remove(JsonNode summary, String name, int n) {
        if (summary.get("results") instanceof ArrayNode results) {
            for (int i = results.size() - 1; i >= 0; i--) {
                if (named(name, n).or(named(name + "Limit", n)).test(results.get(i))) {
                    results.remove(i);
                }
            }
        }
        ((ObjectNode) find(summary, "harmonics", one -> one.get("n").asInt() == n))
                .remove(List.of(name, name + "Error", name + "Absent", name + "Limit"));
    }

    private static Predicate<JsonNode> named(String name, int n) {
        return one -> one.get("name").asText().equals(name) && one.path("n").asInt() == n;
    }

    private static JsonNode find(JsonNode summary, String list, Predicate<JsonNode> wanted) {
        return summary.path(list).valueStream().filter(wanted).findFirst().orElse(MissingNode.getInstance());
    }
}
