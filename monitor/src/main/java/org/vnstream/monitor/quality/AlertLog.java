package org.vnstream.monitor.quality;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.vnstream.avro.Alert;

/** The alerts of one run, each as it now stands. */
public final class AlertLog {
    /** By id, in the order of their last records. */
    private final Map<String, Alert> alerts = new LinkedHashMap<>();

    /** Takes records in the order in which the alerts fired and cleared. */
    public void addAll(List<Alert> records) {
        for (Alert alert : records) {
            alerts.remove(alert.getId());
            alerts.put(alert.getId(), alert);
        }
    }

    /** Those that fire first, and then the newest first, as the sink lists them. */
    List<Alert> list() {
        List<Alert> list = new ArrayList<>(alerts.values());
        Collections.reverse(list);
        list.sort(Comparator.comparing(Alert::getState).thenComparing(Alert::getSince, Comparator.reverseOrder()));
        return list;
    }
}
