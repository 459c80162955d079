package org.vnstream.formats.columns;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.DoubleBinaryOperator;
import org.jspecify.annotations.Nullable;
import org.vnstream.formats.columns.ColumnOptions.Formula;
import org.vnstream.formats.columns.Records.Reading;
import org.vnstream.schemas.Kinematics;
import org.vnstream.schemas.Masses;
import org.vnstream.schemas.PdgCharge;
import org.vnstream.schemas.expression.Expression;
import org.vnstream.schemas.expression.Operation;

/** Turns expressions into nodes, and notes which of the file's columns they need. */
final class Plan {
    /** The name of a particle's place in its event, from 0. */
    static final String INDEX = "index";

    private final ColumnMapping mapping;
    private final boolean degrees;
    private final List<Frame.Slot> slots = new ArrayList<>();
    private final Map<Column, Node.Shared> written = new EnumMap<>(Column.class);
    private final Set<Column> underWay = EnumSet.noneOf(Column.class);

    /** Where a row is a particle, the columns that give only values of the event. */
    private final Set<Field> ofEvent = new HashSet<>();

    Plan(ColumnMapping mapping, boolean degrees) {
        this.mapping = mapping;
        this.degrees = degrees;
        if (mapping.isRowPerParticle()) {
            ofEvent.addAll(named(false));
            ofEvent.removeAll(named(true));
        }
    }

    private Set<Field> named(boolean byParticles) {
        Set<Field> named = new HashSet<>();
        for (Column column : Column.OF_EVENT_FILES) {
            Formula formula = mapping.formula(column);
            // A weight may depend on the event.
            if (formula != null && column.isOfParticle() == byParticles && column != Column.WEIGHT) {
                formula.expression().names().stream()
                        .map(mapping::find)
                        .filter(Objects::nonNull)
                        .forEach(named::add);
            }
        }
        return named;
    }

    /** A frame for all that has been asked for so far. */
    Frame frame() {
        return new Frame(slots);
    }

    int slotCount() {
        return slots.size();
    }

    /** Makes ready for another event. */
    void forget() {
        written.values().forEach(Node.Shared::forget);
    }

    Unit unit(Column column) {
        Field field = mapping.plain(column);
        if (field != null && field.unit().suits(column)) {
            return field.unit();
        }
        return degrees && mapping.has(column) && Unit.DEGREE.suits(column) ? Unit.DEGREE : Unit.NONE;
    }

    /** The column in radians, GeV or cm. Null if the file has not what it takes. */
    @Nullable
    Node column(Column column) {
        Node node = asWritten(column);
        double factor = column == Column.TIME ? 1 : unit(column).factor();
        return node == null || factor == 1
                ? node
                : Node.call(Operation.TIMES, List.of(node, Node.single(frame -> factor)));
    }

    /** The column in the file's unit. */
    @Nullable
    Node asWritten(Column column) {
        if (!written.containsKey(column)) {
            if (!underWay.add(column)) {
                throw mapping.fault("--column " + column.title() + " depends on itself");
            }
            Formula formula = mapping.formula(column);
            Node node = formula == null ? derive(column) : compile(formula.expression(), reading(column), column);
            underWay.remove(column);
            if (node == null) {
                return null;
            }
            if (node.perParticle && !column.isOfParticle()) {
                throw mapping.fault(column.title() + " belongs to the event, but its expression has a value for each"
                        + " particle. An index picks one, as in zVtx[0]");
            }
            written.put(column, new Node.Shared(node));
        }
        return written.get(column);
    }

    private static Reading reading(Column column) {
        return switch (column) {
            case PID, STATUS, RUN, TRIGGER -> Reading.CODE;
            case TIME -> Reading.TIME;
            case CENTRALITY -> Reading.PERCENT;
            default -> column.isOfParticle() ? Reading.FAST : Reading.EXACT;
        };
    }

    private @Nullable Node derive(Column column) {
        return switch (column) {
            case PHI -> derive(Kinematics::azimuth, Column.PX, Column.PY);
            case PT -> derive((px, py) -> Math.sqrt(px * px + py * py), Column.PX, Column.PY);
            case ETA -> derive(Kinematics::pseudorapidity, Column.PT, Column.PZ);
            case PZ -> combine((pt, eta) -> pt * Math.sinh(eta), column(Column.PT), measuredEta());
            case MASS -> mass();
            case ENERGY -> combine(Math::hypot, transverseMass(), column(Column.PZ));
            case RAPIDITY -> combine(Kinematics::pseudorapidity, transverseMass(), column(Column.PZ));
            case CHARGE ->
                derive((pid, same) -> pid == (int) pid ? PdgCharge.of((int) pid) : 0, Column.PID, Column.PID);
            case EVENT -> Node.single(frame -> (double) frame.number);
            default -> null;
        };
    }

    private @Nullable Node derive(DoubleBinaryOperator function, Column first, Column second) {
        return mapping.has(second) ? combine(function, column(first), column(second)) : null;
    }

    private static @Nullable Node combine(DoubleBinaryOperator function, @Nullable Node one, @Nullable Node other) {
        return one == null || other == null ? null : Node.derived(function, one, other);
    }

    /**
     * The η that pz follows from. While {@code --column eta=rapidity} is worked out it is the file's own column, or η
     * would depend on itself.
     */
    private @Nullable Node measuredEta() {
        if (!underWay.contains(Column.ETA)) {
            return mapping.has(Column.ETA) ? column(Column.ETA) : null;
        }
        Field own = mapping.find(Column.ETA.title());
        return own == null ? null : field(own, List.of(), Reading.FAST, Column.ETA);
    }

    private @Nullable Node mass() {
        Node ofEnergy = mapping.has(Column.ENERGY)
                ? combine(
                        Kinematics::mass,
                        column(Column.ENERGY),
                        combine(Math::hypot, column(Column.PT), column(Column.PZ)))
                : null;
        return ofEnergy != null
                ? ofEnergy
                : derive((pid, same) -> pid == (int) pid ? Masses.of((int) pid) : Double.NaN, Column.PID, Column.PID);
    }

    private @Nullable Node transverseMass() {
        return combine((pt, mass) -> Math.sqrt(pt * pt + mass * mass), column(Column.PT), column(Column.MASS));
    }

    /** A column of the file as it is, for a note. */
    Node hint(Field field) {
        return field(field, List.of(), Reading.HINT, null);
    }

    Node condition(Formula formula) {
        return compile(formula.expression(), Reading.FAST, null);
    }

    /** {@code defined} is the column that the expression is for. */
    private Node compile(Expression expression, Reading reading, @Nullable Column defined) {
        if (expression instanceof Expression.Constant constant) {
            return Node.single(frame -> constant.value());
        }
        if (expression instanceof Expression.Name name) {
            return name(name, reading, defined);
        }
        if (expression instanceof Expression.Call call) {
            boolean equality = call.operation() == Operation.EQUAL || call.operation() == Operation.UNEQUAL;
            boolean texts = equality && call.parts().stream().anyMatch(Expression.Text.class::isInstance);
            List<Node> operands = new ArrayList<>();
            for (Expression part : call.parts()) {
                if (texts && part instanceof Expression.Text text) {
                    double code = Expression.Text.code(text.text());
                    operands.add(Node.single(frame -> code));
                } else {
                    operands.add(compile(
                            part, texts ? Reading.CODE : reading == Reading.CODE ? Reading.FAST : reading, defined));
                }
            }
            return Node.call(call.operation(), operands);
        }
        throw mapping.fault(
                "a text in quotes can only be compared, by == or !=. The name of a column goes in backquotes");
    }

    /** A name is first what --column defines, then a column of the file, and last one that follows from those. */
    private Node name(Expression.Name name, Reading reading, @Nullable Column defined) {
        Column own = name.parts().isEmpty() ? Column.titled(name.name()) : null;
        boolean automatic = defined != null && !mapping.isGiven(defined);
        boolean given = own != null && mapping.isGiven(own) && !underWay.contains(own) && !automatic;
        Field field = given ? null : mapping.find(name.name());
        if (field != null
                && own != null
                && field.fit(name.name()) % 2 == 1
                && mapping.has(own)
                && !underWay.contains(own)) {
            field = null; // pt is not just any object's member of that name
        }
        if (field != null) {
            Column meant = field.guess() == null ? null : field.guess().column();
            if (meant != null && reading == Reading.FAST && field.equals(mapping.plain(meant))) {
                return field(field, name.parts(), reading(meant), defined);
            }
            return field(field, name.parts(), reading, defined);
        }
        if (name.name().equals(INDEX) && name.parts().isEmpty()) {
            return Node.places(Objects.requireNonNull(column(Column.PHI)));
        }
        Node node = own == null || own == defined ? null : column(own);
        if (node == null) {
            throw mapping.fault((defined == null ? "--where" : "--column " + defined.title()) + " names " + name.name()
                    + ", which the file does not have"
                    + (Column.OF_EXPRESSIONS.contains(own) && own != defined
                            ? ". It would follow from pt, from pz or eta, and from mass, energy or pid"
                            : ""));
        }
        return node;
    }

    private Node field(Field field, List<Expression> indices, Reading reading, @Nullable Column defined) {
        if (!field.readable()) {
            throw mapping.fault(field.name() + " holds " + field.type() + ". Only numbers, arrays and vectors of"
                    + " numbers or of TLorentzVector, and the members of split objects are read");
        }
        int rank = field.dimensions().size();
        boolean everyRow = mapping.isRowPerParticle() && !ofEvent.contains(field);
        if (everyRow && field.dimensions().contains(Field.VARIABLE)) {
            throw mapping.fault(field.name() + " is a list, but the azimuth is one number in each entry");
        }
        if (indices.size() > rank || indices.size() < (mapping.isRowPerParticle() ? rank : rank - 1)) {
            throw mapping.fault(field.name() + field.shape() + " cannot take " + indices.size() + " indices");
        }
        for (int k = 0; k < indices.size(); k++) {
            int size = field.dimensions().get(rank - indices.size() + k);
            if (indices.get(k) instanceof Expression.Constant index
                    && size != Field.VARIABLE
                    && index.value() >= size) {
                throw mapping.fault(field.name() + field.shape() + " has no element " + (long) index.value()
                        + ": indices start at 0");
            }
        }
        Frame.Slot needed = new Frame.Slot(mapping.fields().indexOf(field), reading, ofEvent.contains(field));
        if (!slots.contains(needed)) {
            slots.add(needed);
        }
        List<Integer> dimensions = new ArrayList<>(everyRow ? List.of(Field.VARIABLE) : List.of());
        dimensions.addAll(field.dimensions());
        if (indices.isEmpty()) {
            return Node.slot(slots.indexOf(needed), !dimensions.isEmpty()).from(field.name());
        }
        return Node.element(
                        slots.indexOf(needed),
                        dimensions,
                        indices.stream()
                                .map(index -> compile(index, Reading.FAST, defined))
                                .toList())
                .from(field.name());
    }
}
