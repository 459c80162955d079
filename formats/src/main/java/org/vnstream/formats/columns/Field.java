package org.vnstream.formats.columns;

import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A column as a file has it.
 *
 * @param stem its name without a unit
 * @param dimensions empty for one number in a record. The first may be {@link #VARIABLE}
 */
public record Field(
        String name,
        String stem,
        Unit unit,
        @Nullable Guess guess,
        String type,
        List<Integer> dimensions,
        boolean readable) {
    /** The dimension whose length differs from record to record. */
    public static final int VARIABLE = -1;

    /** The type of a column of texts. In a table it is one whose first cell is no number. */
    public static final String TEXT = "text";

    private static final Pattern BRACKETS = Pattern.compile("[(\\[][^(\\[]*[)\\]]$");
    private static final int LONGEST_UNIT = 16;
    private static final int LONGEST_NAME = 200;

    /** A column of numbers, with the unit and the meaning that its name tells: "phi (deg)", "pT [MeV/c]", "time_ns". */
    public static Field named(String name) {
        if (name.length() > LONGEST_NAME || name.chars().noneMatch(Character::isLetter)) {
            return new Field(name, name, Unit.NONE, null, "number", List.of(), true);
        }
        Matcher brackets = BRACKETS.matcher(name);
        boolean bracketed = brackets.find() && brackets.start() > 0;
        String stem = bracketed ? name.substring(0, brackets.start()).strip() : name;
        Unit unit = bracketed ? Unit.of(brackets.group()) : Unit.NONE;
        Guess guess = Guess.of(stem);
        for (int cut = stem.length() - 1; guess == null && cut > Math.max(0, stem.length() - LONGEST_UNIT); cut--) {
            Unit ending = Unit.of(stem.substring(cut));
            // A bare s is a plural.
            boolean plural =
                    ending == Unit.SECOND && cut == stem.length() - 1 && Character.isLetter(stem.charAt(cut - 1));
            Guess before = ending == Unit.NONE || plural
                    ? null
                    : Guess.of(stem.substring(0, cut).replaceFirst("[_ /]$", ""));
            if (before != null && ending.suits(before.column())) {
                return new Field(name, stem.substring(0, cut), ending, before, "number", List.of(), true);
            }
        }
        return new Field(name, stem, unit, guess, "number", List.of(), true);
    }

    /** The same column with a type and a shape. */
    public Field holding(String newType, List<Integer> newDimensions, boolean isReadable) {
        return new Field(name, stem, unit, guess, newType, newDimensions, isReadable);
    }

    /** The same column in a unit that is told elsewhere, unless its name has one. */
    public Field in(Unit told) {
        return unit != Unit.NONE ? this : alwaysIn(told);
    }

    /** The same column in a unit, whatever its name says. */
    public Field alwaysIn(Unit told) {
        return new Field(name, stem, told, guess, type, dimensions, readable);
    }

    /** The same column under another name. */
    public Field called(String other) {
        return new Field(other, other, unit, guess, type, dimensions, readable);
    }

    /** The same column, which only an expression can choose. */
    public Field meaningless() {
        return new Field(name, stem, unit, null, type, dimensions, readable);
    }

    /** Whether it can be read, and has one value in a record. */
    public boolean isSingle() {
        return readable && dimensions.isEmpty();
    }

    /** Whether its name may be that of an azimuth, or of the px that one follows from. */
    public boolean mayBeAzimuth() {
        return readable && guess != null && (guess.column() == Column.PHI || guess.column() == Column.PX);
    }

    /** Whether it is a component of the momentum of a TLorentzVector. */
    public boolean isOfLorentzVector() {
        return guess != null && guess.doubt() == Guess.VECTOR;
    }

    /** Whether the other is the branch of a split collection, as Event is beside Event.fPhi. That holds its length. */
    public boolean isMemberOf(Field other) {
        return name.startsWith(other.name + ".");
    }

    /** The letters of the object that it is a member of, which are none for a plain column. */
    String owner() {
        return Guess.letters(name.substring(0, name.lastIndexOf('.') + 1));
    }

    /** Whether it is taken for this column without an option, if no other is likelier. */
    public boolean isLikely(Column column) {
        return guess != null && guess.column() == column && guess.isLikely();
    }

    /** How well a name in an expression fits: 0 exactly, 1 as the end of a member's name, 2 and 3 loosely, or else -1. */
    public int fit(String written) {
        if (name.equals(written)) {
            return 0;
        }
        if (name.endsWith("." + written)) {
            return 1;
        }
        String letters = Guess.letters(written);
        if (!letters.isEmpty()
                && (Guess.letters(name).equals(letters) || Guess.letters(stem).equals(letters))) {
            return 2;
        }
        return name.toLowerCase(Locale.ROOT).endsWith("." + written.toLowerCase(Locale.ROOT)) ? 3 : -1;
    }

    /** The name as an expression has it. */
    String written() {
        return name.matches("[\\p{L}_][\\p{L}\\p{N}_.]*") ? name : "`" + name + "`";
    }

    /** The dimensions as C writes them. */
    String shape() {
        return dimensions.stream()
                .map(size -> size == VARIABLE ? "[]" : "[" + size + "]")
                .collect(Collectors.joining());
    }
}
