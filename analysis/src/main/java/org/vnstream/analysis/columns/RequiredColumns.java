package org.vnstream.analysis.columns;

import java.util.EnumMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Event;
import org.vnstream.schemas.Reasons;
import org.vnstream.schemas.VnstreamException;

/** The columns that some settings need of every event, each with the option that is to blame. */
public final class RequiredColumns {
    /** A column or value that an event may lack. */
    public enum Column {
        PT("each particle's pt", Event::getPt),
        ETA("each particle's eta", Event::getEta),
        CHARGE("each particle's charge", Event::getCharge),
        PID("each particle's pid", Event::getPid),
        CENTRALITY("the centrality", Event::getCentrality),
        IMPACT("the impact parameter", Event::getImpactParameter),
        VERTEX_Z("the vertex_z", Event::getVertexZ),
        TRIGGER("the trigger", Event::getTrigger),
        EVENT_WEIGHT("the event_weight", Event::getEventWeight);

        private final String words;

        @SuppressWarnings("ImmutableEnumChecker") // a getter has no state
        private final Function<Event, @Nullable Object> getter;

        Column(String words, Function<Event, @Nullable Object> getter) {
            this.words = words;
            this.getter = getter;
        }
    }

    private final Map<Column, String> options = new EnumMap<>(Column.class);

    /** The runs that an acceptance by run has rows for. It is empty if events of any run are taken. */
    private Set<String> runs = Set.of();

    /** Notes that an option, if it is in use, needs these. */
    public void add(boolean inUse, String option, Column... columns) {
        for (int i = 0; inUse && i < columns.length; i++) {
            options.putIfAbsent(columns[i], option);
        }
    }

    /** Notes that the acceptance holds only for these runs, unless there are none. */
    public void addRuns(Set<String> names) {
        runs = names;
    }

    /** Whether it matters which run an event was taken in. */
    public boolean hasRuns() {
        return !runs.isEmpty();
    }

    public boolean has(Column column) {
        return options.containsKey(column);
    }

    /** Throws a {@link VnstreamException} that names the option, if the event lacks a column or its run has no rows. */
    public void check(Event event) {
        checkColumns(event);
        if (hasRuns() && !runs.contains(Columns.runOf(event))) {
            throw new VnstreamException("--acceptance has no rows for the run " + Reasons.quote(Columns.runOf(event))
                    + ", only for " + Reasons.quote(String.join(", ", runs)) + ". Calibrate that run too");
        }
    }

    /** As {@link #check}, but for an event of any run. An event without particles needs no column. */
    public void checkColumns(Event event) {
        options.forEach((column, option) -> {
            if (column.getter.apply(event) == null && !event.getPhi().isEmpty()) {
                throw new VnstreamException(option + " needs " + column.words + ", which event " + event.getNumber()
                        + " lacks" + (column == Column.CENTRALITY ? ". For files, --centrality-by gives one" : ""));
            }
        });
    }
}
