package org.vnstream.formats.parquet;

import java.io.ByteArrayInputStream;
import shaded.parquet.org.apache.thrift.TBase;
import shaded.parquet.org.apache.thrift.TConfiguration;
import shaded.parquet.org.apache.thrift.TException;
import shaded.parquet.org.apache.thrift.protocol.TCompactProtocol;
import shaded.parquet.org.apache.thrift.transport.TIOStreamTransport;

/** Reads a footer or the header of a page. Parquet's own way would allocate whatever length a broken one claims. */
final class Thrift {
    private Thrift() {}

    /** Fills an empty structure, and returns the bytes that it took. That is -1 if they are too few, or corrupt. */
    static int read(TBase<?, ?> empty, byte[] bytes) {
        ByteArrayInputStream in = new ByteArrayInputStream(bytes);
        try (TIOStreamTransport transport = new TIOStreamTransport(new TConfiguration(), in)) {
            empty.read(new TCompactProtocol(transport, bytes.length, bytes.length));
            return bytes.length - in.available();
        } catch (TException | RuntimeException | StackOverflowError e) {
            return -1;
        }
    }
}
