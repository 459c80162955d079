package org.vnstream.app.options;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Lets an option override a setting only when it was given, so that a recording's own settings otherwise hold. */
final class Given {
    private Given() {}

    static <T> void set(@Nullable T value, Consumer<T> setter) {
        if (value != null) {
            setter.accept(value);
        }
    }
}
