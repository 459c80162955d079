package org.vnstream.producer.files.generator;

import org.jspecify.annotations.Nullable;
import org.vnstream.producer.EventSource;
import org.vnstream.producer.files.text.Fields;
import org.vnstream.producer.files.text.Lines;
import org.vnstream.producer.files.text.Particles;
import org.vnstream.schemas.VnstreamException;

/** What the generators' formats share: declared counts, momenta in adjacent fields, and signs of a cut. */
abstract class GeneratorReader implements EventSource {
    /** Particle lines of one length that it takes to call the format fixed in width. */
    private static final int FIXED_WIDTH_EVIDENCE = 5;

    final Lines lines;
    final Fields fields;
    final Particles particles;
    private int width;
    private long linesOfThatWidth;
    private long lastNumber;

    GeneratorReader(Lines lines) {
        this(lines, Particles.Columns.GENERATOR);
    }

    GeneratorReader(Lines lines, Particles.Columns columns) {
        this.lines = lines;
        fields = new Fields(lines);
        particles = new Particles(lines, columns);
    }

    /** The event number in a field or, where it overflowed, the one after the last. */
    final long eventNumber(int field) {
        lastNumber = fields.isOverflow(field) ? lastNumber + 1 : fields.integer(field, "the event number");
        return lastNumber;
    }

    /** The particle count in a field, refused at once if it is over the limit. */
    final int declaredCount(int field) {
        long count = fields.integer(field, "the particle count");
        if (count < 0) {
            throw lines.fault("the particle count is negative");
        }
        Particles.requireRoom(lines, count);
        return (int) count;
    }

    /** Moves to the line of the next particle, when {@code read} of {@code declared} are in. */
    final void nextParticleLine(long event, int read, int declared) {
        if (!lines.next()) {
            throw cutOff(event, "after " + read + " of its " + declared + " particles");
        }
        // The stump of a number is a number too, but in a file of fixed width its line is short.
        int length = lines.end() - lines.start();
        if (!lines.terminated() && length < width && linesOfThatWidth >= FIXED_WIDTH_EVIDENCE) {
            throw cutOff(event, "inside a line");
        }
        linesOfThatWidth = length == width ? linesOfThatWidth + 1 : 1;
        width = length;
    }

    /** Adds the particle whose px, py and pz start at a field. {@code unit} is their unit in GeV. */
    final void addParticle(int firstField, double unit, double charge) {
        double px = unit * fields.number(firstField, "px");
        double py = unit * fields.number(firstField + 1, "py");
        // A spectator's pz is the likeliest to overflow, and nothing needs it.
        boolean needless = px == 0 && py == 0 && fields.isOverflow(firstField + 2);
        particles.addMomentum(px, py, needless ? 0 : unit * fields.number(firstField + 2, "pz"), charge);
    }

    /** The same for a particle whose PDG code is in a field. */
    final void addIdentified(int firstField, double unit, int idField) {
        long id = fields.integer(idField, "the particle id");
        addParticle(firstField, unit, PdgCharge.of(id));
        particles.identify((double) id, 0);
    }

    final VnstreamException cutOff(long event, String where) {
        return lines.fault("the file is cut off in event " + event + ", " + where);
    }

    final VnstreamException tooManyParticles(long event, long declared) {
        return lines.fault("event " + event + " has more than the " + declared + " particles that it declares");
    }

    /** An impact parameter or centrality, unless it is negative or NaN, which stand for unknown. */
    static @Nullable Double known(double value) {
        return value >= 0 && Double.isFinite(value) ? value : null;
    }
}
