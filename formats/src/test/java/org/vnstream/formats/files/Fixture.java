package org.vnstream.formats.files;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.Function;

/** The same three events in each format, laid out as its generator lays them out. */
enum Fixture {
    OSCAR2013(Fixture::oscar2013),
    OSCAR1997A(Fixture::oscar1997),
    URQMD(events -> urqmd(events, "%16.8E", "%11d%3d%3d%9d%5d%4d")),
    URQMD_IEBE(events -> urqmd(events, "%24.16E", "%5d%3d%3d%6d%5d%4d").replaceAll("(\\d)E([-+])", "$1D$2")),
    URQMD_LHC(events -> urqmd(events, "%24.16E", "%11d%3d%3d%9d%5d%4d")),
    AMPT(Fixture::ampt),
    JETSCAPE(events -> jetscape(events, false)),
    JETSCAPE_V1(events -> jetscape(events, true)),
    HEPMC3(events -> hepmc(events, true)),
    HEPMC2(events -> hepmc(events, false)),
    TABLE(Fixture::table);

    record Track(int id, int charge, double px, double py, double pz) {}

    static final List<List<Track>> EVENTS = draw();

    final String text;

    Fixture(Function<List<List<Track>>, String> writer) {
        text = writer.apply(draw());
    }

    /** Momenta have three decimals, which every format holds. Each event starts with a spectator. */
    private static List<List<Track>> draw() {
        int[][] species = {{211, 1}, {-211, -1}, {111, 0}, {-2212, -1}, {321, 1}, {3112, -1}, {2224, 2}, {310, 0}};
        Random random = new Random(1);
        List<List<Track>> events = new ArrayList<>();
        for (int count : new int[] {9, 7, 8}) {
            List<Track> tracks = new ArrayList<>(List.of(new Track(2112, 0, 0, 0, 9.5)));
            while (tracks.size() < count) {
                int[] kind = species[tracks.size() - 1];
                double[] p =
                        random.ints(3, -2000, 2000).mapToDouble(n -> n / 1000.0).toArray();
                tracks.add(new Track(kind[0], kind[1], p[0], p[1], p[2]));
            }
            events.add(tracks);
        }
        return events;
    }

    private interface Part<T> {
        String of(int number, T item);
    }

    private static <T> String each(List<T> items, Part<T> part) {
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < items.size(); i++) {
            text.append(part.of(i + 1, items.get(i)));
        }
        return text.toString();
    }

    private static String line(String format, Object... values) {
        return String.format(Locale.ROOT, format, values) + "\n";
    }

    private static String oscar2013(List<List<Track>> events) {
        return "#!OSCAR2013 particle_lists t x y z mass p0 px py pz pdg ID charge\n# Units: fm\n"
                + each(
                        events,
                        (n, tracks) -> line("# event %d out %d", n, tracks.size())
                                + each(
                                        tracks,
                                        (i, t) -> line(
                                                "50 1 2 3 0.1 9 %s %s %s %d %d %d",
                                                t.px, t.py, t.pz, t.id, i, t.charge))
                                + line("# event %d end 0 impact   %d.250 scattering_projectile_target yes", n, n));
    }

    private static String oscar1997(List<List<Track>> events) {
        String row = "%10d  %10d" + "  %13.6E".repeat(9);
        return "OSC1997A    \nfinal_id_p_x\n   UrQMD  3.4  ( 12,  6)+( 12,  6)  eqsp  0.2E+01  1\n"
                + each(
                        events,
                        (n, tracks) -> line("%10d  %10d  %4d.250  %8.3f", n, tracks.size(), n, 0.0)
                                + each(
                                        tracks,
                                        (i, t) -> line(row, i, t.id, t.px, t.py, t.pz, 9.0, 0.1, 1.0, 2.0, 3.0, 50.0)));
    }

    private static String urqmd(List<List<Track>> events, String real, String integers) {
        String row = real.repeat(9) + integers;
        return each(
                events,
                (n, tracks) -> urqmdHeader(n, 200) + line("%12d%12d", tracks.size(), 200)
                        + "       2       0       2       0       5       1       0       0\n"
                        + each(
                                tracks,
                                (i, t) -> line(
                                        row,
                                        200.0,
                                        1.0,
                                        2.0,
                                        3.0,
                                        9.0,
                                        t.px,
                                        t.py,
                                        t.pz,
                                        0.1,
                                        101,
                                        0,
                                        t.charge,
                                        200000 + i,
                                        2,
                                        20)));
    }

    static String urqmdHeader(int number, double interval) {
        return "UQMD   version:       30400   1000  30400  output_file  14\n"
                + "projectile:  (mass, char)  197  79   target:  (mass, char)  197  79\n"
                + line(
                        "impact_parameter_real/min/max(fm):  %3d.25100.00120.00  total_cross_section(mbarn): 0.0",
                        number)
                + line(
                        "event# %9d random seed: 7 (auto)   total_time(fm/c):  200 Delta(t)_O(fm/c): %.3f",
                        number, interval)
                + "op  0    2 *  0\npa 0.1000E+01 * 0.5200E+00\npvec: r0 rx ry rz p0 px py pz m ityp 2i3 chg lcl# ncl or\n";
    }

    private static String ampt(List<List<Track>> events) {
        String row = "%6d %8.3f %8.3f %11.4f  0.140     1.00     2.00 -.17E+05 0.17E+05";
        return each(
                events,
                (n, tracks) ->
                        line("%7d      1%7d%5d.2500      198 199   4 194   5 194      0.0000", n, tracks.size(), n)
                                + each(tracks, (i, t) -> line(row, t.id, t.px, t.py, t.pz)));
    }

    private static String jetscape(List<List<Track>> events, boolean old) {
        String head = old
                ? "#\t0\tEvent%dID\t%d\tpstat-EPx\tPy\tPz\tEta\tPhi"
                : "#\tEvent\t%d\tweight\t0.5\tEPangle\t0\tN_hadrons\t%d";
        String row = "%d %d 27 9 %s %s %s" + (old ? " 0.1 0.2" : "");
        String body = each(
                events,
                (n, tracks) -> line(head, n, tracks.size())
                        + each(tracks, (i, t) -> line(row, i - 1, t.id, t.px, t.py, t.pz)));
        return old
                ? body
                : "#\tJETSCAPE_FINAL_STATE\tv2\t|\tN\tpid\tstatus\tE\tPx\tPy\tPz\n" + body
                        + "#\tsigmaGen\t1e-4\tsigmaErr\t1e-6\n";
    }

    private static String hepmc(List<List<Track>> events, boolean three) {
        String layout = three ? "HepMC::Asciiv3" : "HepMC::IO_GenEvent";
        String head = three
                ? "E %1$d 1 %3$d\nU GEV MM\nW 0.5\nA 0 GenHeavyIon v0 1 2 3 4 5 6 7 8 9 %1$d.25 1 0 70 35 0 0 0 0 0 0\n"
                        + "P 1 0 2212 0.5 0.5 99 99 0.9 4\nV -1 0 [1]"
                : "E %1$d -1 -1 -1 -1 0 0 1 0 0 1 77 1 0.5\nU GEV MM\nH 1 2 3 4 5 6 7 8 9 %1$d.25 1 0 70\n"
                        + "V -1 0 0 0 0 0 1 %2$d 0\nP 1 2212 0.5 0.5 99 99 0.9 4 0 0 -1 0";
        String row = three ? "P %d -1 %d %s %s %s 9 0.1 1" : "P %d %d %s %s %s 9 0.1 1 0.3 0.4 0 0";
        return "\nHepMC::Version 3.02.01\n" + layout + "-START_EVENT_LISTING\n"
                + each(
                        events,
                        (n, tracks) -> line(head, n, tracks.size(), tracks.size() + 1)
                                + each(tracks, (i, t) -> line(row, i + 1, t.id, t.px, t.py, t.pz)))
                + layout + "-END_EVENT_LISTING\n";
    }

    private static String table(List<List<Track>> events) {
        return "event,px,py,pz,charge\n"
                + each(
                        events,
                        (n, tracks) -> each(tracks, (i, t) -> line("%d,%s,%s,%s,%d", n, t.px, t.py, t.pz, t.charge)));
    }
}
