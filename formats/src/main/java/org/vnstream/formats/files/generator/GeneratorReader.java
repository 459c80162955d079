package org.vnstream.formats.files.generator;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.vnstream.formats.columns.ColumnOptions;
import org.vnstream.formats.files.text.Fields;
import org.vnstream.formats.files.text.Lines;
import org.vnstream.formats.files.text.Notes;
import org.vnstream.schemas.VnstreamException;

/** What the generators' formats share: declared counts, momenta in adjacent fields, and signs of a cut. */
public abstract class GeneratorReader {
    static final List<String> IDENTIFIED = List.of("px", "py", "pz", "pid");
    static final List<String> WITH_STATUS = List.of("px", "py", "pz", "pid", "status");

    /** Particle lines of one length that it takes to call the format fixed in width. */
    private static final int FIXED_WIDTH_EVIDENCE = 5;

    final Lines lines;
    final Fields fields;
    final Notes notes;
    final ParticleRows particles;
    final boolean needsMasses;
    private int width;
    private long linesOfThatWidth;
    private long lastNumber;

    /**
     * The columns are those of a particle, in the order in which the reader adds them.
     *
     * @param masses those that follow them, of mass and energy. They are parsed only if the options need them
     */
    GeneratorReader(Lines lines, Notes notes, ColumnOptions options, List<String> columns, String... masses) {
        this.lines = lines;
        this.notes = notes;
        fields = new Fields(lines);
        needsMasses = options.needMasses();
        particles = new ParticleRows(
                lines,
                Stream.concat(columns.stream(), needsMasses ? Stream.of(masses) : Stream.empty())
                        .toList());
    }

    /** The next whole event, or null after the last. */
    public final @Nullable Block next() {
        Block block = read();
        if (block != null) {
            notes.count("quarks and gluons among the particles, kept", partons(block));
        }
        return block;
    }

    abstract @Nullable Block read();

    static int partons(Block block) {
        double[] ids = block.lists().get("pid");
        int count = 0;
        for (int i = 0; ids != null && i < ids.length; i++) {
            double id = Math.abs(ids[i]);
            count += id == 21 || (id >= 1 && id <= 6) ? 1 : 0;
        }
        return count;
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
        ParticleRows.requireRoom(lines, count);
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

    /** Starts a particle with the px, py and pz that begin at a field. {@code unit} is their unit in GeV. */
    final ParticleRows addMomentum(int firstField, double unit) {
        double px = unit * fields.number(firstField, "px");
        double py = unit * fields.number(firstField + 1, "py");
        // A spectator's pz is the likeliest to overflow, and nothing needs it.
        boolean needless = px == 0 && py == 0 && fields.isOverflow(firstField + 2);
        return particles.add(px).add(py).add(needless ? 0 : unit * fields.number(firstField + 2, "pz"));
    }

    /** The same for a particle whose PDG code is in a field. */
    final ParticleRows addIdentified(int firstField, double unit, int idField) {
        return addMomentum(firstField, unit).add((double) fields.integer(idField, "the particle id"));
    }

    /** Adds the mass or energy in a field, if it is needed. It is unknown if it has overflowed. */
    final void addIfNeeded(int field) {
        if (needsMasses) {
            particles.add(fields.optionalNumber(field, "the mass or energy"));
        }
    }

    final VnstreamException cutOff(long event, String where) {
        return lines.fault("the file is cut off in event " + event + ", " + where);
    }

    final VnstreamException tooManyParticles(long event, long declared) {
        return lines.fault("event " + event + " has more than the " + declared + " particles that it declares");
    }
}
