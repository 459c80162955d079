package org.vnstream.formats.files;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.vnstream.formats.files.generator.AmptReader;
import org.vnstream.formats.recording.SumsFile;
import org.vnstream.schemas.Reasons;

/** What to tell someone whose file is in no format that is read. */
final class Refusals {

    private Refusals() {}

    /** For a format that is known and not read, its name and the way to convert it. Else null. */
    static @Nullable String known(InputFile file) {
        List<String> head = file.head();
        if (file.startsWith("PK\3\4")) {
            return "zip archives and spreadsheets are not read. Unpack the one, or save the other as CSV";
        }
        if (file.startsWith(SumsFile.MAGIC)) {
            return "these are a job's sums, and not events. Only analyse takes them, as plain files";
        }
        if (file.startsWith("PARE")) {
            return "encrypted Parquet is not read";
        }
        if (file.startsWith("ARROW1")) {
            return "Arrow and Feather files are not read. Convert it with pyarrow.parquet.write_table(pyarrow.feather.read_table(\"file\"), \"events.parquet\")";
        }
        if (file.startsWith("\211HDF")) {
            return "HDF5 is not read. Convert a data set with pandas.DataFrame(h5py.File(\"file\")[\"particles\"][:])"
                    + ".to_csv(\"events.csv\")";
        }
        if (file.startsWith("SMSH")) {
            return "SMASH's binary output is not read. Ask SMASH for the format Oscar2013 or Root";
        }
        if (head.stream().limit(5).anyMatch(line -> line.startsWith("<LesHouchesEvents"))) {
            return "Les Houches events are not read. Ask the generator for HepMC, or convert them with HepMC3's"
                    + " convert_example -i lhef -o hepmc3";
        }
        if (head.get(0).contains("OSC1999A")) {
            return "OSCAR1999A is not supported, because its dialects disagree. Ask the generator for another format";
        }
        return AmptReader.recognisesPartons(head)
                ? "this is AMPT's list of partons: use its hadrons, in ampt.dat"
                : null;
    }

    static String unknown(InputFile file) {
        String first = file.head().get(0);
        if (first.isEmpty()) {
            return "the file is empty";
        }
        boolean numbers = file.head().stream().limit(20).anyMatch(line -> line.matches("[-+.,;|\\deEdD\\s]+"));
        return "the format is unknown, and no line near the top is the header of an event table. "
                + (first.indexOf('\0') < 0 ? "It starts with " + Reasons.quote(first) : "It is not text")
                + (numbers ? ". If it is a table, name its columns, as in --header event,px,py,pz" : "");
    }
}
