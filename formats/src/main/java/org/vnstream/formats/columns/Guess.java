package org.vnstream.formats.columns;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What a column is taken for by its name.
 *
 * @param doubt 0 for a column's own name, and more for each step away from it
 * @param prefix what stands before the name, such as "trk": the columns of one kind of particle share it
 */
public record Guess(Column column, int doubt, String prefix) {
    /** The doubt of a name like Muon_phi, which holds only beside an azimuth that was chosen from the same kind. */
    static final int SUGGESTED = 9;

    private static final Map<String, Guess> NAMES = names();
    private static final Pattern TRACK = Pattern.compile("(trks?|tracks?|particles?|part|hadrons?)(.+)");
    /** ALICE's tables of tracks, and those that are derived from them. */
    private static final Pattern COLLISION_INDEX = Pattern.compile("fIndex\\w*Collisions");

    private static final Pattern MEMBER = Pattern.compile("[fm]\\p{Lu}.*");

    /** A component of a momentum: that of a TLorentzVector, or of any other vector or name that may be one. */
    private static final Pattern COMPONENT = Pattern.compile(
            "(?:(.+)\\.fP\\.f|(?i:(.*?)(?:mom(?:entum)?|\\b[fm]?p[34]?\\.|coordinates)[._]?[fm]?))([XYZxyz])");

    /** The doubt of a TLorentzVector, which may hold anything and so yields to every other name. */
    static final int VECTOR = 5;

    private static final Pattern LAST_WORD = Pattern.compile("(.+_|.*\\p{Ll}(?=\\p{Lu}))([\\p{L}]+)");

    private static Map<String, Guess> names() {
        Map<String, Guess> names = new HashMap<>();
        for (Column column : Column.values()) {
            column.sureNames().forEach(name -> names.put(name, new Guess(column, 0, "")));
            column.commonNames().forEach(name -> names.put(name, new Guess(column, 1, "")));
        }
        names.put("entry", new Guess(Column.EVENT, 3, ""));
        return Map.copyOf(names);
    }

    /** Null if the name, which has no unit, is like none that is known. */
    static @Nullable Guess of(String name) {
        Guess whole = NAMES.get(letters(name));
        if (whole != null) {
            return whole;
        }
        if (COLLISION_INDEX.matcher(name).matches()) {
            return new Guess(Column.EVENT, name.equals("fIndexCollisions") ? 1 : 2, "");
        }
        int dot = name.lastIndexOf('.') + 1;
        String owner = letters(name.substring(0, dot));
        String own = member(name);
        Guess member = NAMES.get(letters(own));
        if (member != null) {
            return new Guess(member.column, member.doubt + (dot > 0 ? 2 : 1), owner);
        }
        Matcher track = TRACK.matcher(letters(own));
        Guess ofTrack = track.matches() ? ofParticle(track.group(2)) : null;
        if (ofTrack != null) {
            return new Guess(ofTrack.column, ofTrack.doubt + 2, owner + track.group(1));
        }
        Matcher component = COMPONENT.matcher(name);
        if (component.matches()) {
            boolean vector = component.group(1) != null;
            Column column = Column.valueOf("P" + component.group(3).toUpperCase(Locale.ROOT));
            return new Guess(column, vector ? VECTOR : SUGGESTED, letters(component.group(vector ? 1 : 2)));
        }
        Matcher word = LAST_WORD.matcher(own);
        Guess last = word.matches() ? ofParticle(letters(word.group(2))) : null;
        return last == null ? null : new Guess(last.column, SUGGESTED, owner + letters(word.group(1)));
    }

    /** A name without its object, and without the f or m that marks a member. */
    static String member(String name) {
        String own = name.substring(name.lastIndexOf('.') + 1);
        return MEMBER.matcher(own).matches() ? own.substring(1) : own;
    }

    private static @Nullable Guess ofParticle(String name) {
        Guess guess = NAMES.get(name);
        return guess != null && guess.column.isOfParticle() ? guess : null;
    }

    /** The name in lower case, with its letters and digits only. */
    public static String letters(String name) {
        StringBuilder letters = new StringBuilder();
        for (int i = 0; i < name.length(); i++) {
            if (Character.isLetterOrDigit(name.charAt(i))) {
                letters.append(name.charAt(i));
            }
        }
        return letters.toString().toLowerCase(Locale.ROOT);
    }

    /** Whether it is taken without an option. */
    public boolean isLikely() {
        return doubt < SUGGESTED;
    }
}
