package org.vnstream.formats.files.generator;

import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.vnstream.formats.columns.Column;
import org.vnstream.formats.columns.ColumnOptions;
import org.vnstream.formats.files.text.Lines;
import org.vnstream.formats.files.text.Notes;
import org.vnstream.schemas.Kinematics;
import org.vnstream.schemas.Reasons;
import org.vnstream.schemas.expression.Expression;
import org.vnstream.schemas.expression.Operation;

/**
 * HepMC's two ASCII layouts: HepMC3's Asciiv3 and HepMC2's IO_GenEvent. The line that opens a listing decides, not the
 * version, which is the library's. Status 1 is the final state, and so are JETSCAPE's bulk hadrons.
 */
public final class HepMcReader extends GeneratorReader {
    private static final String MARK = "HepMC::";
    private static final int PID = WITH_STATUS.indexOf("pid");
    private static final int STATUS = WITH_STATUS.indexOf("status");
    private static final Pattern PARENT = Pattern.compile("\\d{1,18}");
    private static final String NOT_FINAL = "beam, decayed and intermediate particles (status other than 1), left out";

    /** JEWEL balances its recoils with pions of 1 keV. In GeV. */
    private static final double DUMMY_MOMENTUM = 1e-5;

    /**
     * By their number in the event, the hadrons of status 11 or 27 that have no daughters so far. JETSCAPE writes its
     * bulk so, while in other generators such particles decay.
     */
    private final Map<Long, double[]> bulk = new LinkedHashMap<>();

    /**
     * Whether {@code --where} cuts on the status. If so, {@link #bulk} also holds every other particle without
     * daughters, since the cut may ask for it.
     */
    private final boolean anyStatus;

    /** The statuses that a cut asks for by ==. */
    private final Set<Double> asked = new HashSet<>();

    private boolean started;
    private boolean listing;
    private boolean version3;

    // The event being read.
    private long number;
    private double unit;
    private long verticesDue;
    private long particlesDue;
    private HeavyIon heavyIon = HeavyIon.UNKNOWN;
    private double weight;
    private boolean anyLeftOut;

    public HepMcReader(Lines lines, Notes notes, ColumnOptions options) {
        super(lines, notes, options, WITH_STATUS, "energy", "mass");
        anyStatus = options.cutsOn(Column.STATUS);
        options.where().forEach(cut -> noteAsked(cut.expression()));
    }

    private void noteAsked(Expression cut) {
        if (cut instanceof Expression.Call call
                && call.operation() == Operation.EQUAL
                && cut.names().stream().anyMatch(name -> Column.titled(name) == Column.STATUS)) {
            for (Expression side : cut.parts()) {
                if (side instanceof Expression.Constant constant) {
                    asked.add(constant.value());
                }
            }
        }
        cut.parts().forEach(this::noteAsked);
    }

    /** Whether a file that starts with these lines is in this format. */
    public static boolean recognises(List<String> head) {
        return head.stream().anyMatch(line -> line.startsWith(MARK));
    }

    @Override
    @Nullable
    Block read() {
        while (lines.next()) {
            if (!lines.terminated() && !lines.text().endsWith("END_EVENT_LISTING")) {
                throw lines.fault("the file is cut off inside a line");
            } else if (lines.startsWith(MARK)) {
                started = true;
                readMark(lines.text());
            } else if (!started) {
                notes.count("lines before the HepMC header, left out");
            } else if (listing && lines.first() == 'E') {
                return readEvent();
            } else if (lines.startsWith("P ") || lines.startsWith("V ") || lines.startsWith("E ")) {
                throw lines.fault("expected the start of " + (listing ? "an event" : "a listing") + ", but found "
                        + Reasons.quote(lines.text()));
            }
        }
        if (listing) {
            listing = false;
            notes.count("HepMC files that end after a whole event but without END_EVENT_LISTING");
        }
        return null;
    }

    private void readMark(String line) {
        if (line.contains("START_EVENT_LISTING")) {
            version3 = line.startsWith(MARK + "Asciiv3-");
            if (!version3 && !line.startsWith(MARK + "IO_GenEvent-")) {
                throw lines.fault("HepMC is read as Asciiv3 or IO_GenEvent, not " + Reasons.quote(line));
            }
            listing = true;
        } else if (line.contains("END_EVENT_LISTING")) {
            listing = false;
        }
    }

    private Block readEvent() {
        readEventLine();
        while (lines.peek() && !atEventEnd()) {
            lines.next();
            if (!lines.terminated() && (version3 || lines.first() != 'P')) {
                throw cutOff(number, "inside a line");
            }
            readLine();
        }
        if (verticesDue > 0 || particlesDue > 0) {
            String lack = verticesDue > 0 ? verticesDue + " of its vertices" : particlesDue + " of its particles";
            throw lines.peek() ? lines.fault("event " + number + " lacks " + lack) : cutOff(number, "without " + lack);
        }
        addUndecayed();
        return particles
                .take(number)
                .withKnown("impact_parameter", heavyIon.impact())
                .withKnown("centrality", heavyIon.centrality())
                .with("reaction_plane", heavyIon.plane())
                .withWeight(weight);
    }

    /**
     * Adds the held particles that have not decayed: JETSCAPE's bulk, those whose status a cut asks for, and all of
     * them if the event has no other final state.
     */
    private void addUndecayed() {
        long hadrons = bulk.values().stream()
                .filter(row -> isBulk((long) row[PID], (long) row[STATUS]))
                .count();
        boolean noneFinal = particles.size() == 0 && hadrons == 0;
        for (double[] row : bulk.values()) {
            if (noneFinal || asked.contains(row[STATUS]) || isBulk((long) row[PID], (long) row[STATUS])) {
                Arrays.stream(row).forEach(particles::add);
            } else {
                notes.count(NOT_FINAL);
            }
        }
        notes.count("hadrons of status 11 or 27 that do not decay (JETSCAPE's bulk), kept", hadrons);
        if (noneFinal && anyLeftOut && !anyStatus) {
            notes.say(
                    "an event has no particle of status 1. A cut on the status chooses among all that do not decay, as --where 'status == 6' does");
        }
    }

    private boolean atEventEnd() {
        byte type = lines.first();
        return type == 'E' || (type == 'H' && (!lines.terminated() || lines.startsWith(MARK)));
    }

    private void readEventLine() {
        fields.split(version3 ? 4 : 9, "an event line");
        number = eventNumber(1);
        unit = 1;
        bulk.clear();
        anyLeftOut = false;
        heavyIon = HeavyIon.UNKNOWN;
        weight = Double.NaN;
        // These counts cover every status, so the limit is applied to the final state as it is read.
        particlesDue = version3 ? count(3, "the particle count") : 0;
        verticesDue = version3 ? 0 : count(8, "the vertex count");
        if (!version3 && fields.count() > 11) {
            long weights = 12 + count(11, "the number of random states");
            if (weights + 1 < fields.count()) {
                weight = fields.optionalNumber((int) weights + 1, "the weight");
            }
        }
    }

    private long count(int field, String what) {
        long count = fields.integer(field, what);
        if (count < 0 || count > Integer.MAX_VALUE) {
            throw lines.fault(what + " is " + count + ", which is out of range");
        }
        return count;
    }

    private void readLine() {
        switch (lines.first()) {
            case 'P' -> readParticle();
            case 'V' -> readVertex();
            case 'U' -> readUnit();
            case 'W' -> {
                if (version3 && fields.split() > 1) {
                    weight = fields.optionalNumber(1, "the weight");
                }
            }
            case 'H' -> {
                fields.split(14, "a heavy-ion line");
                heavyIon = HeavyIon.read(fields, 1);
            }
            case 'A' -> {
                if (lines.startsWith("A 0 GenHeavyIon ") && fields.split() > 3) {
                    heavyIon = HeavyIon.read(fields, 3);
                }
            }
            case 'N', 'C', 'F', 'T', '#' -> {}
            default -> throw lines.fault("no HepMC line starts like " + Reasons.quote(lines.text()));
        }
    }

    private void readUnit() {
        fields.split(2, "a line of units");
        unit = switch (fields.text(1)) {
            case "GEV" -> 1;
            case "MEV" -> 1e-3;
            default -> throw lines.fault("the unit is " + Reasons.quote(fields.text(1)) + ", not GEV or MEV");
        };
    }

    /** In HepMC2 a vertex announces the particle lines after it: its orphans and its outgoing particles. */
    private void readVertex() {
        if (version3) {
            if (!bulk.isEmpty()) {
                PARENT.matcher(lines.text().replaceFirst("^[^\\[]*\\[?([^\\]]*).*", "$1"))
                        .results()
                        .forEach(parent -> decays(Long.parseLong(parent.group())));
            }
            return;
        }
        if (particlesDue > 0) {
            throw lines.fault("the vertex before this one lacks " + particlesDue + " of its particles");
        }
        if (verticesDue-- == 0) {
            throw lines.fault("event " + number + " has more vertices than it declares");
        }
        fields.split(9, "a vertex");
        particlesDue = count(7, "the number of orphans") + count(8, "the number of outgoing particles");
    }

    private void readParticle() {
        if (particlesDue-- == 0) {
            throw lines.fault("event " + number + " has more particles than it declares");
        }
        fields.split(version3 ? 10 : 13, "a particle");
        int id = version3 ? 3 : 2;
        if (version3 && !bulk.isEmpty()) {
            decays(fields.integer(2, "the parent"));
        }
        long status = fields.integer(id + 6, "the status");
        if (status == 1 && isDummy(id)) {
            notes.count("JEWEL's dummy pions of 1 keV, left out");
        } else if (status == 1) {
            addIdentified(id + 1, unit, id).add(1);
            if (needsMasses) {
                particles.add(momentum(id + 4)).add(mass(id));
            }
        } else if ((anyStatus
                        || ((status == 11 || status == 27) && isBulk(fields.integer(id, "the particle id"), status)))
                && (version3 || fields.integer(11, "the end vertex") == 0)) {
            ParticleRows.requireRoom(lines, bulk.size() + 1L);
            double[] row = {
                momentum(id + 1),
                momentum(id + 2),
                momentum(id + 3),
                fields.number(id, "the particle id"),
                (double) status,
                0,
                0
            };
            if (needsMasses) {
                row[STATUS + 1] = momentum(id + 4);
                row[STATUS + 2] = mass(id);
            }
            bulk.put(
                    version3 ? fields.integer(1, "the particle's number") : bulk.size(),
                    needsMasses ? row : Arrays.copyOf(row, WITH_STATUS.size()));
        } else {
            anyLeftOut = true;
            notes.count(NOT_FINAL);
        }
    }

    /** A writer that was told no mass leaves 0 for it. */
    private double mass(int idField) {
        double told = momentum(idField + 5);
        return told > 0
                ? told
                : Kinematics.mass(
                        momentum(idField + 4),
                        Math.hypot(Math.hypot(momentum(idField + 1), momentum(idField + 2)), momentum(idField + 3)));
    }

    private void decays(long particle) {
        if (bulk.remove(particle) != null) {
            notes.count(NOT_FINAL);
        }
    }

    /** Hadrons, with the photons and leptons of their decays: all but partons, strings and bosons. */
    private static boolean isBulk(long pid, long status) {
        long id = Math.abs(pid);
        return (status == 11 || status == 27)
                && ((id > 100 && (id / 10 % 10 != 0 || id > 1_000_000_000)) || id == 22 || (id > 10 && id < 17));
    }

    private boolean isDummy(int idField) {
        return fields.integer(idField, "the particle id") == 111
                && Math.abs(momentum(idField + 1)) < DUMMY_MOMENTUM
                && Math.abs(momentum(idField + 2)) < DUMMY_MOMENTUM
                && Math.abs(momentum(idField + 3)) < DUMMY_MOMENTUM;
    }

    private double momentum(int field) {
        return unit * fields.number(field, "a momentum");
    }
}
