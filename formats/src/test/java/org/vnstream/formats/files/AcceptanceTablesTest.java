package org.vnstream.formats.files;

import static java.lang.Math.PI;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.vnstream.avro.AcceptanceKind;
import org.vnstream.avro.AcceptanceSpec;
import org.vnstream.avro.Sector;
import org.vnstream.formats.files.ReadOptions.AngleUnit;
import org.vnstream.formats.files.ReadOptions.Gaps;
import org.vnstream.formats.files.ReadOptions.Overlaps;

class AcceptanceTablesTest extends FileTest {
    private static final String HEADER = "phi_low,phi_high,efficiency\n";

    private List<Sector> sectors(String text) {
        return AcceptanceTables.read(save(text), options).getSectors();
    }

    private void choose(AngleUnit unit, Gaps gaps, Overlaps overlaps) {
        options = new ReadOptions(unit, options.scatteredRows(), gaps, overlaps, options.columns());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                HEADER + "0,3.14159,1\n3.1416,6.28,0.5\n",
                HEADER + "3.1416,6.2832,0.5\n0,3.1416,1\n",
                HEADER + "-3.1416,0,0.5\n0,3.1416,1\n",
                "Phi Low (deg);Phi High (deg);Efficiency\n180;0;50 %\n0;180;100%\n",
                "TPC map\n# phi low  phi high  efficiency\n0 3,1416 1\n3,1416 6,2832 0,5\n"
            })
    void rowsInAnyOrderAndRoundingCoverTheCircleExactly(String text) {
        List<Sector> sectors = sectors(text);
        assertThat(sectors).extracting(Sector::getEfficiency).containsExactly(1.0, 0.5);
        assertThat(sectors.get(0).getPhiLow()).isZero();
        assertThat(sectors.get(0).getPhiHigh())
                .isEqualTo(sectors.get(1).getPhiLow())
                .isCloseTo(PI, within(1e-4));
        assertThat(sectors.get(1).getPhiHigh()).isEqualTo(2 * PI);
    }

    @Test
    void degreesAreAskedAbout() {
        String degrees = HEADER + "350,10,0\n10,350,1\n";
        assertThatThrownBy(() -> sectors(degrees)).hasMessageContainingAll("line 2", "--angle-unit degrees");
        choose(AngleUnit.DEGREES, Gaps.REFUSE, Overlaps.REFUSE);
        assertThat(sectors(degrees)).extracting(Sector::getEfficiency).containsExactly(0.0, 1.0, 0.0);
        assertThat(sectors(HEADER + "0,1,1\n1,6.2832,2\n").get(0).getPhiHigh()).isEqualTo(1);
    }

    @Test
    void gapsAndOverlapsAreAskedAbout() {
        String gap = HEADER + "0,1,0.5\n2,6.2832,0.8\n";
        String overlap = HEADER + "0,6.2832,0.5\n1,2,0.8\n";
        assertThatThrownBy(() -> sectors(gap))
                .hasMessageContainingAll("line 2", "1.0000 to 2.0000", "--acceptance-gaps");
        assertThatThrownBy(() -> sectors(overlap)).hasMessageContainingAll("line 3", "line 2", "--acceptance-overlaps");
        choose(AngleUnit.AUTO, Gaps.DEAD, Overlaps.LAST);
        assertThat(sectors(gap)).extracting(Sector::getEfficiency).containsExactly(0.5, 0.0, 0.8);
        assertThat(sectors(overlap)).extracting(Sector::getEfficiency).containsExactly(0.5, 0.8, 0.5);
        choose(AngleUnit.AUTO, Gaps.FULL, Overlaps.MULTIPLY);
        assertThat(sectors(gap)).extracting(Sector::getEfficiency).containsExactly(0.5, 1.0, 0.8);
        assertThat(sectors(overlap)).extracting(Sector::getEfficiency).containsExactly(0.5, 0.4, 0.5);
    }

    @Test
    void uselessTablesAreRefused() {
        assertThatThrownBy(() -> sectors("a,b\n")).hasMessageContaining("phi_low, phi_high and efficiency");
        assertThatThrownBy(() -> sectors(HEADER)).hasMessageContaining("no rows");
        assertThatThrownBy(() -> sectors("phi_low [mrad],phi_high [mrad],efficiency\n0,6.2832,1\n"))
                .hasMessageContaining("the unit in phi_low [mrad] is not known");
        assertThatThrownBy(() -> sectors(HEADER + "0,6.2832,0\n")).hasMessageContaining("every efficiency is 0");
        assertThatThrownBy(() -> sectors(HEADER + "0,6.2832,-1\n")).hasMessageContainingAll("line 2", "negative");
        assertThatThrownBy(() -> sectors(HEADER + "0,6.2832,nan\n")).hasMessageContaining("not a finite number");
    }

    @Test
    void aWrittenTableReadsBackTheSame() {
        AcceptanceSpec table = new AcceptanceSpec(
                AcceptanceKind.TABLE,
                IntStream.range(0, 720)
                        .mapToObj(i -> new Sector(i / 720.0 * 2 * PI, (i + 1) / 720.0 * 2 * PI, i / 719.0))
                        .toList());
        Path path = folder.resolve("acceptance.csv");
        AcceptanceTables.write(table, path);
        assertThat(AcceptanceTables.read(path, options)).isEqualTo(table);
    }
}
