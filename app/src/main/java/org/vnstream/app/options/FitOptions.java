package org.vnstream.app.options;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.LikelihoodKind;
import org.vnstream.avro.RunSettings;
import org.vnstream.formats.files.EfficiencyTables;
import org.vnstream.monitor.RunPlan;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How each event is fitted. An option that is not given leaves the setting as it is. */
public final class FitOptions {
    @Option(
            names = "--harmonics",
            split = ",",
            paramLabel = "N",
            order = Groups.FIT,
            description = "The harmonics to fit, from 1 to 8. Default: 2,3,4.")
    private @Nullable List<Integer> harmonics;

    @Option(
            names = "--acceptance",
            paramLabel = "paper-step|paper-smooth|FILE|none",
            order = Groups.FIT,
            description =
                    "The acceptance that the analysis assumes. A table has phi_low, phi_high and efficiency, and may have cells, as calibrate writes them.")
    private @Nullable String acceptance;

    @Option(
            names = "--efficiency",
            paramLabel = "FILE|none",
            order = Groups.FIT,
            description =
                    "The absolute efficiency, whose inverse weighs each particle: a table with pt_low, pt_high and efficiency.")
    private @Nullable String efficiency;

    @Option(
            names = "--likelihood",
            paramLabel = "weighted|conditional",
            order = Groups.FIT,
            description = "How the fit allows for the acceptance. Default: weighted. A dead sector needs conditional.")
    private @Nullable LikelihoodKind likelihood;

    @Option(
            names = "--min-multiplicity",
            paramLabel = "M",
            order = Groups.FIT,
            description = "Reject events with fewer selected particles. Default: 4 for each harmonic.")
    private @Nullable Integer minMultiplicity;

    @Option(
            names = "--null-flow",
            paramLabel = "N=V,...|none",
            order = Groups.FIT,
            description =
                    "Also test each event against a v_n for every fitted harmonic, such as 2=0.08,3=0.03,4=0.012.")
    private @Nullable String nullFlow;

    @Mixin
    private SelectionOptions selection;

    @Mixin
    private TableOptions tables;

    public SelectionOptions selection() {
        return selection;
    }

    public TableOptions tables() {
        return tables;
    }

    /** Changes the settings as the options say, and checks them. */
    public RunSettings applyTo(RunSettings settings) {
        override(settings);
        return UsageException.whenInvalid(() -> RunPlan.of(settings)).settings();
    }

    void override(RunSettings settings) {
        Given.set(
                harmonics,
                orders -> settings.setHarmonics(orders.stream().sorted().toList()));
        Given.set(acceptance, value -> settings.setAcceptance(tables.acceptance(value)));
        Given.set(
                efficiency,
                file -> settings.setEfficiency(file.equals("none") ? null : EfficiencyTables.read(Path.of(file))));
        Given.set(likelihood, settings::setLikelihood);
        Given.set(minMultiplicity, settings::setMinMultiplicity);
        Given.set(
                nullFlow,
                text -> settings.setNullFlow(
                        text.equals("none") ? List.of() : Values.of("--null-flow", text, Values::flow)));
        selection.applyTo(settings);
    }

    boolean givesAcceptance() {
        return acceptance != null;
    }
}
