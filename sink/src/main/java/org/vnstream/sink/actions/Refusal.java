package org.vnstream.sink.actions;

import org.vnstream.schemas.VnstreamException;

/** An action was not done, and has changed nothing. */
public final class Refusal extends VnstreamException {
    /** Why the action was refused, which decides the HTTP status. */
    public enum Ground {
        /** The request is wrong in itself. */
        INVALID,
        /** The request names an action, run, alert or change that does not exist. */
        UNKNOWN,
        /** It does not fit the present state of its run or alert. */
        UNTIMELY,
        /** This sink cannot do it. */
        UNAVAILABLE
    }

    private final Ground ground;

    public Refusal(Ground ground, String cause) {
        super(cause);
        this.ground = ground;
    }

    public static Refusal invalid(String cause) {
        return new Refusal(Ground.INVALID, cause);
    }

    public static Refusal untimely(String cause) {
        return new Refusal(Ground.UNTIMELY, cause);
    }

    public Ground ground() {
        return ground;
    }
}
