package org.vnstream.monitor.migration;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Baseline;
import org.vnstream.avro.Moments;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.Watched;
import org.vnstream.avro.state.CheckTrack;
import org.vnstream.avro.state.ClassChecks;
import org.vnstream.avro.state.ClassMemory;
import org.vnstream.avro.state.FaultTrack;
import org.vnstream.avro.state.WatchMemory;
import org.vnstream.monitor.checks.ClassVerdicts;
import org.vnstream.monitor.watches.MapWatch;
import org.vnstream.monitor.watches.OccupancyMap;
import org.vnstream.monitor.watches.Vectors;
import org.vnstream.monitor.watches.Watch;
import org.vnstream.monitor.watches.Watches;
import org.vnstream.schemas.Defaults;

/**
 * What format version 1 stored of the checks, in today's form. Version 1 had one check of each kind, and a baseline that
 * held only the mean and variance of some named quantities. Each method leaves newer data as it is.
 */
public final class Version1 {
    private Version1() {}

    /** The settings, with the sums that the checks compare with in each baseline of the reference. */
    public static RunSettings settings(RunSettings settings) {
        if (settings.getReference().stream().allMatch(baseline -> baseline.getSums() != null)) {
            return settings;
        }
        RunSettings migrated = Defaults.copyOf(settings);
        migrated.setReference(settings.getReference().stream()
                .map(baseline -> withSums(baseline, settings))
                .toList());
        return migrated;
    }

    /** The verdict of each kind goes to the check that speaks for it, and a complete baseline serves as the reference. */
    public static @Nullable ClassChecks checks(@Nullable ClassChecks saved, Watches watches) {
        if (saved == null || (saved.getWatched() != null && !saved.getInherited())) {
            return saved;
        }
        ClassChecks migrated = Defaults.copyOf(saved);
        if (saved.getWatched() == null) {
            migrated.setInherited(saved.getBaselineWindowsLeft() == 0);
            migrated.setWatched(new ArrayList<>());
            tracks(migrated, watches).forEach((spec, track) -> {
                track.getStatus().setCheck(spec.name());
                migrated.getWatched().add(new Watched(spec.title(), spec.unit(), spec.tolerance(), track.getStatus()));
            });
        }
        if (migrated.getInherited() && migrated.getBaseline() != null) {
            migrated.setBaseline(withSums(migrated.getBaseline(), watches.settings()));
        }
        return migrated;
    }

    /** An alert that fires becomes a fault that its check follows, and that began with the window which raised it. */
    public static ClassMemory memory(@Nullable ClassChecks saved, @Nullable ClassMemory memory, Watches watches) {
        Map<String, WatchMemory> memories = new HashMap<>(memory == null ? Map.of() : memory.getWatches());
        if (saved != null) {
            tracks(saved, watches).forEach((spec, track) -> {
                if (track.getAlert() != null) {
                    FaultTrack fault = new FaultTrack(track.getAlert(), null, 0.0, 0, track.getHealthyInRow(), 0L);
                    ByteBuffer none = ByteBuffer.allocate(0);
                    memories.put(
                            spec.name(), new WatchMemory(none, List.of(), none, 0, none, List.of(fault), List.of()));
                }
            });
        }
        // Release 0.2 took such alerts over too, and stored them without a beginning.
        memories.values().stream()
                .flatMap(watch -> watch.getFaults().stream())
                .filter(fault -> fault.getAlert() != null
                        && fault.getAlert().getBegan() == null
                        && fault.getAlert().getStart() != null)
                .forEach(fault -> fault.setBeganMs(fault.getAlert().getStart().toEpochMilli()));
        return new ClassMemory(memories);
    }

    private static Map<Watch.Spec, CheckTrack> tracks(ClassChecks saved, Watches watches) {
        Map<Watch.Spec, CheckTrack> tracks = new LinkedHashMap<>();
        for (Watch watch : watches.all()) {
            Watch.Spec spec = watch.spec();
            CheckTrack track = saved.getTracks().get(spec.kind().name());
            if (track != null && spec.name().equals(ClassVerdicts.LEADS.get(spec.kind()))) {
                tracks.put(spec, track);
            }
        }
        return tracks;
    }

    private static Baseline withSums(Baseline baseline, RunSettings settings) {
        if (baseline.getSums() != null) {
            return baseline;
        }
        Map<String, List<Double>> sums = new HashMap<>();
        Map.of("flow", flow(baseline, settings.getHarmonics()), "map", map(baseline))
                .forEach((check, vector) -> {
                    if (vector.length > 0) {
                        sums.put(check, Arrays.stream(vector).boxed().toList());
                    }
                });
        return new Baseline(
                baseline.getClass$(), baseline.getFitted(), baseline.getRejected(), baseline.getQuantities(), sums);
    }

    /** The front of the flow check's sums: three counts, and then for each harmonic Σv, Σv and Σv². */
    private static double[] flow(Baseline baseline, List<Integer> harmonics) {
        double[] vector = new double[3 + 3 * harmonics.size()];
        for (int h = 0; h < harmonics.size(); h++) {
            Moments v = baseline.getQuantities().get("v" + harmonics.get(h));
            if (v == null) {
                return Vectors.NONE;
            }
            double n = (double) v.getCount();
            Arrays.fill(vector, 0, 3, n);
            Arrays.fill(vector, 3 + 3 * h, 5 + 3 * h, n * v.getMean());
            vector[5 + 3 * h] = n * v.getMean() * v.getMean() + (n - 1) * v.getVariance();
        }
        return vector;
    }

    /** The map's sums, as if the events had the multiplicity whose counting alone gives the variance that they had. */
    private static double[] map(Baseline baseline) {
        List<Moments> shares = IntStream.range(0, OccupancyMap.SECTORS)
                .mapToObj(sector -> baseline.getQuantities().get("bin" + sector))
                .filter(Objects::nonNull)
                .toList();
        double variance = shares.stream().mapToDouble(Moments::getVariance).sum();
        return shares.size() < OccupancyMap.SECTORS || !(variance > 0)
                ? Vectors.NONE
                : MapWatch.ideal(
                        (double) baseline.getFitted(),
                        1 / variance,
                        sector -> shares.get(sector).getMean());
    }
}
