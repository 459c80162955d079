package org.vnstream.formats.columns;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Event;
import org.vnstream.formats.files.text.Notes;
import org.vnstream.schemas.FloatColumn;
import org.vnstream.schemas.IntColumn;
import org.vnstream.schemas.Limits;
import org.vnstream.schemas.expression.Operation;

/** Makes an event of a frame: works out the columns, and leaves out and counts what is cut or marked as missing. */
final class Assembler {
    private static final List<Column> EVENT_NUMBERS = List.of(
            Column.CENTRALITY, Column.IMPACT_PARAMETER, Column.EVENT_WEIGHT, Column.VERTEX_Z, Column.REACTION_PLANE);

    private static final double TWO_TURNS = 4 * Math.PI;

    private final Plan plan;
    private final Notes notes;
    private final Map<Column, Node> nodes = new EnumMap<>(Column.class);
    private final List<Node> conditions;
    private final Node phi;
    private final List<Marked> marked = new ArrayList<>();
    private final @Nullable AngleJudge judge;
    /** Whether an angle beyond two turns is worth a word. */
    private final boolean wraps;

    private final Times times;
    private final boolean chargeFromPid;
    private final Misreadings misreadings;

    /** Whether the weight is a guess that no event has borne out. Generators also have a list of weights for the event. */
    private boolean weightInDoubt;

    // The particles of the event in hand, and those of them that are kept.
    private int size;
    private int[] kept = new int[0];
    private int count;

    /**
     * A particle is missing where both have the same marker.
     *
     * @param least the size from which a negative value can be one
     * @param positiveToo whether values from 99 up can be, as for an angle
     */
    private record Marked(String name, Node one, Node other, double least, boolean positiveToo) {}

    /** {@code known} says that the columns are those of a format that vnstream knows, and no guess. */
    Assembler(ColumnMapping mapping, Plan plan, Choices choices, boolean known, Notes notes) {
        this.plan = plan;
        this.notes = notes;
        for (Column column : EnumSet.range(Column.PHI, Column.REACTION_PLANE)) {
            boolean component = column == Column.PX
                    || column == Column.PY
                    || column == Column.PZ
                    || Column.OF_EXPRESSIONS.contains(column);
            boolean asText = column == Column.TRIGGER && mapping.plain(column) != null;
            // What an option defines is checked even if nothing needs it.
            if (!(component || asText) || mapping.isGiven(column)) {
                Node node = EVENT_NUMBERS.contains(column) ? plan.asWritten(column) : plan.column(column);
                if (node != null && !asText) {
                    nodes.put(column, node);
                }
            }
        }
        conditions = choices.columns().where().stream().map(plan::condition).toList();
        phi = Objects.requireNonNull(nodes.get(Column.PHI));
        boolean angular = mapping.has(Column.PHI);
        if (angular) {
            mark(Column.PHI, Column.PHI, plan.unit(Column.PHI) == Unit.DEGREE ? 999 : 9);
        } else {
            mark(Column.PX, Column.PY, 99);
        }
        for (Column column : List.of(Column.PT, Column.ETA)) {
            if (mapping.has(column)) {
                mark(column, column, 99);
            }
        }
        Field angle = mapping.plain(Column.PHI);
        boolean told = (angle != null && angle.unit().suits(Column.PHI)) || Boolean.FALSE.equals(choices.degrees());
        judge = angular && !told ? new AngleJudge(choices.degrees() != null) : null;
        wraps = angular && !Boolean.FALSE.equals(choices.degrees());
        for (Column column : List.of(
                Column.PHI, Column.PT, Column.PX, Column.PY, Column.PZ, Column.VERTEX_Z, Column.REACTION_PLANE)) {
            Field field = mapping.plain(column);
            if (field != null
                    && !field.stem().equals(field.name())
                    && !field.unit().suits(column)) {
                notes.say(
                        "the unit in " + field.name() + " is not known, so it is taken as radians, GeV or cm. --column "
                                + column.title() + "=... can convert it");
            }
        }
        times = new Times(plan.unit(Column.TIME), mapping, notes);
        chargeFromPid = mapping.has(Column.PID) && !mapping.has(Column.CHARGE);
        weightInDoubt = !mapping.isGiven(Column.WEIGHT) && nodes.containsKey(Column.WEIGHT);
        misreadings = new Misreadings(mapping, plan, choices.columns(), known, notes);
    }

    private void mark(Column one, Column other, double least) {
        marked.add(new Marked(
                one == other ? one.title() : one.title() + " and " + other.title(),
                Objects.requireNonNull(plan.asWritten(one)),
                Objects.requireNonNull(plan.asWritten(other)),
                least,
                one == Column.PHI));
    }

    /** Null if --where drops the event. Throws an ArithmeticException that says what is wrong with it. */
    @Nullable
    Event assemble(Frame frame) {
        plan.forget();
        for (Node condition : conditions) {
            if (!condition.perParticle && !Operation.holds(condition.of(frame).array()[0])) {
                notes.count("events dropped by --where");
                return null;
            }
        }
        size = phi.perParticle ? phi.of(frame).size() : frame.rows;
        if (size > Limits.MAX_PARTICLES) {
            throw new ArithmeticException(
                    "the event has more than the limit of " + Limits.MAX_PARTICLES + " particles");
        }
        if (kept.length < size) {
            kept = new int[size];
        }
        count = frame.blank ? 0 : size;
        for (int i = 0; i < count; i++) {
            kept[i] = i;
        }
        applyConditions(frame);
        marked.forEach(columns -> leaveOut(columns, frame));
        judgeWeight(frame);
        Event event = new Event();
        event.setRun(frame.run);
        event.setNumber(frame.number);
        setParticles(event, frame);
        setNumbers(event, frame);
        misreadings.watch(frame, event);
        return event;
    }

    private void judgeWeight(Frame frame) {
        Node weight = weightInDoubt ? nodes.get(Column.WEIGHT) : null;
        int length = weight == null ? 0 : weight.of(frame).size();
        if (weight != null && length != size) {
            nodes.remove(Column.WEIGHT);
            notes.say(weight.origin + " is not read as the particles' weight, since its length is " + length
                    + " and theirs " + size + ". If it holds weights of the event, --column 'event_weight="
                    + weight.origin + "[0]' takes the first");
        }
        weightInDoubt &= size == 0 && length == 0;
    }

    private void applyConditions(Frame frame) {
        int before = count;
        for (Node condition : conditions) {
            if (condition.perParticle) {
                double[] holds = values(condition, frame);
                int left = 0;
                for (int k = 0; k < count; k++) {
                    kept[left] = kept[k];
                    left += Operation.holds(holds[kept[k]]) ? 1 : 0;
                }
                count = left;
            }
        }
        notes.count("particles dropped by --where", before - count);
    }

    private void leaveOut(Marked columns, Frame frame) {
        double[] first = values(columns.one, frame);
        double[] second = values(columns.other, frame);
        double below = -columns.least;
        double above = columns.positiveToo ? Math.max(99, columns.least) : Double.POSITIVE_INFINITY;
        int left = 0;
        for (int k = 0; k < count; k++) {
            double value = first[kept[k]];
            // 100 is never taken for a marker, since it may be an angle in degrees, which the AngleJudge must get to
            // see.
            if ((value <= below || value >= above)
                    && value != 100
                    && value == second[kept[k]]
                    && Markers.is(value, columns.least)) {
                notes.count("particles with the marker "
                        + (Math.abs(value) < 1e9 ? Markers.text(value) : "of a huge number") + " for " + columns.name
                        + ", left out");
            } else {
                kept[left++] = kept[k];
            }
        }
        count = left;
    }

    /** A value for each particle. */
    private double[] values(Node node, Frame frame) {
        Values values = node.of(frame);
        if (node.perParticle) {
            node.requireLength(values.size(), phi, size);
            return values.array();
        }
        double[] repeated = new double[size];
        Arrays.fill(repeated, values.array()[0]);
        return repeated;
    }

    private void setParticles(Event event, Frame frame) {
        float[] angles = Objects.requireNonNull(floats(Column.PHI, frame));
        float[] pt = floats(Column.PT, frame);
        float[] eta = floats(Column.ETA, frame);
        for (int i = 0; pt != null && i < count; i++) {
            if (pt[i] == 0) {
                angles[i] = 0;
                if (eta != null) {
                    eta[i] = 0;
                }
            }
        }
        String doubt = judge == null ? null : judge.judge(angles);
        if (doubt != null) {
            throw new ArithmeticException(doubt);
        }
        int wrapped = 0;
        for (int i = 0; wraps && i < count; i++) {
            wrapped += Math.abs(angles[i]) > TWO_TURNS && Float.isFinite(angles[i]) ? 1 : 0;
        }
        notes.count("angles beyond two turns, wrapped. If they mark missing tracks, --where leaves them out", wrapped);
        event.setPhi(FloatColumn.of(angles));
        event.setPt(column(pt));
        event.setEta(column(eta));
        event.setWeight(column(floats(Column.WEIGHT, frame)));
        event.setCharge(column(floats(Column.CHARGE, frame)));
        event.setPid(codes(Column.PID, frame));
        event.setStatus(codes(Column.STATUS, frame));
    }

    private static @Nullable List<Float> column(float @Nullable [] values) {
        return values == null ? null : FloatColumn.of(values);
    }

    private float @Nullable [] floats(Column column, Frame frame) {
        Node node = nodes.get(column);
        if (node == null) {
            return null;
        }
        double[] values = values(node, frame);
        float[] floats = new float[count];
        for (int k = 0; k < floats.length; k++) {
            floats[k] = (float) values[kept[k]];
        }
        return floats;
    }

    /** A value that is no whole number of 32 bits is 0, for unknown. */
    private @Nullable List<Integer> codes(Column column, Frame frame) {
        Node node = nodes.get(column);
        if (node == null) {
            return null;
        }
        double[] values = values(node, frame);
        int[] codes = new int[count];
        int unknown = 0;
        for (int k = 0; k < codes.length; k++) {
            double value = values[kept[k]];
            codes[k] = value == (int) value ? (int) value : 0;
            unknown += value == (int) value ? 0 : 1;
        }
        if (unknown > 0) {
            notes.count(
                    "particles whose " + column.title() + " is no whole number, kept with 0 for it"
                            + (chargeFromPid && column == Column.PID ? " and for the charge" : ""),
                    unknown);
        }
        return IntColumn.of(codes);
    }

    private void setNumbers(Event event, Frame frame) {
        event.setCentrality(number(Column.CENTRALITY, frame));
        event.setImpactParameter(number(Column.IMPACT_PARAMETER, frame));
        event.setEventWeight(number(Column.EVENT_WEIGHT, frame));
        event.setVertexZ(number(Column.VERTEX_Z, frame));
        event.setReactionPlane(number(Column.REACTION_PLANE, frame));
        if (event.getReactionPlane() != null && Math.abs(event.getReactionPlane()) > TWO_TURNS) {
            notes.count(
                    "reaction planes beyond two turns, wrapped. If they are in degrees, end the column's name with _deg");
        }
        Double trigger = number(Column.TRIGGER, frame);
        event.setTrigger(trigger != null ? Markers.text(trigger) : frame.trigger.isEmpty() ? null : frame.trigger);
        Node time = nodes.get(Column.TIME);
        Instant instant = time == null ? null : times.of(time.of(frame).array()[0]);
        if (instant != null) {
            event.setTime(instant);
        }
    }

    private @Nullable Double number(Column column, Frame frame) {
        Node node = nodes.get(column);
        double value = node == null ? Double.NaN : node.of(frame).array()[0];
        if (column != Column.EVENT_WEIGHT
                && column != Column.TRIGGER
                && Markers.is(
                        value, value < 0 && column != Column.REACTION_PLANE && column != Column.VERTEX_Z ? 9 : 999)) {
            notes.count("events with a marker such as -999 for " + column.title() + ", kept without it");
            return null;
        }
        return Double.isNaN(value) ? null : value * plan.unit(column).factor();
    }
}
