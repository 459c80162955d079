package org.vnstream.sink.http;

import io.javalin.http.BadRequestResponse;
import io.javalin.http.Context;
import io.javalin.http.NotFoundResponse;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Summary;
import org.vnstream.sink.history.History;
import org.vnstream.sink.report.Times;

/** The query of a request. An unknown name or a bad value is a 400 that says what is allowed. */
final class Parameters {
    private final Context context;

    Parameters(Context context, String... allowed) {
        this.context = context;
        context.queryParamMap().forEach((name, values) -> {
            if (!name.isEmpty() && (!List.of(allowed).contains(name) || values.size() > 1)) {
                throw new BadRequestResponse("the parameter " + name + " is unknown or repeated; this route takes "
                        + String.join(", ", allowed));
            }
        });
    }

    @Nullable
    String text(String name) {
        return context.queryParam(name);
    }

    String className() {
        String name = text("class");
        return name == null ? History.ALL : name;
    }

    /** One of the choices, in any case, or null if the parameter is absent. */
    <T> @Nullable T choice(String name, List<T> choices) {
        String value = text(name);
        return value == null
                ? null
                : choices.stream()
                        .filter(choice -> choice.toString().equalsIgnoreCase(value))
                        .findFirst()
                        .orElseThrow(() -> new BadRequestResponse(name + " must be one of " + choices));
    }

    long count(String name, long otherwise) {
        String value = text(name);
        if (value != null && !value.matches("0*[1-9]\\d{0,17}")) {
            throw new BadRequestResponse(name + " must be a whole number above 0");
        }
        return value == null ? otherwise : Long.parseLong(value);
    }

    long timeMs(String name, long otherwise) {
        String value = text(name);
        if (value == null) {
            return otherwise;
        }
        // The plus of an offset that nobody encoded arrives as a blank.
        return Times.parseMs(value.replace(' ', '+'))
                .orElseThrow(() -> new BadRequestResponse(name + " must be " + Times.FORMS));
    }

    /** The run that the path names, in the class that is asked for. */
    Summary run(History history) {
        String run = context.pathParam("id");
        return history.run(run, className())
                .orElseThrow(() -> new NotFoundResponse(
                        history.run(run, History.ALL).isPresent()
                                ? "the run " + run + " has no class " + className()
                                : "there is no run named " + run));
    }
}
