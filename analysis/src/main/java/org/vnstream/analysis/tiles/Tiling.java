package org.vnstream.analysis.tiles;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.vnstream.analysis.columns.Columns;
import org.vnstream.analysis.columns.Divisions;
import org.vnstream.analysis.columns.Divisions.Quantity;
import org.vnstream.analysis.columns.Steps;
import org.vnstream.analysis.regions.Region;
import org.vnstream.analysis.regions.Regions;
import org.vnstream.analysis.selection.Placement;
import org.vnstream.analysis.selection.Selection;
import org.vnstream.schemas.VnstreamException;

/**
 * Cuts the detector into {@link Tile}s along every edge of the cuts, cells, regions and bins, and by the signs of η and
 * charge. Settings can make far more tiles than tracks ever reach, so a tile is made when the first track lands in it,
 * and is told by that track what it is. For one thread.
 */
public final class Tiling {
    private static final int LEAST_BITS = 10;
    private static final int MOST_BITS = 17;

    /** 2⁶⁴ over the golden ratio. Multiplying by it spreads keys that follow each other evenly over a table. */
    private static final long SPREAD = 0x9E3779B97F4A7C15L;

    final Selection selection;
    final boolean hasReferences;

    private final Regions regions;
    private final IntUnaryOperator deadSectors;
    private final Steps eta;
    private final Steps pt;
    private final Steps rapidity;
    private final Steps vertexZ;
    private final Steps centrality;
    private final int[] species;
    private final Map<List<Long>, Block> blocks = new HashMap<>();

    private @Nullable Tile[] table = new Tile[1 << LEAST_BITS];
    private int bits = LEAST_BITS;
    private int count;

    /** {@code deadSectors} gives a number that cells with the same dead sectors share, and −1 for one that is not usable. */
    public Tiling(Selection selection, Regions regions, IntUnaryOperator deadSectors) {
        this.selection = selection;
        this.regions = regions;
        hasReferences = regions.defined().stream().anyMatch(Region::isReference);
        this.deadSectors = deadSectors;
        Divisions divisions = new Divisions();
        selection.divide(divisions);
        regions.divide(divisions);
        eta = divisions.steps(Quantity.ETA);
        pt = divisions.steps(Quantity.PT);
        rapidity = divisions.steps(Quantity.RAPIDITY);
        vertexZ = divisions.steps(Quantity.VERTEX_Z);
        centrality = divisions.steps(Quantity.CENTRALITY);
        species = divisions.species.stream().mapToInt(Integer::intValue).toArray();
        double keys = 16 * (species.length + 1.0) * (selection.detector().runs().size() + 1);
        for (Steps steps : List.of(eta, pt, rapidity, vertexZ, centrality)) {
            keys *= steps.size() + 1;
        }
        if (keys > 0x1p62) {
            throw new VnstreamException(
                    "the cells, regions and bins have too many different edges: let them share some");
        }
    }

    /** Whether the tracks of an event can lie in different tiles. */
    boolean divides(Columns columns) {
        return columns.eta.length + columns.pt.length + columns.charge.length > 0 || species.length > 0;
    }

    /** Begins an event, and gives its first {@code rows} tracks each the number of its tile. */
    void findKeys(Columns columns, long[] keys, int rows) {
        if (count > table.length / 4) {
            // The tiles are made again in a larger table. At its largest, that also bounds their memory.
            bits = Math.min(MOST_BITS, bits + 2);
            table = new Tile[1 << bits];
            blocks.clear();
            count = 0;
        }
        long event = selection.detector().indexOf(columns.run) + 1L;
        event = event * (vertexZ.size() + 1) + vertexZ.count(columns.vertexZ);
        event = event * (centrality.size() + 1) + centrality.count(columns.centrality);
        Arrays.fill(keys, 0, rows, event);
        append(eta, columns.eta, keys, rows);
        append(pt, columns.pt, keys, rows);
        if (rapidity.size() > 0) {
            append(rapidity, columns.of(Quantity.RAPIDITY), keys, rows);
        }
        for (int row = 0; species.length > 0 && row < rows; row++) {
            keys[row] =
                    keys[row] * (species.length + 1) + Math.max(-1, Arrays.binarySearch(species, columns.pid(row))) + 1;
        }
        // The lowest bits say which columns the event has, and so how the others are to be read.
        int present = (columns.eta.length > 0 ? 1 : 0) + (columns.pt.length > 0 ? 2 : 0);
        float[] charge = columns.charge;
        for (int row = 0; row < rows; row++) {
            keys[row] = 16 * keys[row] + 4L * (charge.length == 0 ? 1 : Columns.sign(charge[row]) + 1) + present;
        }
    }

    private static void append(Steps steps, float[] column, long[] keys, int rows) {
        if (column.length > 0) {
            steps.appendCounts(column, keys, rows);
        }
    }

    /** The tile with a key, which a row of the event lies in. */
    Tile find(long key, Columns columns, int row) {
        int place = (int) ((key * SPREAD) >>> (Long.SIZE - bits));
        for (Tile tile = table[place]; tile != null; tile = tile.next) {
            if (tile.key == key) {
                return tile;
            }
        }
        return add(place, key, columns, row);
    }

    private Tile add(int place, long key, Columns columns, int row) {
        Placement placement = selection.place(columns, row);
        long held = regions.holding(columns, row);
        int dead = deadSectors.applyAsInt(placement.cell());
        Tile tile = new Tile(
                key,
                placement,
                blocks.computeIfAbsent(
                        List.of(held, (long) dead),
                        unused -> new Block(
                                held, selection.cells().get(placement.cell()).hasDeadSector(), dead >= 0)),
                regions.bins(columns, row),
                columns.charge.length == 0 ? 0 : Columns.sign(columns.charge[row]),
                rapidity.size() > 0 && Float.isNaN(columns.of(Quantity.RAPIDITY)[row]));
        tile.next = table[place];
        table[place] = tile;
        count++;
        return tile;
    }
}
