package org.vnstream.benchmarks.fit;

import static org.vnstream.benchmarks.Rows.print;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.vnstream.benchmarks.Rows;
import org.vnstream.benchmarks.fit.Cell.Cost;
import org.vnstream.benchmarks.fit.Cell.Jvm;

/** Prints the fit's ratios beside their targets, and with {@code --all} the whole grid first. */
public final class FitBenchmark {
    private final Map<Cell, Cost> measured = new HashMap<>();

    private FitBenchmark() {}

    public static void main(String[] args) {
        boolean all = List.of(args).equals(List.of("--all"));
        if (!all && args.length > 0) {
            System.err.println("usage: benchmarks/run fit [--all]");
            System.exit(2);
        }
        print(
                "Java %d on %s, %s AVX-512. Each time is the median of 7 JMH iterations.",
                Runtime.version().feature(), System.getProperty("os.arch"), Jvm.hasAvx512() ? "with" : "without");
        FitBenchmark benchmark = new FitBenchmark();
        if (all) {
            benchmark.grid(Jvm.VECTOR);
            benchmark.grid(Jvm.SCALAR);
        }
        benchmark.targets();
    }

    private void grid(Jvm jvm) {
        print("%n%s kernel%npoint      M  harmonics  weighted   us a fit  / Q loop    bytes", jvm);
        for (WorkingPoint point : WorkingPoint.values()) {
            for (int multiplicity : List.of(50, 500, 1000, 10_000)) {
                for (String harmonics : List.of("2", "234", "123456")) {
                    for (boolean weighted : List.of(false, true)) {
                        Cost fit = fit(jvm, point, multiplicity, harmonics, weighted);
                        double ratio = fit.micros() / loop(Jvm.VECTOR, multiplicity);
                        print(
                                "%-5s %6d  %-9s  %-8s %10.1f %9.2f %8.0f",
                                point, multiplicity, harmonics, weighted, fit.micros(), ratio, fit.bytes());
                    }
                }
            }
        }
    }

    private void targets() {
        print("%nAt M = 1000, harmonics 2, 3, 4 and the LHC-like point unless stated:");
        if (Jvm.hasAvx512()) {
            overLoop(Jvm.VECTOR, "", 0.4, 1.3);
            overLoop(Jvm.AVX2, " with AVX2", 1.1, 1.7);
        } else {
            overLoop(Jvm.VECTOR, "", 1.1, 1.7);
        }
        Cost usual = fit(Jvm.VECTOR, WorkingPoint.LHC, 1000, "234", false);
        Cost large = fit(Jvm.VECTOR, WorkingPoint.LHC, 10_000, "234", false);
        Cost six = fit(Jvm.VECTOR, WorkingPoint.LHC, 1000, "123456", false);
        ratio("1000 particles at M = 10,000 / at M = 1000", large.micros() / 10, usual.micros(), 1.2);
        ratio("harmonics 1 to 6 / 2 to 4", six.micros(), usual.micros(), 2.5);
        print(
                "allocation in a fit: %.0f bytes at M = 1000 and %.0f at 10,000; target: independent of M",
                usual.bytes(), large.bytes());
        Cost weighted = fit(Jvm.VECTOR, WorkingPoint.LHC, 1000, "234", true);
        ratio("weighted / unweighted", weighted.micros(), usual.micros(), "");
        Cost scalar = fit(Jvm.SCALAR, WorkingPoint.LHC, 1000, "234", false);
        ratio("scalar / vector kernel", scalar.micros(), usual.micros(), "");
        for (GeneralOptimiser optimiser : GeneralOptimiser.values()) {
            double miss = Maxima.worstMiss(optimiser, 200);
            ratio(
                    "Commons Math's " + optimiser + " / fit",
                    cost(Jvm.VECTOR, "commonsMath", "optimiser", optimiser).micros(),
                    usual.micros(),
                    String.format(Locale.ROOT, "%s the maximum by %.0e", miss < Maxima.SAME ? "off" : "MISSES", miss));
        }
    }

    private void overLoop(Jvm jvm, String with, double lhcTarget, double paperTarget) {
        Cost lhc = fit(jvm, WorkingPoint.LHC, 1000, "234", false);
        ratio("fit / Q-vector loop" + with, lhc.micros(), loop(jvm, 1000), lhcTarget);
        Cost paper = fit(jvm, WorkingPoint.PAPER, 1000, "234", false);
        ratio("the same at the paper's point", paper.micros(), loop(jvm, 1000), paperTarget);
    }

    private Cost fit(Jvm jvm, WorkingPoint point, int size, String harmonics, boolean weighted) {
        return cost(jvm, "fit", "point", point, "multiplicity", size, "harmonics", harmonics, "weighted", weighted);
    }

    private double loop(Jvm jvm, int multiplicity) {
        return cost(jvm, "qVectorLoop", "multiplicity", multiplicity).micros();
    }

    private Cost cost(Jvm jvm, String method, Object... parameters) {
        List<String> words = List.of(parameters).stream().map(String::valueOf).toList();
        return measured.computeIfAbsent(new Cell(jvm, method, words), Cell::measure);
    }

    private static void ratio(String name, double micros, double otherMicros, double target) {
        ratio(name, micros, otherMicros, Rows.atMost(micros / otherMicros, target));
    }

    static void ratio(String name, double micros, double otherMicros, String note) {
        print("%-45s %7.1f us / %5.1f us = %6.2f   %s", name, micros, otherMicros, micros / otherMicros, note);
    }
}
