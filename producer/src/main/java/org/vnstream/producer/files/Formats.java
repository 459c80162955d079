package org.vnstream.producer.files;

import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.vnstream.producer.EventSource;
import org.vnstream.producer.files.generator.AmptReader;
import org.vnstream.producer.files.generator.HepMcReader;
import org.vnstream.producer.files.generator.JetscapeReader;
import org.vnstream.producer.files.generator.Oscar1997Reader;
import org.vnstream.producer.files.generator.Oscar2013Reader;
import org.vnstream.producer.files.generator.UrqmdReader;
import org.vnstream.producer.files.text.Lines;
import org.vnstream.producer.files.text.Notes;
import org.vnstream.producer.recording.RecordingReader;
import org.vnstream.schemas.VnstreamException;

/** The formats that are read, and what to tell someone whose file is in none of them. */
final class Formats {
    /** A format. {@code generator} says that its event planes are, as a rule, not random. */
    record Format(
            String name, boolean generator, Predicate<InputFile> recognises, Function<InputFile, EventSource> reader) {}

    private final List<Format> formats;

    Formats(ReadOptions options, Notes notes) {
        formats = List.of(
                generator("OSCAR2013", Oscar2013Reader::recognises, lines -> new Oscar2013Reader(lines, notes)),
                generator("OSCAR1997A", Oscar1997Reader::recognises, Oscar1997Reader::new),
                generator("UrQMD f13 and f14", UrqmdReader::recognises, lines -> new UrqmdReader(lines, notes)),
                generator("AMPT", AmptReader::recognises, AmptReader::new),
                generator("JETSCAPE", JetscapeReader::recognises, lines -> new JetscapeReader(lines, notes)),
                generator("HepMC2 and HepMC3", HepMcReader::recognises, lines -> new HepMcReader(lines, notes)),
                new Format(
                        "vnstream's recordings",
                        false,
                        file -> file.startsWith(RecordingReader.MAGIC),
                        file -> new RecordingReader(file.stream(), file.name())),
                new Format(
                        "event tables",
                        false,
                        file -> EventTableReader.recognises(file.headLines()),
                        file -> EventTableReader.open(file, options)));
    }

    private static Format generator(String name, Predicate<List<String>> head, Function<Lines, EventSource> reader) {
        return new Format(name, true, file -> head.test(file.head()), file -> reader.apply(file.lines()));
    }

    /** The format of the file, by its content. */
    Format of(InputFile file) {
        for (Format format : formats) {
            if (format.recognises.test(file)) {
                return format;
            }
        }
        file.requireIntact();
        throw new VnstreamException(file.name() + ": " + diagnosis(file) + ". These are supported, plain or in gzip,"
                + " bzip2, xz or zstd: " + formats.stream().map(Format::name).collect(Collectors.joining(", "))
                + ". Anything else can be converted to an event table: CSV with a row per particle, under a header"
                + " that names the columns event, and phi or px and py.");
    }

    private static String diagnosis(InputFile file) {
        String first = file.head().get(0);
        if (first.isEmpty()) {
            return "the file is empty";
        }
        if (file.startsWith("root")) {
            return "ROOT files are not read. Convert the tree with uproot, for example"
                    + " awkward.to_dataframe(uproot.open(\"file.root:tree\").arrays([\"px\", \"py\"]))"
                    + ".rename_axis([\"event\", \"track\"]).to_csv(\"events.csv\")";
        }
        if (file.startsWith("PK\3\4")) {
            return "zip archives and spreadsheets are not read. Unpack the one, or save the other as CSV";
        }
        if (file.startsWith("SMSH")) {
            return "SMASH's binary output is not read. Ask SMASH for the format Oscar2013";
        }
        if (first.contains("OSC1999A")) {
            return "OSCAR1999A is not supported, because its dialects disagree. Ask the generator for another format";
        }
        return "the format is unknown, and no line near the top is the header of an event table. "
                + (first.indexOf('\0') < 0 ? "It starts with " + Lines.quote(first) : "It is not text");
    }
}
