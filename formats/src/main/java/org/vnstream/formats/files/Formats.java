package org.vnstream.formats.files;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.vnstream.formats.columns.Choices;
import org.vnstream.formats.columns.ColumnEvents;
import org.vnstream.formats.columns.ColumnOptions;
import org.vnstream.formats.columns.ColumnSource;
import org.vnstream.formats.columns.Records;
import org.vnstream.formats.files.generator.AmptReader;
import org.vnstream.formats.files.generator.GeneratorReader;
import org.vnstream.formats.files.generator.HepMcReader;
import org.vnstream.formats.files.generator.JetscapeReader;
import org.vnstream.formats.files.generator.Oscar1997Reader;
import org.vnstream.formats.files.generator.Oscar2013Reader;
import org.vnstream.formats.files.generator.UrqmdReader;
import org.vnstream.formats.files.table.TableRecords;
import org.vnstream.formats.files.text.Lines;
import org.vnstream.formats.files.text.Notes;
import org.vnstream.formats.parquet.ParquetFile;
import org.vnstream.formats.recording.RecordingReader;
import org.vnstream.formats.root.RootFile;
import org.vnstream.schemas.VnstreamException;

/** The formats that are read. */
final class Formats {
    /** A format. {@code generator} says that its event planes are, as a rule, not random. */
    record Format(
            String name,
            boolean generator,
            Predicate<InputFile> recognises,
            Function<InputFile, ColumnSource> reader) {}

    /** A file, and its reader. */
    record Opened(InputFile file, Format format, ColumnSource reader) implements AutoCloseable {
        List<String> describe() {
            List<String> lines = new ArrayList<>(List.of(file.name() + ": " + format.name()));
            lines.addAll(reader.describe());
            return lines;
        }

        @Override
        public void close() {
            reader.close();
            file.close();
        }
    }

    private final Choices choices;
    private final Notes notes;
    private final List<Format> formats;
    private @Nullable String generatorFormat;

    Formats(ReadOptions options, Notes notes) {
        this.notes = notes;
        choices = options.choices();
        ColumnOptions columns = choices.columns();

        formats = List.of(
                new Format(
                        "ROOT trees and RNTuples",
                        false,
                        file -> file.startsWith(RootFile.MAGIC),
                        file -> new TreeEvents(file, choices, notes)),
                new Format(
                        "Parquet",
                        false,
                        file -> file.startsWith(ParquetFile.MAGIC),
                        file -> new ParquetEvents(file, choices, notes)),
                new Format("tar archives", false, TarEvents::recognises, file -> new TarEvents(file, this, notes)),
                new Format(
                        "vnstream's recordings",
                        false,
                        file -> file.startsWith(RecordingReader.MAGIC),
                        file -> new RecordedEvents(file, choices, notes)),
                generator(
                        "OSCAR2013", Oscar2013Reader::recognises, lines -> new Oscar2013Reader(lines, notes, columns)),
                generator(
                        "OSCAR1997A", Oscar1997Reader::recognises, lines -> new Oscar1997Reader(lines, notes, columns)),
                generator(
                        "UrQMD f13 and f14", UrqmdReader::recognises, lines -> new UrqmdReader(lines, notes, columns)),
                // It has no mark of its own, so it cannot be told from every table without a header.
                generator(
                        "AMPT",
                        head -> columns.header().isEmpty() && AmptReader.recognises(head),
                        lines -> new AmptReader(lines, notes, columns)),
                generator("JETSCAPE", JetscapeReader::recognises, lines -> new JetscapeReader(lines, notes, columns)),
                generator(
                        "HepMC2 and HepMC3", HepMcReader::recognises, lines -> new HepMcReader(lines, notes, columns)),
                new Format("event tables", false, this::isTable, this::table));
    }

    private Format generator(String name, Predicate<List<String>> head, Function<Lines, GeneratorReader> reader) {
        return new Format(
                name,
                true,
                file -> head.test(file.head()),
                file -> new ColumnEvents(
                        new BlockRecords(file.name(), reader.apply(file.lines())::next), choices, notes));
    }

    private boolean isTable(InputFile file) {
        return (!choices.columns().header().isEmpty() || Refusals.known(file) == null)
                && TableRecords.opener(file::headLines, choices.columns()) != null;
    }

    /** A table that is shuffled shows it in its head, and is refused before a part of an event has gone out. */
    private ColumnSource table(InputFile file) {
        BiFunction<Lines, Notes, Records> opener =
                Objects.requireNonNull(TableRecords.opener(file::headLines, choices.columns()));
        if (!choices.gather() && !choices.reuse()) {
            ColumnEvents.requireAdjacentRows(() -> opener.apply(file.headLines(), new Notes()), choices);
        }
        return new ColumnEvents(opener.apply(file.lines(), notes), choices, notes);
    }

    /** The first generator's format that has been opened, in an archive too. */
    @Nullable
    String generatorFormat() {
        return generatorFormat;
    }

    boolean knows(InputFile file) {
        return formats.stream().anyMatch(format -> format.recognises.test(file));
    }

    /** Gives the file the reader of its format, by its content. The file is closed if that fails. */
    Opened open(InputFile file) {
        try {
            for (Format format : formats) {
                if (format.recognises.test(file)) {
                    if (format.generator && generatorFormat == null) {
                        generatorFormat = format.name;
                    }
                    if (file.depth() > 0 && file.startsWith(RecordingReader.MAGIC)) {
                        notes.say(file.name() + " is a recording in an archive, so its settings are not used");
                    }
                    return new Opened(file, format, format.reader.apply(file));
                }
            }
            file.requireIntact();
            throw refusal(file);
        } catch (RuntimeException e) {
            file.close();
            throw e;
        }
    }

    VnstreamException refusal(InputFile file) {
        return new VnstreamException(
                file.name() + ": " + Objects.requireNonNullElseGet(Refusals.known(file), () -> Refusals.unknown(file))
                        + ". These are supported, plain or in gzip, bzip2, xz or zstd: "
                        + formats.stream().map(Format::name).collect(Collectors.joining(", "))
                        + ". Anything else can be converted to an event table: CSV with a row per particle, under a header"
                        + " that names the columns event, and phi or px and py.");
    }
}
