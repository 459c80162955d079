package org.vnstream.formats.files.generator;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.vnstream.formats.columns.ColumnOptions;
import org.vnstream.formats.files.text.Lines;
import org.vnstream.formats.files.text.Notes;
import org.vnstream.schemas.Reasons;

/** JETSCAPE's final-state hadrons, versions 1 to 3. A particle is index, id, status, E, px, py, pz. */
public final class JetscapeReader extends GeneratorReader {
    private static final Pattern FILE_HEADER = Pattern.compile("#\\s*JETSCAPE_FINAL_STATE.*");
    private static final Pattern OLD_EVENT = Pattern.compile("#\\s+\\S+\\s+Event(\\d{1,18})ID\\s+\\S.*");

    private static final String PARTONS = "this file holds partons: use JETSCAPE's final-state hadrons";

    private boolean footerDue;

    public JetscapeReader(Lines lines, Notes notes, ColumnOptions options) {
        super(lines, notes, options, WITH_STATUS, "energy");
    }

    /** Whether a file that starts with these lines is in this format. */
    public static boolean recognises(List<String> head) {
        return FILE_HEADER.matcher(head.get(0)).matches()
                || OLD_EVENT.matcher(head.get(0)).matches()
                || head.get(0).matches("#\\s*Event\\s+\\d+\\s.*\\bN_(hadrons|partons)\\s.*");
    }

    @Override
    @Nullable
    Block read() {
        while (lines.next()) {
            String line = lines.text();
            fields.split();
            Matcher old = OLD_EVENT.matcher(line);
            if (lines.first() != '#') {
                throw lines.fault("expected an event line, but found " + Reasons.quote(line));
            } else if (fields.after("sigmaGen") == 2) {
                footerDue = false;
            } else if (!lines.terminated()) {
                throw lines.fault("the file is cut off inside a line");
            } else if (FILE_HEADER.matcher(line).matches()) {
                footerDue = true;
            } else if (old.matches() && fields.count() > 3) {
                Block event = readParticles(Long.parseLong(old.group(1)), declaredCount(3), 9);
                // This version has the same header for both.
                if (2 * partons(event) > event.size()) {
                    throw lines.fault(PARTONS);
                }
                return event;
            } else if (fields.after("Event") == 2) {
                return readEvent();
            }
        }
        if (footerDue) {
            throw lines.fault("the file is cut off: it lacks the sigmaGen line that JETSCAPE writes last");
        }
        return null;
    }

    private Block readEvent() {
        int count = fields.after("N_hadrons");
        if (count < 0) {
            throw lines.fault(fields.after("N_partons") > 0 ? PARTONS : "the event line has no N_hadrons");
        }
        double weight = value("weight");
        double centrality = value("centrality");
        double plane = value("EPangle");
        return readParticles(eventNumber(2), declaredCount(count), 7)
                .withWeight(weight)
                .withKnown("centrality", centrality)
                .with("reaction_plane", Math.abs(plane) < 7 ? plane : Double.NaN);
    }

    private double value(String key) {
        int field = fields.after(key);
        return field < 0 ? Double.NaN : fields.optionalNumber(field, key);
    }

    private Block readParticles(long number, int count, int width) {
        for (int i = 0; i < count; i++) {
            if (lines.peek() && lines.first() == '#') {
                if (FILE_HEADER.matcher(lines.text()).matches()) {
                    throw cutOff(number, "where another file was joined to it");
                }
                // Some versions count the hadrons before they filter them by status.
                notes.count("events with fewer hadrons than they declare, kept");
                break;
            }
            nextParticleLine(number, i, count);
            if (footerDue && !lines.terminated()) {
                throw cutOff(number, "inside a line");
            }
            fields.split(lines.terminated() ? 7 : width, "a particle");
            if (fields.count() > 9) {
                throw lines.fault("expected a particle with 7 or 9 fields, but found " + fields.count());
            }
            long status = fields.integer(2, "the status");
            if (status < 0) {
                notes.count("holes (negative status), left out");
            } else {
                addIdentified(4, 1, 1).add((double) status);
                addIfNeeded(3);
            }
        }
        if (lines.peek() && lines.first() != '#' && fields.split() >= 7) {
            throw tooManyParticles(number, count);
        }
        return particles.take(number);
    }
}
