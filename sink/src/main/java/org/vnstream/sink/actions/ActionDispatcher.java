package org.vnstream.sink.actions;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.vnstream.sink.history.History;
import org.vnstream.sink.history.LogEntry;

/** Finds the action that a request names, performs it, and passes its entry on to the logbook. */
public final class ActionDispatcher {
    private final Map<String, ShiftAction> actions = new LinkedHashMap<>();
    private final History history;
    private final Consumer<LogEntry> log;

    public ActionDispatcher(List<ShiftAction> actions, History history, Consumer<LogEntry> log) {
        actions.forEach(action -> this.actions.put(action.name(), action));
        this.history = history;
        this.log = log;
    }

    public Set<String> names() {
        return actions.keySet();
    }

    /** By the name of each action that this sink lacks, the reason. */
    public Map<String, String> lacking() {
        Map<String, String> reasons = new LinkedHashMap<>();
        actions.forEach((name, action) -> action.whyUnable().get().ifPresent(why -> reasons.put(name, why)));
        return reasons;
    }

    /** Returns the new entry of the logbook, or throws a {@link Refusal}. */
    public LogEntry perform(String name, JsonNode body, Instant deadline) {
        ShiftAction action = actions.get(name);
        if (action == null) {
            throw new Refusal(
                    Refusal.Ground.UNKNOWN, "there is no such action. There are: " + String.join(", ", names()));
        }
        ActionRequest request = new ActionRequest(action, body, history, deadline);
        action.whyUnable().get().ifPresent(why -> {
            throw new Refusal(Refusal.Ground.UNAVAILABLE, "this sink lacks the action " + name + ": " + why);
        });
        request.requireInTime();
        LogEntry entry = action.perform().apply(request);
        log.accept(entry);
        return entry;
    }
}
