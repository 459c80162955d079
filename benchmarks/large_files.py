"""Writes the same events as a TTree, an RNTuple and a Parquet file: large_files.py FOLDER lists|rows.

The ROOT files are in ZSTD. The Parquet file is as pyarrow writes it by default, but all in one group of rows.
"""

import sys

import awkward as ak
import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import uproot

EVENTS, TRACKS, AT_ONCE = 90_000, 1000, 250
folder, layout = sys.argv[1:]
random = np.random.default_rng(1)
parts = []
with (
    uproot.recreate(f"{folder}/tree.root", compression=uproot.ZSTD(1)) as tree,
    uproot.recreate(f"{folder}/rntuple.root", compression=uproot.ZSTD(1)) as rntuple,
):
    for first in range(0, EVENTS, AT_ONCE):
        ranges = {"phi": (-np.pi, np.pi), "pt": (0.2, 3), "eta": (-2.4, 2.4)}
        columns = {name: random.uniform(*ends, AT_ONCE * TRACKS).astype(np.float32) for name, ends in ranges.items()}
        columns["charge"] = random.choice(np.array([-1, 1], np.int8), AT_ONCE * TRACKS)
        if layout == "rows":
            columns["event"] = np.repeat(np.arange(first, first + AT_ONCE, dtype=np.int32), TRACKS)
        else:
            columns = {name: ak.unflatten(values, np.full(AT_ONCE, TRACKS)) for name, values in columns.items()}
        if first == 0:
            tree.mktree("t", {name: ak.type(values).content for name, values in columns.items()})
            rntuple.mkrntuple("t", columns)
        else:
            rntuple["t"].extend(columns)
        tree["t"].extend(columns)
        parts.append(ak.to_arrow_table(ak.Array(columns), extensionarray=False))
pq.write_table(pa.concat_tables(parts), f"{folder}/events.parquet", row_group_size=EVENTS * TRACKS)
