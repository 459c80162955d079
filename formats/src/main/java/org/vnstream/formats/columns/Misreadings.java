package org.vnstream.formats.columns;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Event;
import org.vnstream.formats.columns.ColumnOptions.Formula;
import org.vnstream.formats.files.text.Notes;

/** Watches the events for signs that a column means something else than its name suggests, and says each once. */
final class Misreadings {
    /** Names of columns that tell final particles from others, each with the value that final ones usually have. */
    private static final List<Map.Entry<Pattern, Integer>> STATUSES = List.of(
            Map.entry(Pattern.compile("(is)?(final|stable)(state)?"), 1),
            Map.entry(Pattern.compile("(is|has)?decayed|ist"), 0),
            Map.entry(Pattern.compile(".*status(code)?|isthep|ks"), 1),
            Map.entry(Pattern.compile("n(um)?(daughters?|children)"), 0));

    private static final int MOST_STATUSES = 4;
    private static final Pattern STEP = Pattern.compile("tcounter|(i|n|time)?step|snapshot");

    /** So many equal angles, or codes that are no hadron's, are no chance. */
    private static final int EVIDENCE = 5;

    /** The PDG's codes of hadrons start above this, and GEANT3's end below it. */
    private static final int FIRST_HADRON = 100;

    private final Notes notes;

    /** Each takes an event, and returns whether it has seen enough. */
    private final List<BiPredicate<Frame, Event>> watches = new ArrayList<>();

    private int smallCodes;
    private int oddCode;
    private @Nullable Long lastNumber;
    private String lastRun = "";

    /** It adds columns to the plan. Those of a {@code known} format mean what they say. */
    Misreadings(Meanings meanings, Plan plan, ColumnOptions options, boolean known, Notes notes) {
        this.notes = notes;
        watchUnknownMasses(plan, options);
        if (known) {
            return;
        }
        Field angle = meanings.isGiven(Column.PHI) ? null : meanings.plain(Column.PHI);
        if (angle != null) {
            String remedy = meanings.otherAzimuth().orElse("--column phi=EXPRESSION");
            watches.add((frame, event) -> isPlane(event, angle, remedy));
        }
        watchStatuses(meanings, plan, options);
        Formula pid = meanings.formula(Column.PID);
        if (pid != null) {
            watches.add((frame, event) -> hasToldCodes(event, pid.text()));
        }
        Formula number = meanings.formula(Column.EVENT);
        if (number != null && !meanings.isRowPerParticle()) {
            String remedy = meanings.fields().stream()
                    .filter(field ->
                            field.isSingle() && STEP.matcher(ownLetters(field)).matches())
                    .map(field -> "If they are its time steps, keep the last with a cut such as --where '"
                            + field.written() + " == LAST'")
                    .findFirst()
                    .orElse(
                            "If they are its time steps, keep the last with --where. If another column numbers the events, give --column event=NAME");
            watches.add((frame, event) -> isRepeated(frame, number.text(), remedy));
        }
    }

    void watch(Frame frame, Event event) {
        watches.removeIf(watch -> watch.test(frame, event));
    }

    private static String ownLetters(Field field) {
        return Guess.letters(field.stem().replaceFirst("^.*\\.", "").replaceFirst("^[fm](?=\\p{Lu})", ""));
    }

    private void watchUnknownMasses(Plan plan, ColumnOptions options) {
        Column named = options.names().stream()
                .map(Column::titled)
                .filter(Column.OF_EXPRESSIONS::contains)
                .sorted()
                .findFirst()
                .orElse(null);
        Node node = named == null ? null : plan.column(named);
        if (named != null && node != null) {
            watches.add((frame, event) -> {
                Values values = node.of(frame);
                notes.count(
                        "particles whose " + named.title()
                                + " is unknown, for want of a mass or for an energy below their momentum",
                        Arrays.stream(values.array(), 0, values.size())
                                .filter(Double::isNaN)
                                .count());
                return false;
            });
        }
    }

    private boolean isPlane(Event event, Field angle, String remedy) {
        List<Float> angles = event.getPhi();
        if (angles.size() < EVIDENCE) {
            return false;
        }
        if (angles.stream().allMatch(angles.get(0)::equals)) {
            notes.say(angle.name() + " is the same for all particles of event " + event.getNumber()
                    + ", so it may be the event's plane and not their azimuth. Then give " + remedy);
        }
        return true;
    }

    private void watchStatuses(Meanings meanings, Plan plan, ColumnOptions options) {
        Map<Field, Integer> finals = new LinkedHashMap<>();
        STATUSES.forEach(kind -> meanings.fields().stream()
                .filter(field -> meanings.isOfParticles(field) && !field.type().equals(Field.TEXT))
                .filter(field -> kind.getKey().matcher(ownLetters(field)).matches())
                .forEach(field -> finals.putIfAbsent(field, kind.getValue())));
        boolean cut = options.cutNames().stream()
                .anyMatch(name -> Column.titled(name) == Column.STATUS
                        || finals.keySet().stream().anyMatch(field -> field.fit(name) >= 0));
        List<Field> fields =
                finals.keySet().stream().limit(cut ? 0 : MOST_STATUSES).toList();
        List<Node> nodes = fields.stream().map(plan::codes).toList();
        watches.add((frame, event) -> fields.isEmpty()
                || IntStream.range(0, fields.size())
                        .anyMatch(k ->
                                varies(nodes.get(k).of(frame), fields.get(k), finals.getOrDefault(fields.get(k), 1))));
    }

    private boolean varies(Values values, Field status, int ofFinal) {
        double[] codes = values.array();
        for (int i = 1; i < values.size(); i++) {
            if (Double.compare(codes[i], codes[0]) != 0) {
                notes.say(status.name() + " has values such as " + Markers.text(codes[0]) + " and "
                        + Markers.text(codes[i])
                        + ", and no cut uses it. If it tells final particles from decayed ones, give one such as --where '"
                        + status.written() + " == " + ofFinal + "'");
                return true;
            }
        }
        return false;
    }

    /** Leptons and photons alone may well be meant. */
    private boolean hasToldCodes(Event event, String source) {
        for (int code : Objects.requireNonNullElse(event.getPid(), List.<Integer>of())) {
            int size = Math.abs(code);
            if (size > FIRST_HADRON) {
                return true;
            }
            smallCodes += size > 0 ? 1 : 0;
            oddCode = size > 0 && size != 22 && (size < 11 || size > 16) ? code : oddCode;
        }
        if (smallCodes < 2 * EVIDENCE || oddCode == 0) {
            return false;
        }
        notes.say(source + " is taken for a PDG code, but it starts with small numbers such as " + oddCode
                + " and with no hadron's. If they are GEANT's codes or your own, the species and any charge that follows from them"
                + " are wrong: define them with --column pid=EXPRESSION or --column charge=EXPRESSION");
        return true;
    }

    private boolean isRepeated(Frame frame, String source, String remedy) {
        boolean repeated = lastNumber != null && lastNumber == frame.number && lastRun.equals(frame.run);
        if (repeated) {
            notes.say("adjacent entries have " + frame.number + " for " + source
                    + ", and may be one event. Each is taken for an event of its own. " + remedy);
        }
        lastNumber = frame.number;
        lastRun = frame.run;
        return repeated;
    }
}
