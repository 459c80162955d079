package org.vnstream.processor.merging;

/**
 * Which rounds publish all of a busy run. The others publish only its totals over all classes, since every summary of
 * every class in every round would be most of what the monitor costs. It is not stored: a restart publishes all.
 */
final class PublishSchedule {
    private static final long FULL_EVERY_MS = 5000;

    private static final int BUSY_ROUNDS = 4;

    /**
     * After this many rounds without news, the run's events have paused. Fewer would not show that, because the fit
     * stage may send only in every other round, and its sums may come a round late.
     */
    private static final int PAUSE_ROUNDS = 3;

    private int roundsWithNews;
    private int quietRounds;
    private long lastFullMs;
    private boolean behind = true;

    /** Whether something has changed that only a full round publishes. */
    boolean isBehind() {
        return behind;
    }

    /**
     * Takes a round, and says whether to publish all of the run in it. That is so in every round until the run is busy,
     * and again once its events pause, so that no result of a quiet run waits.
     */
    boolean isDue(boolean news, long nowMs) {
        quietRounds = news ? 0 : Math.min(PAUSE_ROUNDS, quietRounds + 1);
        roundsWithNews = quietRounds == PAUSE_ROUNDS ? 0 : Math.min(BUSY_ROUNDS, roundsWithNews + (news ? 1 : 0));
        return roundsWithNews < BUSY_ROUNDS || Math.abs(nowMs - lastFullMs) >= FULL_EVERY_MS;
    }

    void published(boolean full, long nowMs) {
        behind = !full;
        lastFullMs = full ? nowMs : lastFullMs;
    }
}
