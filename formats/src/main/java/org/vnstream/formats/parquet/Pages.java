package org.vnstream.formats.parquet;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.zip.CRC32;
import org.apache.parquet.bytes.ByteBufferInputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Dictionary;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.ValuesType;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.values.ValuesReader;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Type;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type.Repetition;
import org.jspecify.annotations.Nullable;
import org.vnstream.formats.binary.FileBytes;
import org.vnstream.formats.binary.FileFault;
import org.vnstream.formats.binary.PageBudget;

/** The pages of one column in one group of rows, one after another. */
final class Pages {
    private static final int USUAL_HEADER = 512;
    private static final int LONGEST_HEADER = 1 << 21;

    /** How many times its bytes a dictionary takes once it is decoded, if its values are objects. */
    private static final int OBJECT_GROWTH = 16;

    private final FileBytes file;
    private final PageBudget budget;
    private final ColumnMetaData chunk;
    private final ColumnDescriptor column;
    private long position;
    private long valuesLeft;
    private @Nullable Dictionary dictionary;
    private long dictionaryBytes;

    /** A page of {@code count} values, missing ones among them. */
    record Page(int count, Levels repeats, Levels defined, ValuesReader values) {}

    Pages(FileBytes file, PageBudget budget, RowGroup group, int index, SchemaElement node, ParquetFile.Way way) {
        ColumnChunk place = index < group.columns.size() ? group.columns.get(index) : new ColumnChunk();
        if (place.crypto_metadata != null || (place.file_path != null && !place.file_path.isEmpty())) {
            throw new FileFault("it is encrypted or stored in another file, which is not read");
        }
        if (place.meta_data == null || place.meta_data.type != node.type || node.type_length < 0) {
            throw new FileFault("the footer is corrupt: a group of rows lacks this column");
        }
        this.file = file;
        this.budget = budget;
        chunk = place.meta_data;
        PrimitiveTypeName type =
                node.type == Type.BYTE_ARRAY ? PrimitiveTypeName.BINARY : PrimitiveTypeName.valueOf(node.type.name());
        column = new ColumnDescriptor(
                new String[] {node.name},
                new PrimitiveType(Repetition.OPTIONAL, type, node.type_length, node.name),
                way.lists(),
                way.defined());
        boolean dictionaryFirst =
                chunk.dictionary_page_offset > 0 && chunk.dictionary_page_offset < chunk.data_page_offset;
        position = dictionaryFirst ? chunk.dictionary_page_offset : chunk.data_page_offset;
        valuesLeft = chunk.num_values;
    }

    boolean hasNext() {
        return valuesLeft > 0;
    }

    /** The next page that has values, for a reader that has let go of its last. */
    Page next(Object reader) throws IOException {
        while (true) {
            PageHeader header = header();
            int size = header.uncompressed_page_size;
            ClaimedSizes.require(size >= 0);
            file.require(position, header.compressed_page_size);
            budget.take(reader, dictionaryBytes + size, header.compressed_page_size);
            byte[] packed = file.read(position, header.compressed_page_size);
            CRC32 sum = new CRC32();
            sum.update(packed, 0, header.isSetCrc() ? packed.length : 0);
            if (header.isSetCrc() && (int) sum.getValue() != header.crc) {
                throw new FileFault("the page at byte " + position + " is corrupt: its checksum does not match");
            }
            position += packed.length;
            if (header.type == PageType.DICTIONARY_PAGE) {
                readDictionary(
                        reader, header.dictionary_page_header.num_values, Codecs.expand(chunk.codec, packed, 0, size));
            } else if (header.type == PageType.DATA_PAGE && header.data_page_header.num_values != 0) {
                return first(reader, header.data_page_header, Codecs.expand(chunk.codec, packed, 0, size));
            } else if (header.type == PageType.DATA_PAGE_V2 && header.data_page_header_v2.num_values != 0) {
                return second(reader, header.data_page_header_v2, packed, size);
            }
        }
    }

    /** A header does not tell its length, and may hold the least and the largest of some long texts. */
    private PageHeader header() {
        for (int length = USUAL_HEADER; length <= LONGEST_HEADER; length *= 16) {
            PageHeader header = new PageHeader();
            int used = Thrift.read(header, file.upTo(position, length));
            if (used > 0) {
                position += used;
                return header;
            }
        }
        throw new FileFault("the header of the page at byte " + position + " is corrupt");
    }

    private void readDictionary(Object reader, int count, ByteBuffer data) {
        ClaimedSizes.require(count >= 0
                && count <= data.remaining() / (chunk.type == Type.FIXED_LEN_BYTE_ARRAY ? 1 : Integer.BYTES));
        boolean objects = chunk.type == Type.BYTE_ARRAY || chunk.type == Type.FIXED_LEN_BYTE_ARRAY;
        dictionaryBytes = data.remaining() + (long) count * Integer.BYTES * (objects ? OBJECT_GROWTH : 1);
        budget.take(reader, dictionaryBytes, 0);
        dictionary = new DictionaryPage(BytesInput.from(data), count, Encoding.PLAIN).decode(column);
    }

    /** In the first version of pages the levels are compressed with the values, each kind after its length. */
    private Page first(Object reader, DataPageHeader header, ByteBuffer data) throws IOException {
        data.order(ByteOrder.LITTLE_ENDIAN);
        ByteBuffer repeats = levels(data, column.getMaxRepetitionLevel(), header.repetition_level_encoding.name());
        ByteBuffer defined = levels(data, column.getMaxDefinitionLevel(), header.definition_level_encoding.name());
        return page(reader, header.num_values, repeats, defined, Encoding.valueOf(header.encoding.name()), data);
    }

    private static ByteBuffer levels(ByteBuffer data, int highest, String encoding) {
        if (highest > 0 && !encoding.equals(Encoding.RLE.name())) {
            throw new FileFault("its levels are in the obsolete encoding " + encoding + ", which is not read");
        }
        int length = highest == 0 ? 0 : data.getInt();
        ClaimedSizes.require(length >= 0 && length <= data.remaining());
        ByteBuffer levels = data.slice(data.position(), length);
        data.position(data.position() + length);
        return levels;
    }

    private Page second(Object reader, DataPageHeaderV2 header, byte[] packed, int size) throws IOException {
        int repeats = header.repetition_levels_byte_length;
        int defined = header.definition_levels_byte_length;
        ClaimedSizes.require(repeats >= 0 && defined >= 0 && (long) repeats + defined <= Math.min(size, packed.length));
        int levels = repeats + defined;
        return page(
                reader,
                header.num_values,
                ByteBuffer.wrap(Arrays.copyOf(packed, repeats)),
                ByteBuffer.wrap(Arrays.copyOfRange(packed, repeats, levels)),
                Encoding.valueOf(header.encoding.name()),
                Codecs.expand(
                        header.is_compressed ? chunk.codec : CompressionCodec.UNCOMPRESSED,
                        packed,
                        levels,
                        size - levels));
    }

    private Page page(
            Object reader, int count, ByteBuffer repeats, ByteBuffer defined, Encoding encoding, ByteBuffer data)
            throws IOException {
        ClaimedSizes.require(count > 0 && count <= valuesLeft && (dictionary != null || !encoding.usesDictionary()));
        valuesLeft -= count;
        budget.take(reader, dictionaryBytes + data.capacity() + ClaimedSizes.ofValues(encoding, data, count), 0);
        ValuesReader values = encoding.usesDictionary()
                ? encoding.getDictionaryBasedValuesReader(column, ValuesType.VALUES, dictionary)
                : encoding.getValuesReader(column, ValuesType.VALUES);
        if (data.hasRemaining()) {
            values.initFromPage(count, ByteBufferInputStream.wrap(data));
        }
        return new Page(
                count,
                new Levels(repeats, column.getMaxRepetitionLevel()),
                new Levels(defined, column.getMaxDefinitionLevel()),
                values);
    }
}
