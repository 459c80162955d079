package org.vnstream.formats.files.generator;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.vnstream.formats.columns.ColumnOptions;
import org.vnstream.formats.files.text.Lines;
import org.vnstream.formats.files.text.Notes;
import org.vnstream.schemas.Reasons;

/**
 * OSCAR1997A, as UrQMD's f19 and iSS write it, and AMPT with another tag and comments. UrQMD's variant for visualisation has a block for each time step, of
 * which the last is the final state.
 */
public final class Oscar1997Reader extends GeneratorReader {

    private static final int PARTICLE_FIELDS = 11;
    private static final int STEPPED_EVENT_FIELDS = 6;

    /** The step at which the event before ended, in the variant with steps. */
    private long finalStep = -1;

    public Oscar1997Reader(Lines lines, Notes notes, ColumnOptions options) {
        super(lines, notes, options, IDENTIFIED, "energy", "mass");
    }

    /** Whether a file that starts with these lines is in this format. */
    public static boolean recognises(List<String> head) {
        return head.get(0).matches("OSC(AR)?1997A.*");
    }

    @Override
    @Nullable
    Block read() {
        while (lines.next()) {
            if (lines.startsWith("OSC")) {
                skipHeader();
            } else if (lines.first() != '#') {
                return readEvent();
            }
        }
        return null;
    }

    private void skipHeader() {
        if (lines.next() && lines.terminated() && !lines.startsWith("final_id_p_x")) {
            throw lines.fault("OSCAR1997A is read with the content final_id_p_x, not " + Reasons.quote(lines.text()));
        }
        if (!lines.next() || !lines.terminated()) {
            throw lines.fault("the file is cut off in its header");
        }
    }

    private Block readEvent() {
        while (true) {
            fields.split(4, "an event line");
            boolean stepped = fields.count() == STEPPED_EVENT_FIELDS;
            long number = eventNumber(0);
            int count = declaredCount(1);
            double impact = fields.optionalNumber(2, "the impact parameter");
            // The angle by which the event has been turned. Nearly all files have 0 there.
            double plane = fields.optionalNumber(3, "the event's angle");
            long steps = stepped ? (long) fields.number(4, "the number of steps") : 0;
            long step = stepped ? (long) fields.number(5, "the step") : 0;
            readParticles(number, count);
            boolean more = lines.peek();
            if (more && lines.first() != '#' && fields.split() >= PARTICLE_FIELDS) {
                throw tooManyParticles(number, count);
            }
            if (stepped) {
                boolean whole = more && lines.terminated();
                if (whole && fields.count() > 0 && fields.text(0).equals(Long.toString(number))) {
                    lines.next();
                    continue;
                }
                if (!whole && step < steps && step != finalStep) {
                    throw cutOff(number, "after step " + step + " of " + steps);
                }
                finalStep = step;
            }
            return particles
                    .take(number)
                    .withKnown("impact_parameter", impact)
                    .with("reaction_plane", plane == 0 ? Double.NaN : plane);
        }
    }

    private void readParticles(long number, int count) {
        particles.clear();
        for (int i = 0; i < count; i++) {
            nextParticleLine(number, i, count);
            fields.split(PARTICLE_FIELDS, "a particle");
            addIdentified(2, 1, 1);
            addIfNeeded(5);
            addIfNeeded(6);
        }
    }
}
