package org.vnstream.formats.files.generator;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.vnstream.formats.columns.ColumnOptions;
import org.vnstream.formats.files.text.Decimals;
import org.vnstream.formats.files.text.Lines;
import org.vnstream.formats.files.text.Notes;
import org.vnstream.schemas.Reasons;

/** UrQMD's f13 and f14. Each event has a header and a block for each output time, of which the last is final. */
public final class UrqmdReader extends GeneratorReader {
    private static final String TAG = "UQMD";
    /** Two decimals, since the next value can touch it. */
    private static final Pattern IMPACT = Pattern.compile("^impact_parameter[^:]*:\\s*(\\d*\\.\\d\\d)");

    private static final Pattern NUMBER = Pattern.compile("^event#\\s*(\\d{1,18})");
    private static final Pattern TIMES =
            Pattern.compile("total_time\\S*:\\s*(\\d+)\\s*Delta\\S*:\\s*(\\d+(?:\\.\\d*)?)");

    /** Where ityp, 2i3, charge, last partner, collisions and process end, after the nine reals. */
    private static final int[] STANDARD_ENDS = {11, 14, 17, 26, 31, 35};

    private static final int[] IEBE_ENDS = {5, 8, 11, 17, 22, 26};

    private long number;
    private double impact;
    private double totalTime;
    private double interval;
    private boolean interacted;

    public UrqmdReader(Lines lines, Notes notes, ColumnOptions options) {
        // UrQMD has particle codes of its own.
        super(lines, notes, options, List.of("px", "py", "pz", "charge", "ityp", "ncl"), "energy", "mass");
    }

    /** Whether a file that starts with these lines is in this format. */
    public static boolean recognises(List<String> head) {
        return head.get(0).startsWith(TAG);
    }

    @Override
    @Nullable
    Block read() {
        if (!lines.next()) {
            return null;
        }
        readHeader();
        if (!lines.next()) {
            throw cutOff(number, "before its particles");
        }
        double time = readBlock();
        while (lines.peek() && (Decimals.isDigit(lines.first()) || lines.first() == '-')) {
            lines.next();
            time = readBlock();
        }
        // Times are printed rounded down to whole fm/c.
        double nextOutput = time + interval + (interval == Math.rint(interval) ? 0 : 1);
        if (!lines.peek() && interval > 0 && nextOutput <= totalTime) {
            throw cutOff(number, "at " + (long) time + " of its " + (long) totalTime + " fm/c");
        }
        return particles.take(number).withKnown("impact_parameter", impact).with("interacted", interacted ? 1 : 0);
    }

    private void readHeader() {
        if (!lines.startsWith(TAG) || !lines.terminated()) {
            throw lines.fault((lines.terminated() ? "" : "the file is cut off: ")
                    + "expected the UQMD line of an event, but found " + Reasons.quote(lines.text()));
        }
        if (lines.text().matches(".*output_file\\s+(?!1[34]$)\\d+")) {
            throw lines.fault("this UrQMD output is not a list of final particles: use file 13, 14 or 19");
        }
        number++;
        impact = Double.NaN;
        interval = 0;
        // The number of lines depends on the version and the options.
        while (!lines.startsWith("pvec:")) {
            if (!lines.next()) {
                throw cutOff(number, "in its header");
            }
            if (lines.startsWith(TAG)) {
                throw lines.fault("the header of event " + number + " has no pvec line");
            }
            if (lines.startsWith("impact") || lines.startsWith("event#")) {
                readHeaderLine(lines.text());
            }
        }
    }

    private void readHeaderLine(String line) {
        Matcher match = IMPACT.matcher(line);
        if (match.find()) {
            impact = Double.parseDouble(match.group(1));
        }
        match = NUMBER.matcher(line);
        if (match.find()) {
            number = Long.parseLong(match.group(1));
        }
        match = TIMES.matcher(line);
        if (match.find()) {
            totalTime = Double.parseDouble(match.group(1));
            interval = Double.parseDouble(match.group(2));
        }
    }

    /** Reads the block that starts on this line, and returns its time in fm/c. */
    private double readBlock() {
        fields.split(2, "a line of count and time");
        if (fields.count() > 2) {
            throw lines.fault("event " + number + " has more particles than it declares");
        }
        int count = declaredCount(0);
        double time = fields.optionalNumber(1, "the time");
        if (!lines.next() || (!lines.terminated() && fields.split() < 8)) {
            throw cutOff(number, "before its particles");
        }
        interacted = fields.split() == 0 || !fields.text(0).equals("0");
        particles.clear();
        while (particles.size() < count) {
            nextParticleLine(number, particles.size(), count);
            readParticle();
        }
        while (count == 0 && lines.peek() && lines.first() != 'U' && fields.split() > 2 && particles.size() == 0) {
            lines.next(); // an event of spectators alone
            readParticle();
        }
        while (lines.peek() && lines.terminated() && isResonance()) {
            lines.next();
            notes.count("reconstructed resonances that UrQMD lists after its events, left out");
        }
        if (particles.size() > count) {
            throw tooManyParticles(number, count);
        }
        return time;
    }

    /** UrQMD 4's option 68 adds five fields to each particle, and lists decayed resonances beyond the count. */
    private boolean isResonance() {
        int count = fields.split();
        return lines.first() != 'U' && (Math.abs(count - 20) <= 1 || count >= 27);
    }

    /** Cuts the line by width, because a six-digit collision partner touches the charge before it. */
    private void readParticle() {
        int width = hasRealsOfWidth(16) ? 16 : hasRealsOfWidth(24) ? 24 : 0;
        if (width == 0) {
            readFreeParticle();
            return;
        }
        byte[] bytes = lines.bytes();
        int at = lines.start() + 9 * width;
        int[] ends = bytes[at + 4] != ' ' && bytes[at + 5] == ' ' ? IEBE_ENDS : STANDARD_ENDS;
        if (at + ends[5] > lines.end() || bytes[at + ends[2] - 1] == ' ' || bytes[at + ends[5] - 1] == ' ') {
            readFreeParticle();
        } else if (bytes[at + ends[3] - 2] == '-' && bytes[at + ends[4] - 2] == '-') {
            countSpectator();
        } else {
            int px = lines.start() + 5 * width;
            double x = fields.number(px, px + width, "px");
            double y = fields.number(px + width, px + 2 * width, "py");
            double z = fields.number(px + 2 * width, px + 3 * width, "pz");
            if (x == 0 && y == 0 && z == 0 && at + ends[5] + 8 * width <= lines.end()) {
                px = at + ends[5] + 5 * width;
                x = fields.number(px, px + width, "px");
                y = fields.number(px + width, px + 2 * width, "py");
                z = fields.number(px + 2 * width, px + 3 * width, "pz");
                countNucleus();
            }
            particles
                    .add(x)
                    .add(y)
                    .add(z)
                    .add((double) fields.integer(at + ends[1], at + ends[2], "the charge"))
                    .add(fields.optionalNumber(at, at + ends[0]))
                    .add(fields.optionalNumber(at + ends[3], at + ends[4]));
            if (needsMasses) {
                int mass = lines.start() + 8 * width;
                particles.add(fields.optionalNumber(px - width, px)).add(fields.optionalNumber(mass, mass + width));
            }
        }
    }

    private boolean hasRealsOfWidth(int width) {
        if (lines.start() + 9 * width + IEBE_ENDS[5] > lines.end()) {
            return false;
        }
        byte[] bytes = lines.bytes();
        for (int edge = lines.start() + width; edge <= lines.start() + 8 * width; edge += width) {
            if (bytes[edge - 1] == ' ' || (bytes[edge] != ' ' && bytes[edge] != '*')) {
                return false;
            }
        }
        return true;
    }

    /** For files whose widths were edited or reformatted. */
    private void readFreeParticle() {
        fields.split(15, "a particle");
        long charge = fields.integer(11, "the charge");
        if (Math.abs(charge) > 99) {
            throw lines.fault("the charge touches the next field, and the columns have none of UrQMD's usual widths");
        }
        if (fields.text(12).equals("-1") && fields.text(13).equals("-1")) {
            countSpectator();
        } else {
            boolean nucleus = fields.count() >= 23 && fields.optionalNumber(4, "the energy") == 0;
            if (nucleus) {
                countNucleus();
            }
            addMomentum(nucleus ? 20 : 5, 1)
                    .add((double) charge)
                    .add(fields.optionalNumber(9, "ityp"))
                    .add(fields.optionalNumber(13, "ncl"));
            addIfNeeded(nucleus ? 19 : 4);
            addIfNeeded(8);
        }
    }

    /** UrQMD 4's option 64 joins nucleons to nuclei, and leaves their first columns at 0. */
    private void countNucleus() {
        notes.count("nuclei whose momenta are taken from UrQMD's freeze-out columns");
    }

    /** Option 28 takes spectators out of the event and lists them first, with -1 for partner and collisions. */
    private void countSpectator() {
        notes.count("spectator lines that UrQMD lists outside its events, left out");
    }
}
