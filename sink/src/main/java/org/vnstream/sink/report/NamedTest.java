package org.vnstream.sink.report;

import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Summary;
import org.vnstream.avro.TestSummary;

/** One test of one null, under the names that it has in JSON. */
public record NamedTest(String hypothesis, String name, TestSummary summary) {
    /** The tests that a summary has, in a fixed order. */
    public static List<NamedTest> of(Summary summary) {
        List<NamedTest> tests = new ArrayList<>();
        new TreeMap<>(summary.getTests()).forEach((hypothesis, three) -> {
            add(tests, hypothesis, "wald", three.getWald());
            add(tests, hypothesis, "likelihoodRatio", three.getLikelihoodRatio());
            add(tests, hypothesis, "score", three.getScore());
        });
        return tests;
    }

    private static void add(List<NamedTest> tests, String hypothesis, String name, @Nullable TestSummary test) {
        if (test != null) {
            tests.add(new NamedTest(hypothesis, name, test));
        }
    }
}
