package org.vnstream.producer.files.generator;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Event;
import org.vnstream.producer.files.text.Decimals;
import org.vnstream.producer.files.text.Lines;
import org.vnstream.producer.files.text.Notes;
import org.vnstream.producer.files.text.Particles;

/**
 * The particle lists of OSCAR2013, its extended form and SMASH's ASCII form. An event is the last {@code out} block of
 * its ensemble before its {@code end} line.
 */
public final class Oscar2013Reader extends GeneratorReader {
    /** Most particles held for ensembles that have not ended, each ensemble counting as 100 more. */
    private static final int MAX_HELD = 5_000_000;

    private static final int ENSEMBLE_COST = 100;
    private static final Pattern WHOLE_END =
            Pattern.compile(".* end 0(\\s+impact\\s+-?\\d+\\.\\d{3,}(\\s+\\w+\\s+(yes|no))?)?");

    private final Notes notes;
    /** The newest block of each ensemble of the open event. */
    private final Map<Long, Event> blocks = new HashMap<>();

    private long openEvent;
    private long held;
    private int endFields;
    private Layout layout = Layout.of(List.of());
    private Particles block = particles;

    /** Where the columns are, or -1. */
    private record Layout(int width, int px, int py, int pz, int charge, int pdg) {
        static Layout of(List<String> names) {
            return new Layout(
                    names.size(),
                    names.indexOf("px"),
                    names.indexOf("py"),
                    names.indexOf("pz"),
                    names.indexOf("charge"),
                    names.indexOf("pdg"));
        }
    }

    public Oscar2013Reader(Lines lines, Notes notes) {
        super(lines);
        this.notes = notes;
    }

    /** Whether a file that starts with these lines is in this format. */
    public static boolean recognises(List<String> head) {
        return head.get(0).startsWith("#!OSCAR2013") || head.get(0).startsWith("#!ASCII");
    }

    @Override
    public @Nullable Event next() {
        while (lines.next()) {
            if (lines.first() != '#') {
                throw blocks.isEmpty()
                        ? lines.fault("expected a line \"# event N out COUNT\", but found " + Lines.quote(lines.text()))
                        : lines.fault("event " + openEvent + " has more particles than it declares");
            }
            fields.split();
            if (lines.startsWith("#!")) {
                readHeader();
            } else if (fields.after("event") == 2 && Decimals.isDigit(lines.bytes()[fields.start(2)])) {
                Event event = readEventLine();
                if (event != null) {
                    return event;
                }
            } else if (!lines.terminated() && "# event".startsWith(lines.text())) {
                throw lines.fault("the file is cut off inside a line");
            }
        }
        if (!blocks.isEmpty()) {
            throw cutOff(openEvent, "before its end line");
        }
        return null;
    }

    private void readHeader() {
        requireNoOpenEvent();
        List<String> words = List.of(lines.text().split("\\s+", -1));
        String content = words.size() > 1 ? words.get(1) : "";
        if (content.equals("full_event_history") || content.endsWith("_IC")) {
            throw lines.fault("the content " + Lines.quote(content) + " is not a final state: use SMASH's Particles"
                    + " output, whose content is particle_lists");
        }
        layout = Layout.of(words.subList(Math.min(2, words.size()), words.size()));
        if (layout.px < 0 || layout.py < 0) {
            throw lines.fault("the header names no px and py columns, so the particles have no azimuth");
        }
        block = new Particles(
                lines,
                new Particles.Columns(
                        false, true, layout.pz >= 0, layout.charge >= 0 || layout.pdg >= 0, layout.pdg >= 0, false));
    }

    private void requireNoOpenEvent() {
        if (!blocks.isEmpty()) {
            throw lines.fault("event " + openEvent + " has no end line");
        }
    }

    /** Reads a block and returns null, or ends an event and returns it. */
    private @Nullable Event readEventLine() {
        long number = eventNumber(2);
        if (!lines.terminated()
                && (fields.count() < endFields
                        || !WHOLE_END.matcher(lines.text()).matches())) {
            throw cutOff(number, "inside a line");
        }
        if (number != openEvent) {
            requireNoOpenEvent();
            openEvent = number;
        }
        boolean labelled = fields.after("ensemble") == 4;
        long ensemble = labelled ? fields.integer(4, "the ensemble") : 0;
        int at = labelled ? 5 : 3;
        String keyword = at < fields.count() ? fields.text(at) : "";
        if (keyword.equals("end")) {
            return end(
                    number,
                    !labelled && blocks.size() == 1 ? blocks.keySet().iterator().next() : ensemble);
        }
        if (!(keyword.equals("in") || keyword.equals("out")) || at + 1 >= fields.count()) {
            throw lines.fault("expected \"in COUNT\", \"out COUNT\" or \"end\" as in a list of final-state particles,"
                    + " but found " + Lines.quote(lines.text()));
        }
        readBlock(number, declaredCount(at + 1));
        if (keyword.equals("in")) {
            block.clear(); // the initial state only opens the event
        }
        held += block.size() + ENSEMBLE_COST;
        release(blocks.put(ensemble, block.take(number)));
        if (held > MAX_HELD) {
            throw lines.fault("the open ensembles hold more than the limit of " + MAX_HELD + " particles");
        }
        return null;
    }

    private void readBlock(long number, int count) {
        for (int i = 0; i < count; i++) {
            nextParticleLine(number, i, count);
            if (lines.first() == '#') {
                throw lines.fault("event " + number + " ends after " + i + " of its " + count + " particles");
            }
            fields.split(layout.width, "a particle");
            long id = layout.pdg < 0 ? 0 : fields.integer(layout.pdg, "the particle id");
            block.addMomentum(
                    fields.number(layout.px, "px"),
                    fields.number(layout.py, "py"),
                    layout.pz < 0 ? 0 : fields.number(layout.pz, "pz"),
                    layout.charge >= 0 ? fields.number(layout.charge, "the charge") : PdgCharge.of(id));
            block.identify((double) id, 0);
        }
    }

    private Event end(long number, long ensemble) {
        Event last = blocks.remove(ensemble);
        release(last);
        Event event = last == null ? block.take(number) : last;
        int impact = fields.after("impact");
        if (impact > 0) {
            event.setImpactParameter(known(fields.optionalNumber(impact, "the impact parameter")));
        }
        if (says("scattering_projectile_target", "no") || says("empty", "yes")) {
            notes.count("events in which the nuclei did not interact, kept");
        }
        endFields = fields.count();
        return event;
    }

    private void release(@Nullable Event event) {
        held -= event == null ? 0 : event.getPhi().size() + ENSEMBLE_COST;
    }

    private boolean says(String key, String value) {
        int field = fields.after(key);
        return field > 0 && fields.text(field).equals(value);
    }
}
