package org.vnstream.producer.files.generator;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Event;
import org.vnstream.producer.files.text.Lines;
import org.vnstream.producer.files.text.Notes;

/**
 * HepMC's two ASCII layouts: HepMC3's Asciiv3 and HepMC2's IO_GenEvent. The line that opens a listing decides, not the
 * version, which is the library's. Status 1 is the final state.
 */
public final class HepMcReader extends GeneratorReader {
    private static final String MARK = "HepMC::";

    private final Notes notes;
    private boolean listing;
    private boolean version3;

    // The event being read.
    private long number;
    private double unit;
    private long verticesDue;
    private long particlesDue;
    private HeavyIon heavyIon = HeavyIon.UNKNOWN;
    private double weight;

    public HepMcReader(Lines lines, Notes notes) {
        super(lines);
        this.notes = notes;
    }

    /** Whether a file that starts with these lines is in this format. */
    public static boolean recognises(List<String> head) {
        return head.get(0).startsWith(MARK);
    }

    @Override
    public @Nullable Event next() {
        while (lines.next()) {
            if (!lines.terminated() && !lines.text().endsWith("END_EVENT_LISTING")) {
                throw lines.fault("the file is cut off inside a line");
            } else if (lines.startsWith(MARK)) {
                readMark(lines.text());
            } else if (listing && lines.first() == 'E') {
                return readEvent();
            } else if (lines.startsWith("P ") || lines.startsWith("V ") || lines.startsWith("E ")) {
                throw lines.fault("expected the start of " + (listing ? "an event" : "a listing") + ", but found "
                        + Lines.quote(lines.text()));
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
                throw lines.fault("HepMC is read as Asciiv3 or IO_GenEvent, not " + Lines.quote(line));
            }
            listing = true;
        } else if (line.contains("END_EVENT_LISTING")) {
            listing = false;
        }
    }

    private Event readEvent() {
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
        Event event = particles.take(number);
        event.setImpactParameter(known(heavyIon.impact()));
        event.setCentrality(known(heavyIon.centrality()));
        event.setEventWeight(Double.isFinite(weight) ? weight : null);
        return event;
    }

    private boolean atEventEnd() {
        byte type = lines.first();
        return type == 'E' || (type == 'H' && (!lines.terminated() || lines.startsWith(MARK)));
    }

    private void readEventLine() {
        fields.split(version3 ? 4 : 9, "an event line");
        number = eventNumber(1);
        unit = 1;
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
            default -> throw lines.fault("no HepMC line starts like " + Lines.quote(lines.text()));
        }
    }

    private void readUnit() {
        fields.split(2, "a line of units");
        unit = switch (fields.text(1)) {
            case "GEV" -> 1;
            case "MEV" -> 1e-3;
            default -> throw lines.fault("the unit is " + Lines.quote(fields.text(1)) + ", not GEV or MEV");
        };
    }

    /** In HepMC2 a vertex announces the particle lines after it: its orphans and its outgoing particles. */
    private void readVertex() {
        if (version3) {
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
        if (fields.integer(id + 6, "the status") == 1) {
            addIdentified(id + 1, unit, id);
        }
    }
}
