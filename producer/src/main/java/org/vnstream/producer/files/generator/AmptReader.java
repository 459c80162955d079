package org.vnstream.producer.files.generator;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Event;
import org.vnstream.producer.files.text.Lines;

/** AMPT's ampt.dat: an event line of 10 or 11 numbers, then particles as id, px, py, pz, mass, x, y, z, t. */
public final class AmptReader extends GeneratorReader {
    private static final int PARTICLE_FIELDS = 9;
    private static final int EVENT_FIELDS = 10;
    /** AMPT's own id, outside the PDG's scheme. */
    private static final int DEUTERON = 42;

    private static final int PDG_DEUTERON = 1_000_010_020;

    public AmptReader(Lines lines) {
        super(lines);
    }

    /** Whether a file that starts with these lines is in this format. */
    public static boolean recognises(List<String> head) {
        return head.get(0).matches("([\\d*]+\\s+){3}[-\\d.*]+(\\s+[-\\d.*]+){6,7}");
    }

    @Override
    public @Nullable Event next() {
        if (!lines.next()) {
            return null;
        }
        fields.split(EVENT_FIELDS, "an event line");
        long number = eventNumber(0);
        int count = declaredCount(2);
        double impact = fields.optionalNumber(3, "the impact parameter");
        for (int i = 0; i < count; i++) {
            nextParticleLine(number, i, count);
            fields.split(PARTICLE_FIELDS, "a particle");
            if (fields.count() > PARTICLE_FIELDS) {
                throw lines.fault("event " + number + " ends after " + i + " of its " + count + " particles");
            }
            long id = fields.integer(0, "the particle id");
            addParticle(1, 1, Math.abs(id) == DEUTERON ? Long.signum(id) : PdgCharge.of(id));
            particles.identify(Math.abs(id) == DEUTERON ? Long.signum(id) * PDG_DEUTERON : (double) id, 0);
        }
        if (lines.peek() && lines.terminated() && fields.split() == PARTICLE_FIELDS) {
            throw tooManyParticles(number, count);
        }
        Event event = particles.take(number);
        event.setImpactParameter(known(impact));
        return event;
    }
}
