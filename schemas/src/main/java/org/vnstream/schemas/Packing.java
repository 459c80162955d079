package org.vnstream.schemas;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;
import org.vnstream.avro.Event;
import org.vnstream.avro.PackedEvent;
import org.vnstream.avro.ParticleKind;

/** Converts between an {@link Event} and a {@link PackedEvent}. The schema of the latter describes the codes. */
public final class Packing {
    private static final int CODES = 1 << Character.SIZE;
    private static final double TURN = 2 * Math.PI;
    /** The bits of the float 2^-16, which is the least pt that has a code. */
    private static final int LEAST_PT_BITS = 0x37800000;

    private static final int PT_SHIFT = 12;
    private static final int ETA_CODES_PER_UNIT = 2048;
    private static final int MOST_ETA = CODES / ETA_CODES_PER_UNIT / 2;

    /** A {@link ParticleKind} as the key of a map, because Avro's records are slow to hash. */
    private record Kind(float charge, int pid, int status) {}

    private Packing() {}

    /** The packed event, or the event itself if a value has no code, so that an invalid one is rejected for its own reason. */
    public static SpecificRecord pack(Event event) {
        int size = event.getPhi().size();
        if (Stream.<@Nullable List<?>>of(
                        event.getPt(), event.getEta(), event.getCharge(), event.getPid(), event.getStatus())
                .anyMatch(column -> column != null && column.size() != size)) {
            return event;
        }
        float[] phi = values(event.getPhi());
        float[] pt = values(event.getPt());
        float[] eta = values(event.getEta());
        float[] charge = values(event.getCharge());
        int[] pid = ints(event.getPid(), size);
        int[] status = ints(event.getStatus(), size);
        Map<Kind, Integer> kinds = new LinkedHashMap<>();
        boolean hasKinds = event.getCharge() != null || event.getPid() != null || event.getStatus() != null;
        // Angles of many turns are likely degrees, which the processor warns of.
        ByteBuffer phis = codes(
                size,
                i -> Math.abs(phi[i]) <= 2 * TURN
                        ? Math.floorMod((int) Math.floor(phi[i] * (CODES / TURN)), CODES)
                        : -1);
        ByteBuffer pts =
                codes(pt.length, i -> pt[i] > 0 ? (Float.floatToRawIntBits(pt[i]) - LEAST_PT_BITS) >> PT_SHIFT : -1);
        ByteBuffer etas = codes(
                eta.length,
                i -> Math.abs(eta[i]) < MOST_ETA ? (int) Math.floor(eta[i] * ETA_CODES_PER_UNIT) + CODES / 2 : -1);
        ByteBuffer places = codes(
                hasKinds ? size : 0,
                i -> kinds.computeIfAbsent(
                        new Kind(charge.length == 0 ? 0 : charge[i], pid[i], status[i]), unused -> kinds.size()));
        if (phis == null || pts == null || etas == null || places == null) {
            return event;
        }
        Event rest = new Event();
        for (Schema.Field field : Event.getClassSchema().getFields()) {
            boolean packed =
                    Set.of("phi", "pt", "eta", "charge", "pid", "status").contains(field.name());
            rest.put(field.pos(), packed && event.get(field.pos()) != null ? List.of() : event.get(field.pos()));
        }
        return new PackedEvent(
                rest,
                phis,
                pts,
                etas,
                places,
                kinds.keySet().stream()
                        .map(kind -> new ParticleKind(kind.charge, kind.pid, kind.status))
                        .toList());
    }

    /**
     * Fills in the columns of the event that the packed record holds, and returns that event without copying it.
     * Columns of unequal length are left so, and the analysis rejects the event for that.
     */
    static Event unpack(PackedEvent packed) throws IOException {
        Event event = packed.getEvent();
        char[] codes = codesOf(packed.getPhi());
        float[] phi = new float[codes.length];
        for (int i = 0; i < phi.length; i++) {
            phi[i] = (float) ((codes[i] + 0.5) * (TURN / CODES));
        }
        codes = codesOf(packed.getPt());
        float[] pt = new float[codes.length];
        for (int i = 0; i < pt.length; i++) {
            pt[i] = Float.intBitsToFloat(LEAST_PT_BITS + (codes[i] << PT_SHIFT) + (1 << (PT_SHIFT - 1)));
        }
        codes = codesOf(packed.getEta());
        float[] eta = new float[codes.length];
        for (int i = 0; i < eta.length; i++) {
            eta[i] = (codes[i] + 0.5f) / ETA_CODES_PER_UNIT - MOST_ETA;
        }
        char[] places = codesOf(packed.getKind());
        ParticleKind[] kinds = packed.getKinds().toArray(ParticleKind[]::new);
        float[] charge = new float[places.length];
        int[] pid = new int[places.length];
        int[] status = new int[places.length];
        for (int i = 0; i < charge.length; i++) {
            if (places[i] >= kinds.length) {
                throw new IOException("particle " + i + " is of a kind that is not listed");
            }
            ParticleKind kind = kinds[places[i]];
            charge[i] = kind.getCharge();
            pid[i] = kind.getPid();
            status[i] = kind.getStatus();
        }
        event.setPhi(FloatColumn.of(phi));
        event.setPt(event.getPt() == null ? null : FloatColumn.of(pt));
        event.setEta(event.getEta() == null ? null : FloatColumn.of(eta));
        event.setCharge(event.getCharge() == null ? null : FloatColumn.of(charge));
        event.setPid(event.getPid() == null ? null : IntColumn.of(pid));
        event.setStatus(event.getStatus() == null ? null : IntColumn.of(status));
        return event;
    }

    private static @Nullable ByteBuffer codes(int count, IntUnaryOperator codeOf) {
        ByteBuffer bytes = ByteBuffer.allocate(count * Character.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        for (int i = 0; i < count; i++) {
            int code = codeOf.applyAsInt(i);
            if (code < 0 || code >= CODES) {
                return null;
            }
            bytes.putChar((char) code);
        }
        return bytes.flip();
    }

    private static char[] codesOf(ByteBuffer bytes) throws IOException {
        if (bytes.remaining() % Character.BYTES != 0) {
            throw new IOException("a column has an odd number of bytes");
        }
        char[] codes = new char[bytes.remaining() / Character.BYTES];
        bytes.duplicate().order(ByteOrder.LITTLE_ENDIAN).asCharBuffer().get(codes);
        return codes;
    }

    private static float[] values(@Nullable List<Float> column) {
        return column == null ? new float[0] : FloatColumn.values(column);
    }

    private static int[] ints(@Nullable List<Integer> column, int size) {
        return column == null ? new int[size] : IntColumn.values(column);
    }
}
