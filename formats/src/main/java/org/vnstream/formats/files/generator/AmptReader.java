package org.vnstream.formats.files.generator;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.vnstream.formats.columns.ColumnOptions;
import org.vnstream.formats.files.text.Lines;
import org.vnstream.formats.files.text.Notes;

/** AMPT's ampt.dat: an event line of 10 or 11 numbers, then particles as id, px, py, pz, mass, x, y, z, t. */
public final class AmptReader extends GeneratorReader {
    private static final int PARTICLE_FIELDS = 9;
    private static final int EVENT_FIELDS = 10;
    /** AMPT's own id, outside the PDG's scheme. */
    private static final int DEUTERON = 42;

    private static final int PDG_DEUTERON = 1_000_010_020;

    public AmptReader(Lines lines, Notes notes, ColumnOptions options) {
        super(lines, notes, options, IDENTIFIED, "mass");
    }

    /** Whether a file that starts with these lines is in this format. */
    public static boolean recognises(List<String> head) {
        // The rows of a table are all as wide, and an event with particles is followed by a narrower line.
        return head.get(0).matches("([\\d*]+\\s+){3}[-\\d.*]+(\\s+[-\\d.*]+){6,7}")
                && (head.size() < 2
                        || words(head.get(0))[2].matches("0+")
                        || words(head.get(1)).length <= PARTICLE_FIELDS);
    }

    /** Whether these lines start zpc.dat, which has a shorter event line and the partons before they form hadrons. */
    public static boolean recognisesPartons(List<String> head) {
        return head.size() > 1
                && head.get(0).matches("(\\d+\\s+){3}[\\d.]+(\\s+\\d+){4}")
                && words(head.get(1)).length == PARTICLE_FIELDS
                && words(head.get(1))[0].matches("-?[1-6]|21");
    }

    private static String[] words(String line) {
        return line.split("\\s+", -1);
    }

    @Override
    @Nullable
    Block read() {
        if (!lines.next()) {
            return null;
        }
        fields.split(EVENT_FIELDS, "an event line");
        long number = eventNumber(0);
        int count = declaredCount(2);
        double impact = fields.optionalNumber(3, "the impact parameter");
        double plane =
                fields.count() > EVENT_FIELDS ? fields.optionalNumber(EVENT_FIELDS, "the reaction plane") : Double.NaN;
        for (int i = 0; i < count; i++) {
            nextParticleLine(number, i, count);
            fields.split(PARTICLE_FIELDS, "a particle");
            if (fields.count() > PARTICLE_FIELDS) {
                throw lines.fault("event " + number + " ends after " + i + " of its " + count + " particles");
            }
            long id = fields.integer(0, "the particle id");
            addMomentum(1, 1).add((double) (Math.abs(id) == DEUTERON ? Long.signum(id) * (long) PDG_DEUTERON : id));
            addIfNeeded(4);
        }
        if (lines.peek() && lines.terminated() && fields.split() == PARTICLE_FIELDS) {
            throw tooManyParticles(number, count);
        }
        return particles.take(number).withKnown("impact_parameter", impact).with("reaction_plane", plane);
    }
}
