package org.vnstream.analysis.correlators;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.regions.Binning;
import org.vnstream.analysis.regions.Region;
import org.vnstream.analysis.regions.Regions;
import org.vnstream.analysis.regions.Slots;
import org.vnstream.estimator.Harmonic;
import org.vnstream.schemas.Reasons;
import org.vnstream.schemas.VnstreamException;

/** Reads the terms of a correlator, such as {@code P@pt{2} all{-2,0*pt}}. */
final class CorrelatorParser {
    private static final Pattern REGION = Pattern.compile("[A-Za-z0-9_][A-Za-z0-9_+-]*");
    private static final Pattern WORD = Pattern.compile("[A-Za-z]+");
    private static final Pattern ORDER = Pattern.compile("[-+]?\\d{1,9}");

    /** By what follows an @, the field of its binning. */
    private static final Map<String, String> AXES = Map.of("pt", "byPt", "eta", "byEta", "y", "byY");

    private final Definition definition;
    private final String text;
    private final Regions regions;
    private final List<Member> members = new ArrayList<>();
    private @Nullable Binning binning;
    private int position;

    /** Where the latest token begins, or where one was expected. */
    private int start;

    CorrelatorParser(Definition definition, Regions regions) {
        this.definition = definition;
        this.text = definition.text();
        this.regions = regions;
    }

    Correlator whole() {
        do {
            term();
            skipBlanks();
        } while (position < text.length());
        return new Correlator(definition.name(), List.copyOf(members), binning);
    }

    private void term() {
        String name = expect(REGION, "a region, as in A{2} B{-2}");
        Region region = regions.find(name)
                .orElseThrow(() -> fault("no --region is named " + Reasons.quote(name) + ". There are "
                        + Stream.concat(Stream.of(Region.ALL), regions.defined().stream())
                                .map(Region::name)
                                .toList()));
        Slots bins = take('@') ? bins() : Slots.ONE;
        if (!take('{')) {
            throw fault("expected { and the orders");
        }
        do {
            member(region, bins);
        } while (take(','));
        if (!take('}')) {
            throw fault("expected a comma or }");
        }
    }

    private Slots bins() {
        String axis = expect(WORD, "pt, eta or y");
        String field = AXES.get(axis);
        if (field == null) {
            throw fault("expected pt, eta or y");
        }
        Binning own = regions.binning(field).orElseThrow(() -> fault("@" + axis + " needs --" + axis + "-bins"));
        if (binning != null && !binning.equals(own)) {
            throw fault("the terms of one correlator cannot have bins of different quantities");
        }
        binning = own;
        return own.slots();
    }

    private void member(Region region, Slots bins) {
        int order = Integer.parseInt(expect(ORDER, "an order, such as 2 or -2"));
        if (Math.abs(order) > Harmonic.MAX_ORDER) {
            throw fault("an order must be from -" + Harmonic.MAX_ORDER + " to " + Harmonic.MAX_ORDER);
        }
        if (members.size() == TupleSums.MOST_MEMBERS) {
            throw fault("a correlator can have " + TupleSums.MOST_MEMBERS + " particles at most");
        }
        boolean timesPt = take('*');
        if (timesPt && !expect(WORD, "pt").equals("pt")) {
            throw fault("expected pt, the only factor that a particle can give");
        }
        members.add(new Member(region, order, timesPt, bins));
    }

    private boolean take(char expected) {
        skipBlanks();
        boolean there = position < text.length() && text.charAt(position) == expected;
        position += there ? 1 : 0;
        return there;
    }

    private String expect(Pattern token, String what) {
        skipBlanks();
        Matcher match = token.matcher(text).region(position, text.length());
        if (!match.lookingAt()) {
            throw fault("expected " + what);
        }
        position = match.end();
        return match.group();
    }

    private void skipBlanks() {
        while (position < text.length() && Character.isWhitespace(text.charAt(position))) {
            position++;
        }
        start = position;
    }

    private VnstreamException fault(String cause) {
        return definition.fault(Reasons.at(text, start) + ": " + cause);
    }
}
