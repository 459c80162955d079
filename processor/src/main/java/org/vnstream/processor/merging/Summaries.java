package org.vnstream.processor.merging;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.RunAnalysis;
import org.vnstream.analysis.sums.Sums;
import org.vnstream.avro.Activity;
import org.vnstream.avro.RunState;
import org.vnstream.avro.SampleEvent;
import org.vnstream.avro.Summary;
import org.vnstream.avro.SummaryKind;
import org.vnstream.avro.Verdict;
import org.vnstream.avro.state.PartitionProgress;
import org.vnstream.avro.state.RunLedger;
import org.vnstream.monitor.quality.RunWarnings;
import org.vnstream.processor.coverage.CoverageWarnings;
import org.vnstream.schemas.CollisionTimes;

/** Makes a run's summaries from its sums and ledger. */
final class Summaries {
    private final MergedRun run;

    /** An object serves one round of publishing, since the run's sums do not change during that. */
    Summaries(MergedRun run) {
        this.run = run;
    }

    /** A tumbling window, which may be empty in this class. */
    Summary tumbling(int classIndex, long startMs) {
        Sums sums = run.sums.getOrEmpty(classIndex, startMs);
        Summary summary = window(sums, classIndex, SummaryKind.TUMBLING, startMs, startMs);
        summary.setChanges(run.plan.watches().changes(sums));
        Verdict verdict = run.plan.watches().verdict(sums);
        summary.setVerdict(verdict == Verdict.GOOD && run.isMixed(startMs) ? Verdict.NOT_JUDGED : verdict);
        List<SampleEvent> samples = classIndex == 0 && summary.getClosed() ? run.records.samples(startMs) : List.of();
        summary.setSamples(samples.isEmpty() ? null : samples);
        return summary;
    }

    /** The moving window that ends with the tumbling one at {@code lastMs}. */
    Summary moving(int classIndex, long lastMs) {
        RunAnalysis analysis = run.plan.analysis();
        long windowMs = run.plan.windowMs();
        long firstMs = Math.max(0, lastMs - (run.plan.settings().getMovingWindows() - 1) * windowMs);
        Sums merged = analysis.emptySums();
        for (long startMs = firstMs; startMs <= lastMs; startMs += windowMs) {
            Sums part = run.sums.get(classIndex, startMs);
            if (part != null) {
                merged.merge(part);
            }
        }
        return window(merged, classIndex, SummaryKind.MOVING, firstMs, lastMs);
    }

    Summary whole(int classIndex, RunState state, long nowMs) {
        RunLedger ledger = run.ledger;
        Sums totals = run.sums.getOrEmpty(classIndex, WindowSums.TOTAL);
        boolean mayLag = state == RunState.RUNNING && run.plan.settings().getUnfold();
        BiFunction<Unfoldings, Sums, Summary> summarise = (unfoldings, sums) -> mayLag
                ? unfoldings.summarise(run.plan.analysis(), sums, classIndex, nowMs)
                : run.plan.analysis().summarise(sums, true);
        Summary summary = summarise.apply(run.unfoldings, totals);
        label(summary, classIndex, SummaryKind.RUN);
        summary.setState(state);
        summary.setReferenceSums(
                state == RunState.RUNNING ? null : run.plan.watches().referenceSums(totals));
        if (ledger.getEarliestMs() != null) {
            summary.setStart(Instant.ofEpochMilli(run.plan.windowOf(ledger.getEarliestMs())));
            summary.setEnd(Instant.ofEpochMilli(ledger.getLastWindowEndMs()));
        }
        summary.getEvents().setLate(unlessZero(ledger.getLate().get(classIndex)));
        summary.setClasses(run.plan.analysis().classNames());
        summary.setActivity(new Activity(
                Instant.ofEpochMilli(run.opening.getSentMs()),
                instant(ledger.getNewestSentMs()),
                instant(ledger.getOldestNewSentMs()),
                Instant.ofEpochMilli(nowMs),
                ledger.getFitNanos() / 1e9,
                ledger.getKernel()));
        if (classIndex == 0) {
            summary.getEvents().setSent(ledger.getSent());
            summary.setRefusedRecords(unlessZero(ledger.getRefusedRecords()));
            Map<String, Long> reasons = ledger.getCoverage().getReasons();
            summary.setRejections(reasons.isEmpty() ? null : new TreeMap<>(reasons));
            summary.setMissedVerdict(unlessZero(ledger.getCoverage().getMissed()));
            summary.setBrokenFiles(unlessZero(ledger.getCoverage().getBrokenFiles()));
            summary.setSettings(run.plan.analysis().shownSettings());
            summary.setConditions(run.conditions(state));
        }
        run.good.addTo(summary, classIndex, sums -> summarise.apply(run.goodUnfoldings, sums));
        RunWarnings.add(summary, classIndex == 0 ? deliveryWarnings(state) : List.of());
        return summary;
    }

    private List<String> deliveryWarnings(RunState state) {
        RunLedger ledger = run.ledger;
        List<String> warnings = new ArrayList<>();
        if (run.opening.getFault() != null) {
            warnings.add("Every event is rejected, because " + run.opening.getFault());
        }
        if (ledger.getPartitions().stream().anyMatch(PartitionProgress::getDisagrees)) {
            warnings.add("The partitions began this run with different settings, so the events of some count as"
                    + " rejected. Send the start to every partition before any event.");
        }
        if (ledger.getMixedMs() != null) {
            warnings.add(
                    "A change of conditions reached a partition too late, or not at all. Windows up to the one from "
                            + CollisionTimes.describe(Instant.ofEpochMilli(ledger.getMixedMs()))
                            + " mix old and new conditions, and a replay will give other numbers for them.");
        }
        if (ledger.getFailure() != null) {
            warnings.add("The producer stopped short: " + ledger.getFailure());
        }
        if (state == RunState.INCOMPLETE && ledger.getSent() == null) {
            warnings.add("The producer fell silent without ending the run.");
        } else if (state == RunState.INCOMPLETE && ledger.getSent() != ledger.getEvents()) {
            warnings.add("The producer sent %d events and %d arrived.".formatted(ledger.getSent(), ledger.getEvents()));
        }
        warnings.addAll(CoverageWarnings.of(ledger.getCoverage(), ledger.getEvents(), state == RunState.COMPLETE));
        return warnings;
    }

    private Summary window(Sums sums, int classIndex, SummaryKind kind, long firstMs, long lastMs) {
        long endMs = lastMs + run.plan.windowMs();
        Summary summary = run.plan.analysis().summarise(sums, false);
        label(summary, classIndex, kind);
        summary.setStart(Instant.ofEpochMilli(firstMs));
        summary.setEnd(Instant.ofEpochMilli(endMs));
        summary.setClosed(endMs <= run.ledger.getPassedMs() || run.ledger.getIdle());
        return summary;
    }

    private void label(Summary summary, int classIndex, SummaryKind kind) {
        summary.setRun(run.name);
        summary.setClass$(run.plan.analysis().classNames().get(classIndex));
        summary.setKind(kind);
        summary.setRevision(run.ledger.getRevision());
    }

    private static @Nullable Long unlessZero(long count) {
        return count == 0 ? null : count;
    }

    private static @Nullable Instant instant(@Nullable Long timeMs) {
        return timeMs == null ? null : Instant.ofEpochMilli(timeMs);
    }
}
