package org.vnstream.analysis;

import java.util.List;
import org.vnstream.analysis.columns.Columns;
import org.vnstream.analysis.selection.Selected;
import org.vnstream.analysis.selection.Selection;
import org.vnstream.avro.AcceptanceKind;
import org.vnstream.avro.AcceptanceSpec;
import org.vnstream.avro.Event;
import org.vnstream.avro.RunSettings;
import org.vnstream.avro.Sector;
import org.vnstream.estimator.Acceptance;
import org.vnstream.estimator.Particles;
import org.vnstream.estimator.ensemble.AcceptanceMeasurement;
import org.vnstream.schemas.VnstreamException;

/** Measures the acceptance from events with random planes, after the cuts and rotation of a run's settings. */
public final class Calibration {
    /** Sectors of 5°. */
    public static final int DEFAULT_SECTORS = AcceptanceMeasurement.DEFAULT_SECTORS;

    private final Selection selection;
    private final AcceptanceMeasurement measurement;
    private final Selected selected = new Selected();
    private final Particles turned = new Particles();

    /** Throws a {@link VnstreamException} for an invalid cut, or unless there are 4 to 720 sectors. */
    public Calibration(RunSettings settings, int sectors) {
        selection = new Selection(settings, Acceptance.uniform());
        try {
            measurement = new AcceptanceMeasurement(sectors);
        } catch (IllegalArgumentException e) {
            throw new VnstreamException(String.valueOf(e.getMessage()), e);
        }
    }

    /** Adds an event. Throws a {@link VnstreamException} if it is invalid or lacks a column that a cut needs. */
    public void add(Event event) {
        Columns columns = new Columns(event);
        selection.requireColumns(event);
        selection.select(columns, selected);
        double rotation = selection.rotation(event);
        turned.clear();
        for (int i = 0; i < selected.particles.size(); i++) {
            turned.add(selected.particles.phi(i) + rotation, selected.particles.weight(i));
        }
        measurement.add(turned);
    }

    /** The particles selected so far. */
    public long particles() {
        return measurement.particles();
    }

    /** The table: 1 for the best sector, 0 for a dead one. Throws a {@link VnstreamException} for too few particles. */
    public AcceptanceSpec table() {
        try {
            List<Sector> sectors = measurement.sectors().stream()
                    .map(sector -> new Sector(sector.low(), sector.high(), sector.efficiency()))
                    .toList();
            return new AcceptanceSpec(AcceptanceKind.TABLE, sectors);
        } catch (IllegalArgumentException e) {
            throw new VnstreamException(String.valueOf(e.getMessage()), e);
        }
    }
}
