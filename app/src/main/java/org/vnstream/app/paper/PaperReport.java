package org.vnstream.app.paper;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import org.vnstream.estimator.Acceptance;
import org.vnstream.schemas.VnstreamException;
import org.vnstream.sink.results.ReportFiles;

/** Recomputes the paper. */
public final class PaperReport {

    private static final List<Function<SplittableRandom, List<Section>>> PARTS = List.of(
            seeds -> List.of(SingleEvents.tableOne(seeds), SingleEvents.tableTwo(seeds), SingleEvents.fisherMatrix()),
            seeds -> List.of(EventAverages.tableThree(seeds)),
            seeds -> List.of(EventAverages.tableFour(seeds)),
            seeds -> List.of(SingleEvents.tableFive(seeds)),
            seeds -> List.of(EventAverages.tableSix(seeds)),
            seeds -> List.of(EventAverages.tableSeven(seeds), EventAverages.tableEight(seeds)),
            seeds -> List.of(Figures.scatter(seeds)),
            seeds -> Figures.acceptance(2, "g₁", Acceptance.paperStep(), seeds),
            seeds -> Figures.acceptance(4, "g₂", Acceptance.paperSmooth(), seeds),
            seeds -> List.of(VarianceFormulas.section(seeds)));

    private PaperReport() {}

    /**
     * Writes a page and CSV files into a folder, which is made if need be. One seed gives one report.
     *
     * @param progress is told the share that is done, up to 1
     * @throws VnstreamException if the folder cannot be written
     */
    public static void write(Path directory, long seed, DoubleConsumer progress) {
        try {
            Files.createDirectories(directory);
            SplittableRandom seeds = new SplittableRandom(seed);
            List<Section> sections = new ArrayList<>();
            for (int part = 0; part < PARTS.size(); part++) {
                progress.accept((double) part / PARTS.size());
                for (Section section : PARTS.get(part).apply(seeds.split())) {
                    CsvFiles.write(directory, section);
                    sections.add(section);
                }
            }
            Files.writeString(directory.resolve(ReportFiles.PAGE), HtmlPage.of(sections, seed));
            progress.accept(1);
        } catch (IOException e) {
            throw ReportFiles.failure(directory, e);
        }
    }
}
