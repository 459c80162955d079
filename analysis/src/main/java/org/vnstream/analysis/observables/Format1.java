package org.vnstream.analysis.observables;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.vnstream.analysis.detector.Detector;
import org.vnstream.analysis.sums.SumsCodec.Stretch;
import org.vnstream.avro.RunSettings;

/** The order and sizes of the sums in stored format 1, which had no names. This describes old data and never changes. */
public final class Format1 {
    private Format1() {}

    public static List<Stretch> of(RunSettings settings) {
        List<Integer> harmonics = settings.getHarmonics();
        List<Stretch> all = new ArrayList<>(List.of(new Stretch("counts", 18)));
        BiConsumer<String, Integer> each = (name, size) -> harmonics.forEach(n -> all.add(new Stretch(name + n, size)));
        each.accept("flow.v", 82);
        all.add(new Stretch("tests.isotropy", 72));
        all.add(new Stretch("tests.truth", 72));
        if (!settings.getNullFlow().isEmpty()) {
            all.add(new Stretch("tests.reference", 72));
        }
        all.add(new Stretch("products", new Products(settings).layout().size()));
        all.add(new Stretch("occupancy", 145));
        if (settings.getEtaGap() != null
                || !settings.getPtBins().isEmpty()
                || !settings.getEtaBins().isEmpty()) {
            all.add(new Stretch("subevent.skipped", 1));
        }
        if (settings.getEtaGap() != null) {
            each.accept("subevent.v", 6);
            if (harmonics.contains(2) && harmonics.contains(4)) {
                all.add(new Stretch("planes", 10));
            }
        }
        if (settings.getUnfold()) {
            each.accept("unfolding.v", 588);
        }
        if (new Detector(settings.getAcceptance()).hasDeadSector()) {
            return all;
        }
        each.accept("cumulants.v", 15);
        if (settings.getSymmetricCumulants()) {
            all.add(new Stretch("SC(3,2)", 21));
            all.add(new Stretch("SC(4,2)", 21));
        }
        if (!settings.getPtBins().isEmpty()) {
            all.add(new Stretch(
                    "byPt", 10 * harmonics.size() * (settings.getPtBins().size() - 1)));
        }
        if (!settings.getEtaBins().isEmpty()) {
            all.add(new Stretch(
                    "byEta", 10 * harmonics.size() * (settings.getEtaBins().size() - 1)));
        }
        return all;
    }
}
