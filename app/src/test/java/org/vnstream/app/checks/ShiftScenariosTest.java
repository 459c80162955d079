package org.vnstream.app.checks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Named.named;
import static org.vnstream.app.checks.Scenario.beam;
import static org.vnstream.app.checks.WatchedRun.fault;
import static org.vnstream.app.checks.WatchedRun.sector;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.vnstream.avro.AcceptanceCell;
import org.vnstream.avro.AcceptanceKind;
import org.vnstream.avro.AcceptanceSpec;
import org.vnstream.avro.Alert;
import org.vnstream.avro.AlertLevel;
import org.vnstream.avro.Area;
import org.vnstream.avro.Change;
import org.vnstream.avro.Event;
import org.vnstream.avro.Range;
import org.vnstream.avro.Tolerance;
import org.vnstream.avro.Verdict;
import org.vnstream.estimator.Acceptance;
import org.vnstream.monitor.watches.Watches;
import org.vnstream.producer.simulation.Fault;
import org.vnstream.producer.simulation.Geometry;
import org.vnstream.producer.simulation.Losses;

/** No action, start or second fault may turn a fault green. */
class ShiftScenariosTest {
    private static final Fault DEAD = sector(100, 130, 0);

    private static Named<Scenario> row(String name, String quality, Consumer<WatchedRun> play) {
        return named(name, new Scenario(quality, play));
    }

    private static Fault patch(double low, double high, int side) {
        return new Fault.Loss(
                0,
                Long.MAX_VALUE,
                (phi, pt, eta, charge, z) ->
                        phi > Math.toRadians(low) && phi < Math.toRadians(high) && eta * side > 0 ? 0 : 1);
    }

    private static Fault flow(double factor) {
        return new Fault.FlowShift(0, Long.MAX_VALUE, 2, factor);
    }

    private static void fire(List<Alert> alerts, String... checks) {
        assertThat(alerts).extracting(Alert::getCheck).containsExactly(checks);
    }

    /** Twelve healthy windows, and then five with the dead sector. */
    private static void die(WatchedRun run) {
        run.pass(12);
        fire(run.pass(5, DEAD), "map");
    }

    static Stream<Named<Scenario>> starts() {
        return Stream.of(
                row("A healthy run is good from its first window", "G{30}", run -> fire(run.pass(30))),
                row("So is one that ends before its baseline is complete", "G{4}", run -> fire(run.pass(4))),
                row("A hole from the first event is one click from right", "B{12}G{12}", run -> {
                    assertThat(run.pass(12, DEAD))
                            .singleElement()
                            .satisfies(
                                    alert -> assertThat(alert.getReason()).contains("100° to 130°", "--rotate-events"));
                    assertThat(run.statuses(0).get("flow").getReason()).contains("No baseline");
                    run.correct();
                    fire(run.pass(12, DEAD));
                }),
                row("An acceptance table does not excuse another hole", "B{12}", run -> {
                    run.settings.setAcceptance(new AcceptanceSpec(AcceptanceKind.PAPER_STEP, List.of()));
                    run.beam = () -> beam().detector(Acceptance.paperStep());
                    fire(run.pass(12, DEAD), "calibration");
                }),
                row(
                        "Another run's rows of a table neither excuse a fault nor enter its correction",
                        "G{11}B{6}G{12}",
                        run -> {
                            List<Float> weak = new ArrayList<>(Collections.nCopies(36, 1f));
                            Collections.fill(weak.subList(10, 13), 0.1f);
                            Collections.fill(weak.subList(25, 28), 0.5f);
                            run.settings.setAcceptance(new AcceptanceSpec(
                                    AcceptanceKind.TABLE,
                                    List.of(),
                                    List.of(
                                            new AcceptanceCell(null, null, null, null, List.of(1f), null, null, "ours"),
                                            new AcceptanceCell(null, null, null, null, weak, null, null, "other"))));
                            Consumer<Event> ours = event -> event.setRun("ours");
                            fire(run.pass(12, ours));
                            fire(run.pass(5, ours, sector(100, 130, 0.55)), "map");
                            Change change = run.correct();
                            assertThat(change.getGains()).isNull();
                            assertThat(change.getMasks()).containsExactly(new Area(new Range(90.0, 140.0), null));
                            fire(run.pass(12, ours, sector(100, 130, 0.55)));
                        }),
                row("A smoothly uneven detector is corrected all round", "B{10}G{20}", run -> {
                    run.beam = () -> beam().detector(Acceptance.paperSmooth());
                    fire(run.pass(10), "calibration");
                    run.correct();
                    fire(run.pass(20));
                }),
                row("Holes that cancel in the whole are found on each side", "B{5}", run -> {
                    run.settings.setHarmonics(List.of(2));
                    fire(run.pass(5, patch(0, 60, 1), patch(90, 150, -1)), "calibration");
                }),
                row("A trip in the first windows stays out of the baseline", "G{3}B{2}G{15}", run -> {
                    run.pass(3);
                    run.pass(2, fault(Fault.Kind.TRACK_LOSS, 0.4));
                    fire(run.pass(15), "multiplicity");
                }),
                row("So does a sector that trips there", "GGB{5}G{15}", run -> {
                    run.pass(3);
                    fire(run.pass(2, DEAD), "calibration");
                    fire(run.pass(17));
                }),
                row("A change that lasts does not win by outnumbering the first windows", "G{3}B{12}", run -> {
                    run.pass(4);
                    fire(run.pass(11, flow(1.6)), "flow");
                }),
                row("Rotated events are not judged for calibration, and that is said", "G{12}", run -> {
                    run.settings.setRotationSeed(1L);
                    run.pass(12);
                    assertThat(run.statuses(0).get("calibration").getVerdict()).isEqualTo(Verdict.NOT_JUDGED);
                    assertThat(run.state(0).getCaveat()).contains("--rotate-events");
                }),
                row("A known plane leaves the check out", "G{12}", run -> {
                    run.settings.setPlane(List.of());
                    run.beam = () -> beam().geometry(new Geometry(60, 0, Geometry.ReactionPlane.FIXED, false));
                    fire(run.pass(12));
                    assertThat(run.statuses(0)).doesNotContainKey("calibration");
                }));
    }

    static Stream<Named<Scenario>> changes() {
        return Stream.of(
                row(
                        "A right mask ends the alert once the data agree, and predicts its loss of tracks",
                        "G{11}B{6}G{6}",
                        run -> {
                            die(run);
                            run.mask(100, 130);
                            fire(run.pass(6, DEAD));
                            assertThat(run.verdicts.subList(17, 20))
                                    .containsExactly(Verdict.NOT_JUDGED, Verdict.NOT_JUDGED, Verdict.GOOD);
                        }),
                row("It predicts no more than that", "G{10,11}B+", run -> {
                    die(run);
                    run.mask(100, 130);
                    fire(run.pass(8, DEAD, fault(Fault.Kind.TRACK_LOSS, 0.15)), "multiplicity");
                }),
                row("Two patches die, and one is masked", "G{11}B+", run -> {
                    Fault[] both = {patch(100, 140, 1), patch(240, 280, -1)};
                    run.pass(12);
                    fire(run.pass(5, both), "map", "map");
                    run.change(
                            change -> change.setMasks(List.of(new Area(new Range(100.0, 140.0), new Range(0.0, 3.0)))));
                    run.pass(15, both);

                    assertThat(run.firing()).extracting(Alert::getSectorLow).containsExactly(240.0);
                }),
                row("A second sector dies as the correction starts", "G{11}B+", run -> {
                    die(run);
                    run.correct();
                    fire(run.pass(15, DEAD, sector(250, 280, 0)), "map");
                }),
                row("A mask is mistyped", "G{11}B+", run -> {
                    die(run);
                    run.mask(10, 13);
                    fire(run.pass(15, DEAD));
                    assertThat(run.resolved()).isEmpty();
                }),
                row("A mask is lifted while the sector is dead", "G{11}B{6}G{16,20}B+", run -> {
                    die(run);
                    run.mask(100, 130);
                    run.pass(20, DEAD);
                    run.change(change -> change.setUnmask(true));
                    assertThat(run.pass(15, DEAD)).hasSize(1);
                }),
                row("A new baseline is taken over a dead sector", "G{11}B+", run -> {
                    die(run);
                    run.change(change -> change.setNewBaseline(true));
                    fire(run.pass(15, DEAD), "calibration");
                }),
                row("Undoing another mask leaves the correction", "G{11}B{6}G{15}", run -> {
                    die(run);
                    run.correct();
                    run.pass(5, DEAD);
                    String other = run.mask(200, 220);
                    run.pass(5, DEAD);
                    run.change(change -> change.setUndoes(other));
                    fire(run.pass(5, DEAD));
                }),
                row("A flow alarm outlasts an unrelated mask", "G{9,11}B+", run -> {
                    run.pass(12);
                    fire(run.pass(4, flow(1.45)), "flow");
                    run.mask(10, 11);
                    run.pass(15, flow(1.45));
                    assertThat(run.resolved()).isEmpty();
                }),
                row("A new baseline of one check leaves the others, and can be undone", "G{11}B{3,4}G{3,5}B+", run -> {
                    Fault wrongPt = fault(Fault.Kind.PT_SCALE, 1.1);
                    run.pass(12);
                    fire(run.pass(3, wrongPt), "pt");
                    String renewal = run.change(change -> {
                        change.setNewBaseline(true);
                        change.setBaselineChecks(List.of("pt"));
                    });
                    run.pass(4, wrongPt);
                    assertThat(run.statuses(0).get("flow").getVerdict()).isEqualTo(Verdict.GOOD);
                    run.change(change -> change.setUndoes(renewal));
                    fire(run.pass(3, wrongPt), "pt");
                }));
    }

    static Stream<Named<Scenario>> corrections() {
        return Stream.of(
                row("A sector that has recovered is not corrected", "G{11}B+", run -> {
                    die(run);
                    run.pass(1);
                    assertThatThrownBy(run::correct).hasMessageContaining("not steady");
                }),
                row("A loss that has grown is corrected as it is now", "G{11}B{11}G{10}", run -> {
                    run.pass(12);
                    run.pass(5, sector(100, 130, 0.45));
                    fire(run.pass(2, DEAD), "map");
                    assertThatThrownBy(run::correct).hasMessageContaining("try again");
                    run.pass(3, DEAD);
                    assertThat(run.correct().getMasks()).containsExactly(new Area(new Range(100.0, 130.0), null));
                    fire(run.pass(10, DEAD));
                }),
                row("A weak sector is measured, and speaks again when it recovers", "G{11}B{7}G{8,10}B+", run -> {
                    Fault weak = sector(100, 140, 0.4);
                    run.pass(12);
                    run.pass(6, weak);
                    assertThat(run.correct().getGains())
                            .filteredOn(gain -> gain.getFactor() < 0.9)
                            .allSatisfy(gain -> assertThat(gain.getFactor()).isBetween(0.37, 0.43))
                            .hasSize(4);
                    fire(run.pass(10, weak));
                    assertThat(run.pass(3)).hasSize(1);
                }),
                row("One correction masks two patches whose edges lie inside bins", "G{11}B{6}G{15}", run -> {
                    Fault[] both = {patch(103, 147, 1), patch(243, 287, -1)};
                    run.pass(12);
                    run.pass(5, both);
                    assertThat(run.correct().getMasks()).hasSize(2);
                    fire(run.pass(15, both));
                }),
                row("A narrow patch is not taken for a weak sector", "G{11}B{9}G{10}", run -> {
                    Losses patch = (phi, pt, eta, charge, z) ->
                            phi > Math.toRadians(110) && phi < Math.toRadians(129) && eta > -0.38 && eta < 0.18 ? 0 : 1;
                    run.beam = () -> beam().etaMax(0.8);
                    run.pass(12);
                    assertThat(run.pass(8, new Fault.Loss(0, Long.MAX_VALUE, patch))
                                    .get(0)
                                    .getReason())
                            .contains("patch");
                    assertThat(run.correct().getGains()).isNull();
                    fire(run.pass(10, new Fault.Loss(0, Long.MAX_VALUE, patch)));
                }),
                row("A dead ring is masked", "G{11}B{6}G{8}", run -> {
                    Fault ring = new Fault.Loss(0, Long.MAX_VALUE, (phi, pt, eta, charge, z) -> eta > 0.6 ? 0 : 1);
                    run.pass(12);
                    fire(run.pass(5, ring), "map");
                    run.correct();
                    fire(run.pass(8, ring));
                }));
    }

    static Stream<Named<Scenario>> causesAndTime() {
        return Stream.of(
                row("A hole does not explain mean pt, and its correction does not mend that", "G{11}B+", run -> {
                    Fault wrongPt = fault(Fault.Kind.PT_SCALE, 1.1);
                    run.pass(12);
                    run.pass(2, DEAD);
                    fire(run.pass(3, DEAD, wrongPt), "pt");
                    run.correct();
                    run.pass(15, DEAD, wrongPt);
                    fire(run.firing(), "pt");
                }),
                row("Nor more flow than its own mean flow vector makes", "G{10,11}B+", run -> {
                    die(run);
                    fire(run.pass(10, DEAD));
                    fire(run.pass(6, DEAD, flow(2.2)), "flow");
                }),
                row("A known fault that grows by an alarm speaks again", "G{11}B+", run -> {
                    run.pass(12);
                    fire(run.pass(8, sector(100, 130, 0.4)), "map");
                    fire(run.pass(3, sector(100, 130, 0.1)), "map");
                }),
                row("A step that three windows cannot show is caught, and reached back to", "G{10,40}B+", run -> {
                    run.beam = () -> beam().multiplicity(100);
                    run.pass(40);
                    assertThat(run.statuses(0).get("flow").getReason())
                            .containsPattern("can see a change of \\d+% in v2");
                    fire(run.pass(40, flow(1.35)), "flow");
                    assertThat(run.resolved()).isEmpty();
                }),
                row("So is one of just over an alarm's size", "G{60,150}B+", run -> {
                    run.pass(150);
                    fire(run.pass(60, flow(1.11)), "flow");
                }),
                row("An alert that reaches far back keeps the baseline that showed its fault", "G*B+", run -> {
                    run.beam = () -> beam().kinematics(false).multiplicity(100).seed(1032);
                    run.pass(60);
                    run.pass(150, flow(1.12));
                    fire(run.firing(), "flow");
                }),
                row("A small step outlasts chance, and ends when it is over", "G*B{190,}G{20,}", run -> {
                    run.beam = () -> beam().kinematics(false).seed(1035);
                    run.pass(30);
                    run.pass(190, flow(1.1));
                    assertThat(run.resolved())
                            .noneMatch(alert -> alert.getReason().contains("cleared"));
                    run.pass(60);
                }),
                row("A step in the first windows is told with its whole size", "G{2,3}B+", run -> {
                    run.events = 1000;
                    run.pass(3);
                    assertThat(run.pass(7, flow(1.4)))
                            .singleElement()
                            .satisfies(alert -> assertThat(alert.getReason()).containsPattern("by \\+[34]\\d"));
                }),
                row("A fall of the rate is judged by the clock", "G{11,12}B+", run -> {
                    run.pass(12);
                    run.events = 1;
                    run.pass(1);
                    run.skip(2);
                    assertThat(run.pass(1)).singleElement().satisfies(alert -> {
                        assertThat(alert.getLevel()).isEqualTo(AlertLevel.ALARM);
                        assertThat(alert.getStart()).isEqualTo(Instant.ofEpochSecond(14));
                    });
                }),
                row("A pause raises nothing and is not judged", "G{12}N{30}G{5}", run -> {
                    run.pass(12);
                    run.change(change -> change.setPausedUntil(run.now().plusSeconds(30)));
                    run.skip(10);
                    run.pass(2, DEAD);
                    run.skip(18);
                    fire(run.pass(5));
                    assertThat(run.alerts).isEmpty();
                }));
    }

    static Stream<Named<Scenario>> twoThingsAtOnce() {
        return Stream.of(
                row(
                        "Undoing a new baseline does not vouch for the windows that it gathered",
                        "G{9,11}B+N{6,7}B+",
                        run -> {
                            run.pass(12);
                            run.pass(3, flow(1.6));
                            String renewal = run.change(change -> change.setNewBaseline(true));
                            run.pass(7, flow(1.6));
                            run.change(change -> change.setUndoes(renewal));
                            run.pass(3, flow(1.6));
                        }),
                row("Nor does a new baseline that is asked for in a gap", "N{9}G{12}", run -> {
                    run.pass(3);
                    run.pass(5, flow(1.6));
                    run.change(change -> change.setNewBaseline(true));
                    run.skip(1);
                    run.pass(12);
                }),
                row("An undo does not trade a baseline for none", "NG{10,12}B+", run -> {
                    run.pass(1);
                    String renewal = run.change(change -> change.setNewBaseline(true));
                    run.pass(12);
                    run.pass(4, flow(1.6));
                    run.change(change -> change.setUndoes(renewal));
                    run.pass(12, flow(1.6));
                }),
                row("A long trip in the first windows is told by the return", "GB{5}G{15}", run -> {
                    run.pass(1);
                    run.pass(5, flow(1.6));
                    fire(run.pass(15), "flow");
                }),
                row("Corrected flow must return to the few windows before the hole", "G{1,2}B+", run -> {
                    run.pass(3);
                    run.pass(5, DEAD);
                    run.mask(100, 130);
                    fire(run.pass(15, DEAD, flow(1.6)), "flow");
                }));
    }

    static Stream<Named<Scenario>> oddBeamsAndDetectors() {
        return Stream.of(
                row("A slope across the detector mixes v2 into v3", "B{14}", run -> {
                    Losses slope = (phi, pt, eta, charge, z) -> (1 + 0.7 * Math.cos(phi)) / 1.7;
                    fire(run.pass(14, new Fault.Loss(0, Long.MAX_VALUE, slope)), "calibration");
                }),
                row("A beam that comes up slowly is no fault", "GN{6}G{25}", run -> {
                    run.events = 1;
                    run.pass(1);
                    run.skip(6);
                    run.events = 110;
                    fire(run.pass(25));
                }),
                row("A trickle in a pause gets no later verdict", "G{12}N{4}G{4}", run -> {
                    run.pass(12);
                    run.change(change -> change.setPausedUntil(run.now().plusSeconds(4)));
                    run.events = 20;
                    run.pass(4, DEAD);
                    run.events = 110;
                    run.pass(4);
                }),
                row("Small windows before a mask are not judged with those after it", "N{3}G{4,8}N*", run -> {
                    run.events = 30;
                    run.pass(3, DEAD);
                    run.mask(100, 130);
                    run.pass(8, DEAD);
                }),
                row("A check that is off for a while forgets its fault", "G{11}B{5}G{14}", run -> {
                    run.pass(12);
                    run.pass(4, fault(Fault.Kind.PT_SCALE, 1.1));
                    String off = run.change(change -> change.setTolerances(
                            List.of(new Tolerance("pt", Watches.NEVER, Watches.NEVER, Watches.NEVER))));
                    run.pass(10);
                    run.change(change -> change.setUndoes(off));
                    fire(run.pass(4));
                }),
                row("The first of two corrections can be undone", "G{11}B+G{3,}B+G{3,}", run -> {
                    Fault first = sector(100, 140, 0.4);
                    Fault second = sector(240, 280, 0.5);
                    run.pass(12);
                    run.pass(6, first);
                    run.correct();
                    run.pass(8, first);
                    run.pass(6, first, second);
                    run.correct();
                    run.change(change -> change.setUndoes("change 0"));
                    fire(run.pass(12, second));
                }));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource({"starts", "changes", "corrections", "causesAndTime", "twoThingsAtOnce", "oddBeamsAndDetectors"})
    void goodMeansThatTheDataCanBeUsed(Scenario scenario) {
        scenario.verify();
    }
}
