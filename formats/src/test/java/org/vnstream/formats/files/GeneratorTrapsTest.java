package org.vnstream.formats.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.vnstream.avro.Event;

/** What is peculiar to one generator's format. */
class GeneratorTrapsTest extends FileTest {
    private static final String ASCII = "#!ASCII particle_lists py pdg px\n";
    private static final String OSCAR1997 = "OSC1997A\nfinal_id_p_x\nfree text\n";

    @ParameterizedTest
    @CsvSource({
        "11,-1",
        "-13,1",
        "24,1",
        "22,0",
        "130,0",
        "310,0",
        "321,1",
        "-321,-1",
        "411,1",
        "521,1",
        "511,0",
        "431,1",
        "9000211,1",
        "12224,2",
        "-11116,1",
        "3334,-1",
        "4122,1",
        "1000791970,79",
        "-1000010020,-1",
        "1010010030,1"
    })
    void chargeFollowsFromTheDigitsOfTheId(int id, float charge) {
        assertThat(read(ASCII + "# event 0 out 1\n1 " + id + " 1\n# event 0 end 0\n")
                        .get(0)
                        .getCharge())
                .containsExactly(charge);
    }

    @Test
    void oscar2013ColumnsAreFoundByNameAndMissingOnesStayAbsent() {
        Event event = read("#!ASCII particle_lists z py px\n# event 0 out 1\n7 2 0\n# event 0 end 0\n")
                .get(0);
        assertThat(event.getPhi()).containsExactly((float) (Math.PI / 2));
        assertThat(event.getEta()).isNull();
        assertThat(event.getCharge()).isNull();
    }

    @Test
    void oscar2013TakesTheLastOutBlockOfEachEnsemble() {
        Outcome outcome = attempt(ASCII + """
                # event 0 ensemble 0 in 1
                0 211 1
                # event 0 ensemble 1 in 1
                0 211 2
                # event 0 ensemble 0 out 1
                0 211 3
                # event 0 ensemble 1 out 1
                0 211 4
                # event 0 ensemble 0 out 2
                0 211 5
                0 211 6
                # event 0 ensemble 0 end 0 impact 1.000 empty no
                # event 0 ensemble 1 end 0 impact 2.000 empty yes
                # event 1 end 0 impact 20.000 scattering_projectile_target no
                """);
        assertThat(whole(outcome)).extracting(Event::getPt).containsExactly(List.of(5f, 6f), List.of(4f), List.of());
        assertThat(outcome.notes()).containsExactly("events in which the nuclei did not interact, kept: 2");
    }

    @Test
    void oscar2013RefusesWhatIsNoFinalState() {
        assertThat(attempt("#!OSCAR2013 full_event_history px py\n").error()).contains("not a final state");
        assertThat(attempt(ASCII + "# event 0 start\n").error()).contains("line 2", "final-state");
        assertThat(attempt(ASCII + "# event 0 out 0\n# event 1 out 0\n").error())
                .contains("event 0 has no end line");
    }

    @Test
    void fortranNumbersAreReadAndOverflowsMatterOnlyWhereNeeded() {
        String event = OSCAR1997 + "1 1 ******** 0\n1 211 %s 0.1-100 -.5D+00 1 1 ************ 0 0 0\n";
        Event read = read(event.formatted("-.25E+01")).get(0);
        assertThat(read.getPt()).containsExactly(2.5f);
        assertThat(read.getImpactParameter()).isNull();
        assertThat(attempt(event.formatted("********")).error()).contains("line 5", "px", "too wide");
        assertThat(attempt(event.formatted("0.13D")).error()).contains("line 5", "\"0.13D\", which is not a number");
    }

    @Test
    void oscar1997WithTimeStepsTakesTheLast() {
        String step = "%d 1 2.0 0.0 2 %d\n1 211 %d 0 0 1 1 0 0 0 0 0 0 0 0 0 0\n";
        String text = OSCAR1997 + step.formatted(1, 1, 3) + step.formatted(1, 2, 4) + step.formatted(2, 1, 5);
        assertThat(read(text + step.formatted(2, 2, 6)))
                .extracting(Event::getPt)
                .containsExactly(List.of(4f), List.of(6f));
        assertThat(attempt(text).events()).hasSize(1);
        assertThat(attempt(text).error()).contains("cut off in event 2");
    }

    @Test
    void aCountThatIsTooSmallBreaksItsEvent() {
        for (String text : List.of(
                Fixture.AMPT.text.replace("      7    2.25", "      6    2.25"),
                Fixture.OSCAR1997A.text.replace("2           7", "2           6"),
                Fixture.OSCAR2013.text.replace("out 7", "out 6"),
                Fixture.URQMD.text.replace("  7         200", "  6         200"),
                Fixture.JETSCAPE.text.replace("N_hadrons\t7", "N_hadrons\t6"),
                Fixture.HEPMC3.text.replace("E 2 1 8", "E 2 1 7"),
                Fixture.HEPMC2.text.replace("0 1 7 0", "0 1 6 0"))) {
            assertThat(attempt(text).events()).hasSize(1);
            assertThat(attempt(text).error()).contains("event 2 has more");
        }
    }

    private static String urqmdBlock(int time, String... particles) {
        return "1 " + time + "\n0 0 0 0 0 0 0 0\n" + String.join("", particles);
    }

    private static String urqmdParticle(int px, int partner) {
        String real = "  0.%d0000000E+01";
        return real.formatted(1)
                + "*".repeat(32)
                + real.formatted(1).repeat(2)
                + real.formatted(px)
                + real.formatted(0).repeat(3)
                + "%11d%3d%3d%9d%5d%4d\n".formatted(1, 1, 1, partner, partner, 0);
    }

    @Test
    void urqmdTakesTheLastOutputTime() {
        String early = Fixture.urqmdHeader(1, 100) + urqmdBlock(100, urqmdParticle(3, 5));
        assertThat(read(early + urqmdBlock(200, urqmdParticle(4, 5))).get(0).getPt())
                .containsExactly(4f);
        assertThat(attempt(early).events()).isEmpty();
        assertThat(attempt(early).error()).contains("at 100 of its 200 fm/c");
    }

    @Test
    void urqmdSpectatorsOutsideTheCountAreLeftOutAndCounted() {
        Outcome outcome = attempt(Fixture.urqmdHeader(1, 200)
                + urqmdBlock(200, urqmdParticle(2, -1), urqmdParticle(3, -1), urqmdParticle(4, 5)));
        assertThat(whole(outcome).get(0).getPt()).containsExactly(4f);
        assertThat(outcome.notes())
                .singleElement()
                .asString()
                .contains("spectator")
                .endsWith(": 2");
    }

    @Test
    void urqmdWithOtherWidthsIsSplitAtBlanks() {
        List<Event> clean = read(Fixture.URQMD.text);
        assertThat(read(Fixture.URQMD.text.replaceAll(" +", " "))).isEqualTo(clean);
        assertThat(attempt(Fixture.URQMD_IEBE.text.replaceAll(" +", " ")).error())
                .isNotEmpty();
    }

    @Test
    void amptHasItsOwnDeuteronAndMayLackThePlane() {
        Event event = read("""
                1 1 3 2.5 1 1 0 1 0 1
                42 1 0 0 1.9 0 0 0 0
                -42 1 0 0 1.9 0 0 0 0
                2212 0.000 0.000 ********** 0.9 0 0 0 0
                """).get(0);
        assertThat(event.getCharge()).containsExactly(1f, -1f, 1f);
    }

    @Test
    void amptCutInsideItsLastNumberIsNoticed() {
        Outcome outcome = attempt(Fixture.AMPT.text.substring(0, Fixture.AMPT.text.length() - 5));
        assertThat(outcome.events()).hasSize(2);
        assertThat(outcome.error()).contains("line 27", "cut off");
    }

    @Test
    void jetscapeLeavesOutHolesAndAllowsAFilteredCount() {
        Outcome outcome = attempt("""
                #\tJETSCAPE_FINAL_STATE\tv3\t|\tN\tpid\tstatus\tE\tPx\tPy\tPz
                #\tEvent\t1\tweight\t2\tEPangle\t0\tN_hadrons\t4\tvertex_x\t0\tcentrality\t12.5\tpt_hat\t9
                0 211 11 9 1 0 0
                1 211 -1 9 2 0 0
                2 211 83 9 3 0 0
                #\tEvent\t2\tweight\t2\tN_hadrons\t0\tcentrality\t-1
                #\tsigmaGen\t1\tsigmaErr\t1
                """);
        assertThat(whole(outcome)).extracting(Event::getPt).containsExactly(List.of(1f, 3f), List.of());
        assertThat(outcome.events()).extracting(Event::getCentrality).containsExactly(12.5, null);
        assertThat(outcome.events().get(0).getEventWeight()).isEqualTo(2);
        assertThat(outcome.notes()).hasSize(2);
    }

    @Test
    void jetscapeWithoutItsFooterWasCutShort() {
        Outcome outcome = attempt(Fixture.JETSCAPE.text.replaceAll("#\tsigmaGen.*\n", ""));
        assertThat(outcome.events()).hasSize(3);
        assertThat(outcome.error()).contains("sigmaGen");
        String stump = Fixture.JETSCAPE.text.substring(0, Fixture.JETSCAPE.text.lastIndexOf("\n5 ") + 1);
        assertThat(attempt(stump + Fixture.JETSCAPE.text).events()).hasSize(2);
        assertThat(attempt(Fixture.JETSCAPE.text.replace("N_hadrons", "N_partons"))
                        .error())
                .contains("partons");
    }

    @Test
    void hepMcUnitsHoldForOneEvent() {
        for (Fixture fixture : List.of(Fixture.HEPMC2, Fixture.HEPMC3)) {
            List<Event> clean = read(fixture.text);
            List<Event> events = read(fixture.text.replaceFirst("U GEV MM", "U MEV CM"));
            assertThat(events.get(0).getPt().get(1))
                    .isCloseTo(clean.get(0).getPt().get(1) / 1000, within(1e-9f));
            assertThat(events.get(0).getImpactParameter()).isEqualTo(1.25);
            assertThat(events.get(0).getEventWeight()).isEqualTo(0.5);
            assertThat(events.get(1)).isEqualTo(clean.get(1));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "v0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 0 0 0 0 0 0, 10, 14",
        "1 2 3 4 5 6 7 8 9 10 11 12 13 14, 10, 14",
        "v1 1 2 3 4 5 6 7 8 9 10 11 12 0 0 0 0 0 0, 8, 11",
        "1 2 3 4 5 6 7 8 9 10 11 12 0 0 0 0 0 0, , ",
        "v0 -1 -1 -1 -1 -1 -1 -1 -1 -1 3 -1 -1 -1 -1, 3, ",
        "v0 0 0 0 0 0 0 0 0 0 0 0 0 0 0, , "
    })
    void hepMcHeavyIonRecordsAreReadByVersion(String values, Double impact, Double centrality) {
        Event event = read(Fixture.HEPMC3.text.replaceAll("GenHeavyIon .*", "GenHeavyIon " + values))
                .get(0);
        assertThat(event.getImpactParameter()).isEqualTo(impact);
        assertThat(event.getCentrality()).isEqualTo(centrality);
    }

    @Test
    void hepMcWithoutItsFooterIsReadWithANote() {
        Outcome outcome = attempt(Fixture.HEPMC3.text.replaceAll(".*END_EVENT_LISTING\n", ""));
        assertThat(whole(outcome)).hasSize(3);
        assertThat(outcome.notes()).hasSize(2).last().asString().contains("END_EVENT_LISTING");
    }
}
