package org.vnstream.formats.files.generator;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.vnstream.formats.columns.ColumnOptions;
import org.vnstream.formats.columns.Field;
import org.vnstream.formats.files.text.Decimals;
import org.vnstream.formats.files.text.Lines;
import org.vnstream.formats.files.text.Notes;
import org.vnstream.schemas.Reasons;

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

    /** The newest block of each ensemble of the open event. */
    private final Map<Long, Block> blocks = new HashMap<>();

    private long openEvent;
    private long held;
    private int endFields;
    private final Predicate<String> named;
    private List<String> header = List.of();
    private ParticleRows block = particles;
    private double unit = 1;

    /** The columns that are parsed, by their place in the header. */
    private int[] parsed = {};

    /** Which of them are in the unit of the momenta. */
    private boolean[] scaled = {};

    /** Whether events without a count have been closed by a line, so that the last must be too. */
    private boolean closesEvents;

    /** Columns that vnstream has no use for are parsed only if the options name them. */
    public Oscar2013Reader(Lines lines, Notes notes, ColumnOptions options) {
        super(lines, notes, options, IDENTIFIED);
        Set<String> names = options.names();
        named = title -> (needsMasses && title.matches("mass|p0"))
                || names.stream().anyMatch(name -> Field.named(title).fit(name) >= 0);
    }

    /** Whether a file that starts with these lines is in this format. */
    public static boolean recognises(List<String> head) {
        return head.get(0).startsWith("#!OSCAR2013") || head.get(0).startsWith("#!ASCII");
    }

    @Override
    @Nullable
    Block read() {
        while (lines.next()) {
            if (lines.first() != '#') {
                throw blocks.isEmpty()
                        ? lines.fault(
                                "expected a line \"# event N out COUNT\", but found " + Reasons.quote(lines.text()))
                        : lines.fault("event " + openEvent + " has more particles than it declares");
            }
            fields.split();
            if (lines.startsWith("#!")) {
                readHeader();
            } else if (fields.after("event") == 2 && Decimals.isDigit(lines.bytes()[fields.start(2)])) {
                Block event = readEventLine();
                if (event != null) {
                    return event;
                }
            } else if (fields.after("Units:") == 2 && header.indexOf("px") + 2 < fields.count()) {
                unit = fields.text(header.indexOf("px") + 2).equalsIgnoreCase("MeV") ? 1e-3 : 1;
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
            throw lines.fault("the content " + Reasons.quote(content) + " is not a final state: use SMASH's Particles"
                    + " output, whose content is particle_lists");
        }
        header = words.stream()
                .skip(2)
                .map(name -> name.equals("pdg") ? "pid" : name)
                .toList();
        if (!header.contains("px") || !header.contains("py")) {
            throw lines.fault("the header names no px and py columns, so the particles have no azimuth");
        }
        List<String> wanted = header.stream()
                .filter(name -> IDENTIFIED.contains(name) || name.equals("charge") || named.test(name))
                .distinct()
                .toList();
        parsed = wanted.stream().mapToInt(header::indexOf).toArray();
        scaled = new boolean[parsed.length];
        for (int k = 0; k < parsed.length; k++) {
            scaled[k] = wanted.get(k).matches("p[0xyz]|mass");
        }
        unit = 1;
        block = new ParticleRows(lines, wanted);
    }

    private void requireNoOpenEvent() {
        if (!blocks.isEmpty()) {
            throw lines.fault("event " + openEvent + " has no end line");
        }
    }

    /** Reads a block and returns null, or ends an event and returns it. */
    private @Nullable Block readEventLine() {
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
        if (keyword.equals("out") && at + 1 == fields.count()) {
            return readUncounted(number);
        }
        // From 1000 particles on, GiBUU's count touches the word.
        boolean touching = keyword.matches("out\\d{1,9}");
        if (!touching && (!(keyword.equals("in") || keyword.equals("out")) || at + 1 >= fields.count())) {
            throw lines.fault("expected \"in COUNT\", \"out COUNT\" or \"end\" as in a list of final-state particles,"
                    + " but found " + Reasons.quote(lines.text()));
        }
        int count = touching ? Integer.parseInt(keyword.substring(3)) : declaredCount(at + 1);
        ParticleRows.requireRoom(lines, count);
        readBlock(number, count);
        if (keyword.equals("in")) {
            block.clear(); // the initial state only opens the event
        }
        return hold(number, ensemble);
    }

    private @Nullable Block hold(long number, long ensemble) {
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
            readParticle();
        }
    }

    private void readParticle() {
        fields.split(header.size(), "a particle");
        for (int k = 0; k < parsed.length; k++) {
            block.add((scaled[k] ? unit : 1) * fields.number(parsed[k], header.get(parsed[k])));
        }
    }

    /** Hybrid codes give no count, and end an event with the line that opened it, an end line or the next event. */
    private @Nullable Block readUncounted(long number) {
        String opening = lines.text();
        while (lines.peek() && lines.first() != '#') {
            lines.next();
            if (!lines.terminated()) {
                throw cutOff(number, "inside a line");
            }
            readParticle();
        }
        if (!lines.peek()) {
            if (lines.next() || closesEvents) {
                throw cutOff(number, "before its last line");
            }
            notes.count("last events that have neither a count nor an end line, kept");
        } else if (lines.text().equals(opening)) {
            closesEvents = lines.next();
        } else if (lines.text().matches("#\\s*event\\s+\\d+\\s+end.*")) {
            closesEvents = true;
            return hold(number, 0);
        }
        return complete(block.take(number), Double.NaN, true);
    }

    private Block complete(Block event, double impact, boolean interacted) {
        header.forEach(name -> event.lists().putIfAbsent(name, null));
        if (event.lists().containsKey("pid")) {
            event.lists().put("pdg", event.lists().get("pid"));
        }
        if (event.lists().get("p0") != null) {
            event.lists().put("energy", event.lists().get("p0"));
        }
        return event.withKnown("impact_parameter", impact).with("interacted", interacted ? 1 : 0);
    }

    private Block end(long number, long ensemble) {
        Block last = blocks.remove(ensemble);
        release(last);
        Block event = last == null ? block.take(number) : last;
        int impact = fields.after("impact");
        boolean missed = says("scattering_projectile_target", "no") || says("empty", "yes");
        if (missed) {
            notes.count("events in which the nuclei did not interact, kept");
        }
        endFields = fields.count();
        return complete(
                event, impact > 0 ? fields.optionalNumber(impact, "the impact parameter") : Double.NaN, !missed);
    }

    private void release(@Nullable Block event) {
        held -= event == null ? 0 : event.size() + ENSEMBLE_COST;
    }

    private boolean says(String key, String value) {
        int field = fields.after(key);
        return field > 0 && fields.text(field).equals(value);
    }
}
