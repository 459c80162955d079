package org.vnstream.formats.columns;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.vnstream.formats.columns.ColumnOptions.Formula;
import org.vnstream.schemas.expression.Expression;

/** Chooses the expression for each of vnstream's columns: the user's, or the file's column of the likeliest name. */
final class ColumnMapping {
    private static final int NAMES_LISTED = 60;

    private final String file;
    private final List<Field> fields;
    private final ColumnOptions options;
    private final boolean rowPerParticle;
    private final Map<Column, Formula> formulas = new EnumMap<>(Column.class);
    private final List<String> doubts = new ArrayList<>();

    /** Whether an azimuth is on offer as a list. A single phi beside it is the event's, such as its plane. */
    private final boolean lists;

    /** What the names of the particles' columns start with, where the azimuth's tells. */
    private @Nullable String kind;

    /** The object that the azimuth is a member of. */
    private String owner = "";

    ColumnMapping(String file, List<Field> fields, ColumnOptions options, boolean rowPerParticle) {
        this.file = file;
        this.fields = fields;
        this.options = options;
        this.rowPerParticle = rowPerParticle;
        formulas.putAll(options.columns());
        lists = !has(Column.PX)
                && !has(Column.PY)
                && fields.stream()
                        .anyMatch(field -> field.readable()
                                && field.dimensions().size() == 1
                                && (field.isLikely(Column.PHI) || field.isLikely(Column.PX)));
        chooseAzimuth();
        boolean masses = options.needMasses();
        for (Column column : Column.OF_EVENT_FILES) {
            if (column != Column.PHI && (masses || !Column.OF_EXPRESSIONS.contains(column))) {
                choose(column, column == Column.EVENT && rowPerParticle);
            }
        }
    }

    private void chooseAzimuth() {
        boolean momenta = has(Column.PX) || has(Column.PY);
        if (!has(Column.PHI) && !momenta) {
            List<Field> angles = candidates(Column.PHI);
            List<Field> components = candidates(Column.PX);
            momenta = angles.isEmpty()
                    || (!components.isEmpty()
                            && !candidates(Column.PY).isEmpty()
                            && rank(components.get(0)) < rank(angles.get(0)));
        }
        for (Column column : !has(Column.PHI) && momenta ? List.of(Column.PX, Column.PY) : List.of(Column.PHI)) {
            learnKind(has(column) || column == Column.PHI ? column : column == Column.PX ? Column.PY : Column.PX);
            choose(column, true);
            learnKind(column);
        }
        if (!has(Column.PHI) && !(has(Column.PX) && has(Column.PY))) {
            throw fault("no column is known to be phi, or px and py. Give " + new Azimuths(fields).suggestion());
        }
    }

    private int rank(Field azimuth) {
        return 2 * doubt(azimuth) + (Azimuths.isOfEvent(azimuth) ? 1 : 0);
    }

    /** An azimuth that is made of the members of an object has that object's other members beside it. */
    private void learnKind(Column column) {
        Formula formula = formulas.get(column);
        if (kind != null || formula == null) {
            return;
        }
        Field field = formula.expression().names().stream()
                .map(this::find)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
        owner = field == null ? "" : field.owner();
        if (field != null && field.guess() != null) {
            kind = field.guess().prefix();
        } else if (field != null
                && field.name().contains(".")
                && !field.dimensions().isEmpty()) {
            kind = owner;
        }
    }

    /** Whether a field has a value for each of the particles that the azimuth is of. */
    boolean isOfParticles(Field field) {
        return field.readable()
                && field.dimensions().size() == (rowPerParticle ? 0 : 1)
                && (field.owner().isEmpty()
                        || field.owner().equals(owner)
                        || field.owner().equals(kind));
    }

    private void choose(Column column, boolean needed) {
        List<Field> best = has(column) ? List.of() : candidates(column);
        if (best.size() == 1) {
            formulas.put(
                    column,
                    new Formula(
                            best.get(0).written(),
                            new Expression.Name(best.get(0).name(), List.of())));
        } else if (best.size() > 1) {
            String doubt = (doubt(best.get(0)) == 0 ? "the file names the column " + column.title() + " twice: " : "")
                    + column.title() + " could be "
                    + best.stream().limit(NAMES_LISTED).map(Field::name).collect(Collectors.joining(" or "))
                    + ". Choose with --column " + column.title() + "="
                    + best.get(0).written();
            if (needed || doubt(best.get(0)) == 0) {
                throw fault(doubt);
            }
            doubts.add(doubt + ". Until then it is not read");
        }
    }

    private List<Field> candidates(Column column) {
        List<Field> fitting =
                fields.stream().filter(field -> fits(field, column)).toList();
        int least = fitting.stream().mapToInt(this::doubt).min().orElse(0);
        return fitting.stream().filter(field -> doubt(field) == least).toList();
    }

    private int doubt(Field field) {
        Guess guess = Objects.requireNonNull(field.guess());
        boolean sameKind =
                guess.column().isOfParticle() && kind != null && !kind.isEmpty() && kind.equals(guess.prefix());
        return sameKind ? guess.doubt() - Guess.SUGGESTED - 1 : guess.doubt();
    }

    private boolean fits(Field field, Column column) {
        Guess guess = field.guess();
        if (guess == null || guess.column() != column || !field.readable()) {
            return false;
        }
        if (guess.doubt() > 0 && field.type().equals(Field.TEXT) && column != Column.RUN && column != Column.EVENT) {
            return false;
        }
        int rank = field.dimensions().size();
        if (!column.isOfParticle()) {
            // Beside vx and vy in each row, vz is where a particle was made, or its velocity.
            boolean ofParticle =
                    rowPerParticle && field.fit("vz") >= 0 && fields.stream().anyMatch(other -> other.fit("vx") >= 0);
            return rank == 0
                    && guess.isLikely()
                    && !ofParticle
                    && fields.stream().noneMatch(other -> other.isMemberOf(field));
        }
        // Until the azimuth is chosen, it is not known whether a row is a particle.
        boolean anyShape = column.isAzimuthal() && !has(Column.PHI) && !lists;
        if (anyShape ? rank > 1 : rank != (rowPerParticle ? 0 : 1)) {
            return false;
        }
        if (kind == null || kind.isEmpty()) {
            return guess.isLikely();
        }
        return guess.prefix().equals(kind)
                || guess.prefix().isEmpty()
                || (guess.isLikely() && guess.prefix().equals(owner));
    }

    boolean has(Column column) {
        return formulas.containsKey(column);
    }

    @Nullable
    Formula formula(Column column) {
        return formulas.get(column);
    }

    /** Whether an option defines it. */
    boolean isGiven(Column column) {
        return options.columns().containsKey(column);
    }

    /** The file's column, if this one is nothing but that. */
    @Nullable
    Field plain(Column column) {
        Formula formula = formulas.get(column);
        return formula != null
                        && formula.expression() instanceof Expression.Name name
                        && name.parts().isEmpty()
                ? find(name.name())
                : null;
    }

    /** The file's column that a name in an expression fits best, or null. */
    @Nullable
    Field find(String name) {
        int best = fields.stream()
                .mapToInt(field -> field.fit(name))
                .filter(fit -> fit >= 0)
                .min()
                .orElse(-2);
        List<Field> found =
                fields.stream().filter(field -> field.fit(name) == best).toList();
        if (found.size() > 1) {
            throw fault(name + " could be "
                    + found.stream().limit(NAMES_LISTED).map(Field::name).collect(Collectors.joining(" or "))
                    + ": write the whole name");
        }
        return found.isEmpty() ? null : found.get(0);
    }

    List<Field> fields() {
        return fields;
    }

    boolean isRowPerParticle() {
        return rowPerParticle;
    }

    /** What was taken by a name that is not the column's own, and what could not be chosen. */
    List<String> remarks() {
        List<String> taken = new ArrayList<>();
        formulas.forEach((column, formula) -> {
            Field field = isGiven(column) ? null : plain(column);
            if (field != null && field.guess() != null && field.guess().doubt() > 0) {
                taken.add(field.name() + " for " + column.title());
            }
        });
        List<String> remarks = new ArrayList<>(doubts);
        Field azimuth = plain(has(Column.PHI) ? Column.PHI : Column.PX);
        boolean guessed = Stream.of(Column.PHI, Column.PX, Column.PY).noneMatch(this::isGiven);
        List<String> rivals = azimuth != null && guessed ? new Azimuths(fields).rivals(azimuth) : List.of();
        if (azimuth != null && !rivals.isEmpty()) {
            remarks.add("the particles are taken to be those of " + azimuth.name()
                    + ", and the file has others. For those, give " + String.join(", or ", rivals));
        }
        if (azimuth != null
                && azimuth.dimensions().stream().anyMatch(size -> size != Field.VARIABLE)
                && !options.names().contains(Plan.INDEX)) {
            remarks.add(
                    azimuth.name() + azimuth.shape()
                            + " has a fixed length, and every element is taken for a particle. If a count says how many are filled, give --where 'index < COUNT'");
        }
        if (!taken.isEmpty()) {
            remarks.add(0, "took " + String.join(", ", taken));
        }
        return remarks;
    }

    /** An error that lists the file's columns. */
    ColumnException fault(String cause) {
        List<String> names = fields.stream()
                .filter(Field::readable)
                .map(field -> field.name() + field.shape())
                .toList();
        return new ColumnException(
                file,
                cause,
                "Its columns are " + String.join(", ", names.subList(0, Math.min(NAMES_LISTED, names.size())))
                        + (names.size() > NAMES_LISTED
                                ? " and " + (names.size() - NAMES_LISTED) + " more, which vnstream inspect lists"
                                : ""));
    }
}
