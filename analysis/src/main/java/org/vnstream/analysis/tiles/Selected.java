package org.vnstream.analysis.tiles;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.vnstream.analysis.columns.Columns;
import org.vnstream.analysis.regions.Region;
import org.vnstream.analysis.selection.Cut;
import org.vnstream.estimator.Azimuth;
import org.vnstream.estimator.Particles;

/** The tracks that are chosen from an event, in its order and each with its tile. It is refilled for every event. */
public final class Selected {
    /** In GeV. One badly measured track must not move the mean pt of an event. */
    private static final float MOST_PT = 10;

    /** The tracks that are fitted. */
    public final Particles particles = new Particles();

    /** The same, followed by the tracks of reference regions. It is filled only in a run that has such regions. */
    private final Particles withReferences = new Particles();

    /** How many particles each {@link Cut} dropped. */
    public final int[] dropped = new int[Cut.COUNT];

    /**
     * The tiles that hold a fitted track, in the order of their first tracks. With that order no sum depends on earlier
     * events, not even by rounding.
     */
    public final List<Tile> tiles = new ArrayList<>();

    /** The blocks that hold a track, including those of reference regions. */
    public final List<Block> blocks = new ArrayList<>();

    private long[] keys = {};
    private int[] inOrder = {};
    private int[] rows = {};
    private int[] tileOf = {};
    private int[] blockOf = {};
    private int[] cells = {};
    private int[] sorted = {};
    private double[] angles = {};
    private double[] weights = {};
    private double[] efficiencies = {};
    private double ptSum;
    private double[] pt = {};
    private float[] ptColumn = {};
    private boolean hasReferences;
    private int tileCount;
    private long serial;

    /** Selects the tracks of an event, in place of those of the event before. */
    public void select(Columns columns, Tiling tiling) {
        int size = columns.phi.length;
        makeRoom(size);
        Arrays.fill(dropped, 0);
        for (Block block : blocks) {
            block.clear();
        }
        tiles.clear();
        blocks.clear();
        ptSum = 0;
        tileCount = 0;
        serial++;
        ptColumn = columns.pt;
        hasReferences = tiling.hasReferences;
        if (size == 0 || tiling.divides(columns) || !tiling.selection.isUnweighted(columns)) {
            tiling.findKeys(columns, keys, size);
            classify(columns, tiling, false, particles);
            if (hasReferences) {
                classify(columns, tiling, true, withReferences);
            }
        } else {
            takeBareAngles(columns, tiling);
        }
        for (Block block : blocks) {
            for (Tile tile : block.tiles) {
                block.tracks += tile.tracks;
            }
        }
    }

    private void makeRoom(int size) {
        if (keys.length < size) {
            int room = Math.max(size, keys.length + keys.length / 2);
            keys = new long[room];
            inOrder = new int[room];
            Arrays.setAll(inOrder, track -> track);
            rows = new int[room];
            tileOf = new int[room];
            blockOf = new int[room];
            cells = new int[room];
            sorted = new int[room];
            angles = new double[room];
            weights = new double[room];
            efficiencies = new double[room];
            pt = new double[room];
        }
    }

    /** Takes the tracks that are fitted, or else adds those of reference regions after them. */
    private void classify(Columns columns, Tiling tiling, boolean references, Particles into) {
        int size = references ? particles.size() : 0;
        double sum = 0;
        for (int row = 0; row < columns.phi.length; row++) {
            Tile tile = tiling.find(keys[row], columns, row);
            if (tile.block.isReference != references) {
                continue;
            }
            double phi = Azimuth.wrap(columns.phi[row]);
            double weight = columns.weight.length == 0 ? 1 : columns.weight[row];
            double efficiency = tile.cut == null ? tile.acceptance.efficiencyOfWrapped(phi) : 0;
            if (efficiency == 0 || weight == 0) {
                dropped[whyDropped(tile, phi, weight).index()]++;
                continue;
            }
            if (tile.tracks++ == 0) {
                enter(tile);
            }
            rows[size] = row;
            tileOf[size] = tile.index;
            cells[size] = tile.cell;
            angles[size] = phi;
            weights[size] = weight / tile.seen;
            efficiencies[size++] = efficiency;
            float own = columns.pt.length == 0 ? 0 : columns.pt[row];
            sum += own < MOST_PT ? own : MOST_PT;
        }
        ptSum = references ? ptSum : sum;
        into.refill(size, angles, weights, cells, efficiencies, tiling.selection.cells());
    }

    /** Lists a tile that has got its first track. */
    private void enter(Tile tile) {
        Block block = tile.block;
        if (block.tiles.isEmpty()) {
            block.index = blocks.size();
            blocks.add(block);
        }
        block.tiles.add(tile);
        tile.index = tileCount++;
        blockOf[tile.index] = block.index;
        if (!block.isReference) {
            tiles.add(tile);
        }
    }

    /** The first cut that applies, in the order of {@link Cut}. */
    private static Cut whyDropped(Tile tile, double phi, double weight) {
        if (weight == 0 && (tile.cut == null || tile.cut.index() > Cut.ZERO_WEIGHT.index())) {
            return Cut.ZERO_WEIGHT;
        }
        return tile.cut == null || (tile.cut == Cut.NO_EFFICIENCY && tile.acceptance.efficiency(phi) == 0)
                ? Cut.DEAD_SECTOR
                : tile.cut;
    }

    /** Unweighted angles without another column all lie in one tile, and none can be dropped. */
    private void takeBareAngles(Columns columns, Tiling tiling) {
        int size = columns.phi.length;
        tiling.findKeys(columns, keys, 1);
        enter(tiling.find(keys[0], columns, 0));
        tiles.get(0).tracks = size;
        System.arraycopy(inOrder, 0, rows, 0, size);
        Arrays.fill(tileOf, 0, size, 0);
        particles.clear();
        particles.addAll(columns.phi);
    }

    /** The fitted tracks, followed by those of reference regions. */
    public Particles withReferences() {
        return hasReferences ? withReferences : particles;
    }

    /** The pt of each track of {@link #withReferences}, in an event that has pt. It holds until the next event. */
    public double[] pt() {
        for (int track = 0; track < withReferences().size(); track++) {
            pt[track] = ptColumn[rows[track]];
        }
        return pt;
    }

    /** The number of tiles that hold a track, including those of reference regions. */
    public int tileCount() {
        return tileCount;
    }

    /** The tracks in a region. */
    public int count(Region region) {
        int count = 0;
        for (Block block : blocks) {
            count += block.liesIn(region.bits()) ? block.tracks : 0;
        }
        return count;
    }

    /** Tells the present event from those before it. */
    public long serial() {
        return serial;
    }

    /** A track's row in the event's columns. */
    public int row(int track) {
        return rows[track];
    }

    /** For each track, the {@linkplain Tile#index index} of its tile. Do not change them. */
    public int[] tileIndices() {
        return tileOf;
    }

    /** Sorts the tracks by their blocks, which follow each other as in {@link #blocks}. */
    public int[] byBlock() {
        if (blocks.size() == 1) {
            return inOrder;
        }
        int[] next = new int[blocks.size()];
        for (int b = 1; b < next.length; b++) {
            next[b] = next[b - 1] + blocks.get(b - 1).tracks;
        }
        for (int track = 0; track < withReferences().size(); track++) {
            sorted[next[blockOf[tileOf[track]]]++] = track;
        }
        return sorted;
    }

    /** The sum of the tracks' pt, in which none counts for more than 10 GeV. */
    public double ptSum() {
        return ptSum;
    }
}
