package org.vnstream.monitor.watches;

import java.util.stream.DoubleStream;
import org.vnstream.avro.Alert;
import org.vnstream.avro.Area;
import org.vnstream.avro.Range;

/** Parts of the detector. */
public final class Areas {
    /** A range of η counts as at most this wide, which is about a tracker's. */
    private static final double FULL_ETA = 2;

    private Areas() {}

    static double extent(Area area) {
        return (area.getPhi() == null ? 1 : width(area.getPhi()) / 360)
                * (area.getEta() == null ? 1 : Math.min(1, width(area.getEta()) / FULL_ETA));
    }

    /** A ring and a sector always cross, and are two faults all the same. */
    static boolean touch(Area a, Area b) {
        if ((a.getPhi() == null) != (b.getPhi() == null)) {
            return false;
        }
        boolean inEta = a.getEta() == null || b.getEta() == null || touch(a.getEta(), b.getEta(), 0);
        return inEta
                && (a.getPhi() == null
                        || DoubleStream.of(-360, 0, 360).anyMatch(turn -> touch(a.getPhi(), b.getPhi(), turn)));
    }

    /** Such as "sector from 100° to 130°". */
    public static String describe(Area area) {
        Range phi = area.getPhi();
        Range eta = area.getEta();
        String sector = phi == null
                ? ""
                : Deviation.say(
                        "from %.0f° to %.0f°", phi.getLow(), phi.getHigh() > 360 ? phi.getHigh() - 360 : phi.getHigh());
        String ring = eta == null ? "" : Deviation.say("η from %.1f to %.1f", eta.getLow(), eta.getHigh());
        return eta == null ? "sector " + sector : phi == null ? "ring of " + ring : "patch " + sector + " and " + ring;
    }

    /** Gives an alert the place of its fault. */
    public static void mark(Alert alert, Area area) {
        Range phi = area.getPhi();
        if (phi != null) {
            alert.setSectorLow(phi.getLow());
            alert.setSectorHigh(phi.getHigh() > 360 ? phi.getHigh() - 360 : phi.getHigh());
        }
        alert.setEta(area.getEta());
    }

    private static boolean touch(Range a, Range b, double shift) {
        return a.getLow() <= b.getHigh() + shift && b.getLow() + shift <= a.getHigh();
    }

    private static double width(Range range) {
        return range.getHigh() - range.getLow();
    }
}
