package org.vnstream.formats.columns;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.DoublePredicate;
import java.util.regex.Pattern;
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

    /** This many equal angles, or twice as many codes that are no hadron's, are not put down to chance. */
    private static final int EVIDENCE = 5;

    /** The PDG's codes of hadrons start above this, and GEANT3's end below it. */
    private static final int FIRST_HADRON = 100;

    /** In GeV. Few particles of a collision are heavier. */
    private static final int HEAVIEST = 5;

    private final Notes notes;

    /** Each takes an event, and returns whether it has seen enough. */
    private final List<BiPredicate<Frame, Event>> watches = new ArrayList<>();

    private int smallCodes;
    private int oddCode;
    private @Nullable Long lastNumber;
    private String lastRun = "";

    /** It adds columns to the plan. Those of a {@code known} format mean what they say. */
    Misreadings(ColumnMapping mapping, Plan plan, ColumnOptions options, boolean known, Notes notes) {
        this.notes = notes;
        watchMasses(mapping, plan, options, known);
        if (known) {
            return;
        }
        Field angle = mapping.isGiven(Column.PHI) ? null : mapping.plain(Column.PHI);
        if (angle != null) {
            String remedy = new Azimuths(mapping.fields()).otherThan(angle).orElse("--column phi=EXPRESSION");
            watches.add((frame, event) -> isPlane(event, angle, remedy));
        }
        watchStatuses(mapping, plan, options);
        Formula pid = mapping.formula(Column.PID);
        if (pid != null) {
            watches.add((frame, event) -> hasToldCodes(event, pid.text()));
        }
        Formula number = mapping.formula(Column.EVENT);
        if (number != null && !mapping.isRowPerParticle()) {
            String remedy = mapping.fields().stream()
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
        return Guess.letters(Guess.member(field.stem()));
    }

    /** Where an expression names a rapidity, mass or energy that the file does not have, and that follows from others. */
    private void watchMasses(ColumnMapping mapping, Plan plan, ColumnOptions options, boolean known) {
        Column named = options.names().stream()
                .filter(name -> mapping.fields().stream().allMatch(field -> field.fit(name) < 0))
                .map(Column::titled)
                .filter(column -> Column.OF_EXPRESSIONS.contains(column) && !mapping.has(column))
                .sorted()
                .findFirst()
                .orElse(null);
        Node node = named == null ? null : plan.column(named);
        if (named == null || node == null) {
            return;
        }
        watches.add((frame, event) -> {
            notes.count(
                    "particles whose " + named.title()
                            + " is unknown, for want of a mass or for an energy below their momentum",
                    count(node.of(frame), Double::isNaN));
            return false;
        });
        Column source = mapping.has(Column.MASS) ? Column.MASS : Column.ENERGY;
        Field guessed = known || mapping.isGiven(source) ? null : mapping.plain(source);
        if (guessed != null) {
            Node mass = Objects.requireNonNull(plan.column(Column.MASS));
            watches.add((frame, event) -> hasToldMasses(mass.of(frame), guessed, source));
        }
    }

    private static long count(Values values, DoublePredicate test) {
        return Arrays.stream(values.array(), 0, values.size()).filter(test).count();
    }

    private boolean hasToldMasses(Values masses, Field field, Column meaning) {
        if (2 * count(masses, mass -> mass > HEAVIEST) > masses.size()) {
            notes.say(field.name() + " is taken for the particles' " + meaning.title()
                    + " in GeV, which makes most of them heavier than " + HEAVIEST
                    + " GeV. If it means something else or is in MeV, give --column mass=EXPRESSION");
        }
        return masses.size() > 0;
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

    /**
     * A column that may be a status.
     *
     * @param cut whether {@code --where} names it
     */
    private record Status(Field field, int ofFinal, boolean cut, Node node) {}

    private void watchStatuses(ColumnMapping mapping, Plan plan, ColumnOptions options) {
        if (options.cutsOn(Column.STATUS)) {
            return;
        }
        Set<String> cutOn = options.cutNames();
        Map<Field, Status> found = new LinkedHashMap<>();
        STATUSES.forEach(kind -> mapping.fields().stream()
                .filter(field -> mapping.isOfParticles(field)
                        && kind.getKey().matcher(ownLetters(field)).matches())
                .forEach(field -> {
                    boolean cut = cutOn.stream().anyMatch(name -> field.fit(name) >= 0);
                    if (cut || found.size() < MOST_STATUSES) {
                        found.putIfAbsent(field, new Status(field, kind.getValue(), cut, plan.hint(field)));
                    }
                }));
        List<Status> statuses = new ArrayList<>(found.values());
        Node phi = Objects.requireNonNull(plan.column(Column.PHI));
        watches.add((frame, event) -> {
            // A status column of another length than the azimuth belongs to something else, such as jets or triggers.
            statuses.removeIf(
                    status -> status.node.of(frame).size() != phi.of(frame).size());
            return statuses.isEmpty()
                    || statuses.stream().anyMatch(Status::cut)
                    || statuses.stream().anyMatch(status -> varies(status, frame));
        });
    }

    private boolean varies(Status status, Frame frame) {
        Values values = status.node.of(frame);
        double[] codes = values.array();
        for (int i = 1; i < values.size(); i++) {
            if (Math.abs(codes[i] - codes[i - 1]) > 0) {
                notes.say(status.field.name() + " has values such as " + Markers.text(codes[i - 1]) + " and "
                        + Markers.text(codes[i])
                        + ", and no cut uses it. If it tells final particles from decayed ones, give one such as --where '"
                        + status.field.written() + " == " + status.ofFinal + "'");
                return true;
            }
        }
        return false;
    }

    /**
     * Says if the pids look like another scheme than the PDG's, and returns whether it has seen enough. The codes of
     * leptons and photons are no such sign, since a file may hold those alone.
     */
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
