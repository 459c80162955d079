package org.vnstream.analysis.detector;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.AcceptanceCell;
import org.vnstream.avro.AcceptanceKind;
import org.vnstream.avro.AcceptanceSpec;
import org.vnstream.avro.Sector;
import org.vnstream.estimator.Acceptance;
import org.vnstream.schemas.CellSectors;
import org.vnstream.schemas.VnstreamException;

/** Turns the record of an acceptance into the estimator's. */
public final class Acceptances {
    private Acceptances() {}

    /** The acceptance of a cell, with every efficiency multiplied by a factor. */
    static Acceptance of(AcceptanceCell cell, double factor) {

        List<Sector> sectors = CellSectors.of(cell);
        sectors.forEach(sector -> sector.setEfficiency(factor * sector.getEfficiency()));
        return of(new AcceptanceSpec(AcceptanceKind.TABLE, sectors));
    }

    /**
     * The acceptance of a detector without cells. Null is a perfect detector.
     *
     * @throws VnstreamException if a table is not a valid one
     */
    public static Acceptance of(@Nullable AcceptanceSpec spec) {
        if (spec == null) {
            return Acceptance.uniform();
        }
        try {
            return switch (spec.getKind()) {
                case PAPER_STEP -> Acceptance.paperStep();
                case PAPER_SMOOTH -> Acceptance.paperSmooth();
                case TABLE ->
                    Acceptance.table(spec.getSectors().stream()
                            .map(s -> new Acceptance.Sector(s.getPhiLow(), s.getPhiHigh(), s.getEfficiency()))
                            .toList());
            };
        } catch (IllegalArgumentException e) {
            throw new VnstreamException(String.valueOf(e.getMessage()), e);
        }
    }
}
