package org.vnstream.formats.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A name that may mean something else gets a word, with the option to type. */
class GuessesTest extends FileTest {
    private static final String SIX = "[1, 2, 3, 4, 5, 6]";

    /** One event, whose columns are lists of six unless they are given as name=cell. */
    private Outcome event(String... columns) {
        return attempt(
                Stream.of(columns).map(column -> column.split("=", -1)[0]).collect(Collectors.joining(";")) + "\n"
                        + Stream.of(columns)
                                .map(column -> column.contains("=") ? column.split("=", -1)[1] : SIX)
                                .collect(Collectors.joining(";"))
                        + "\n");
    }

    private String said(String... columns) {
        Outcome outcome = event(columns);
        assertThat(outcome.error()).isEmpty();
        return String.join("\n", outcome.notes());
    }

    @Test
    void otherParticlesAreNamed() {
        assertThat(said("Hits.mPX", "Hits.mPY", "Track.mStartMomentumX", "Track.mStartMomentumY"))
                .contains("--column px=Track.mStartMomentumX --column py=Track.mStartMomentumY");
        assertThat(said("Hits.phi", "p.fCoordinates.fX", "p.fCoordinates.fY"))
                .contains("--column px=p.fCoordinates.fX");
        assertThat(said("phi", "px", "py", "jet_phi")).isEmpty();
        assertThat(said("p.fPx", "p.fPy", "p.fPolarPhi")).isEqualTo("took p.fPx for px, p.fPy for py");
    }

    @Test
    void anEventsPlaneIsNoAzimuth() {
        assertThat(said("Event=1", "Event.fPhi=[1]", "Particle.fPx", "Particle.fPy"))
                .isEqualTo("took Particle.fPx for px, Particle.fPy for py");
        assertThat(whole(event("Event=1", "Event.fB=[5]", "phi")).get(0).getNumber())
                .isZero();
        assertThat(said("Phi=1", "P.fP.fX", "P.fP.fY", "P.pid=[211, 211, 211, 211, 211, 211]"))
                .isEqualTo("took P.fP.fX for px, P.fP.fY for py, P.pid for pid");
        assertThat(said("phi=[1, 1, 1, 1, 1, 1]", "px", "py")).contains("plane", "--column px=px --column py=py");
    }

    @Test
    void aStatusThatVariesAndIsNotCutOnIsNamed() {
        assertThat(said("phi", "pythiaStatus", "final=[1, 1, 1, 0, 0, 1]")).contains("--where 'final == 1'");
        assertThat(said("phi", "ist")).contains("--where 'ist == 0'");
        assertThat(said("phi", "status=[1, 1, 1, 1, 1, 1]", "jets.status")).isEmpty();
        assertThat(said("phi", "jetStatus=[1, 2]")).isEmpty();
        assertThat(attempt("event,phi,is_final\n0,1,True\n0,2,False\n").notes())
                .anyMatch(note -> note.contains("is_final == 1"));
        assertThat(read("event,phi,nDaughters\n0,1,0\nevent,phi\n1,2\n")).hasSize(2);
        choose(List.of(), List.of("hltStatus[1] == 1"), List.of(), List.of());
        assertThat(said("phi", "hltStatus=[0, 1]", "isFinal")).contains("isFinal == 1");
        choose(List.of(), List.of("final"), List.of(), List.of());
        assertThat(said("phi", "pythiaStatus", "final")).isEmpty();
    }

    @Test
    void weightsOfTheEventAreNotThoseOfItsParticles() {
        Outcome outcome = event("phi", "weights=[2, 3]");
        assertThat(whole(outcome).get(0).getWeight()).isNull();
        assertThat(outcome.notes()).singleElement().asString().contains("--column 'event_weight=weights[0]'");
        assertThat(attempt("phi;weights\n[1, 2];[1, 1]\n[1, 2, 3];[1, 1]\n").error())
                .contains("line 3", "in phi and in weights");
    }

    @Test
    void aCutOnHepMcsStatusAddsOnlyWhatItAsksFor() {
        String mixed = Fixture.HEPMC3.text.replaceAll("(?m)^(P 3 .*) 1$", "$1 3");
        String noneFinal = mixed.replaceAll("(?m)^(P .*) 1$", "$1 6");
        Map.of("status != 27", List.of(8, 9), "status == 1 || status == 3", List.of(9, 1), "status > 3", List.of(0, 8))
                .forEach((cut, sizes) -> {
                    choose(List.of(), List.of(cut), List.of(), List.of());
                    assertThat(Stream.of(mixed, noneFinal)
                                    .map(text -> read(text).get(0).getPhi().size())
                                    .toList())
                            .as(cut)
                            .isEqualTo(sizes);
                });
    }

    @Test
    void timeStepsAndGeantCodesAreNamed() {
        assertThat(attempt("ev;tcounter;phi\n0;0;[1]\n0;1;[1]\n").notes())
                .anyMatch(note -> note.contains("--where 'tcounter == LAST'"));
        assertThat(attempt("event,phi,pid\n" + "0,1,8\n0,2,14\n".repeat(5)).notes())
                .anyMatch(note -> note.contains("PDG"));
        assertThat(attempt("event,phi,pid\n" + "0,1,13\n0,2,22\n".repeat(5)).notes())
                .isEmpty();
    }

    @Test
    void aRapidityFollowsFromACodeAndUnknownOnesAreCounted() {
        choose(List.of("weight=rapidity"), List.of("abs(rapidity) < 1"), List.of(), List.of());
        Outcome outcome = event("phi=[1, 2]", "pt=[1, 1]", "eta=[1.2, 0]", "pid=[2212, 9999]");
        double pz = Math.sinh(1.2);
        double energy = Math.sqrt(0.93827 * 0.93827 + 1 + pz * pz);
        assertThat(whole(outcome).get(0).getWeight()).isEqualTo(floats(Math.log((energy + pz) / (energy - pz)) / 2));
        assertThat(outcome.notes()).anyMatch(note -> note.matches("particles whose rapidity is unknown.*: 1"));
        assertThat(event("phi", "pt").error()).contains("rapidity", "mass, energy or pid");
        assertThat(said("phi", "pt", "eta", "M=[200, 200, 200, 200, 200, 200]")).contains("heavier than 5 GeV");
        choose(List.of("eta=rapidity"), List.of(), List.of(), List.of());
        assertThat(whole(event("phi=[1]", "pt=[1]", "eta=[1.2]", "pid=[2212]"))
                        .get(0)
                        .getEta())
                .isEqualTo(outcome.events().get(0).getWeight());
        choose(List.of(), List.of("energy > 100"), List.of(), List.of());
        assertThat(said("phi", "pt", "eta", "energy=200", "m=[1, 2]")).doesNotContain("unknown");
    }
}
