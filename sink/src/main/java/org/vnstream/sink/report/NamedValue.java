package org.vnstream.sink.report;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Result;
import org.vnstream.avro.Summary;
import org.vnstream.schemas.FixedFields;

/**
 * A result that is one number, and so can be followed in time.
 *
 * @param result its group and name, which all harmonics share: "cumulant2" or "signed.v"
 * @param column the same with the harmonic: "v2.cumulant2" or "signed.v1.v"
 */
public record NamedValue(
        String result,
        String column,
        @Nullable Integer n,
        double value,
        @Nullable Double error) {
    /** Those that a summary has, whether in its fields or in its list. */
    public static List<NamedValue> of(Summary summary) {
        List<NamedValue> values = new ArrayList<>();
        for (Result one : FixedFields.results(summary)) {
            Double value = one.getAbsent() == null && one.getAxes().isEmpty()
                    ? one.getValues().get(0)
                    : null;
            if (value != null) {
                String group = one.getGroup().isEmpty() ? "" : one.getGroup() + ".";
                String harmonic = one.getN() == null ? "" : "v" + one.getN() + ".";
                values.add(new NamedValue(
                        group + one.getName(),
                        group + harmonic + one.getName(),
                        one.getN(),
                        value,
                        one.getErrors().get(0)));
            }
        }
        return values;
    }
}
