"""Writes the files beside it with the real writers, so that a reader and its test cannot share a mistake.

It needs root_base, uproot, awkward, pyarrow and pandas from conda-forge. The files named events-* hold the events of
Forest.java. For those named numbers-*, numbers.txt lists what each column was given.
"""

import datetime
import decimal
import math
import os

import awkward as ak
import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import ROOT
import uproot

os.chdir(os.path.dirname(os.path.abspath(__file__)))
PHI = [[(n + i) % 12 / 4 for i in range(n % 7)] for n in range(40)]
PT = [[float(1 << i % 3) for i in range(n % 7)] for n in range(40)]
TRACKS = [[{"phi": phi, "pt": pt} for phi, pt in zip(*event)] for event in zip(PHI, PT)]
ROWS = pd.DataFrame([{"event": n, **track} for n, tracks in enumerate(TRACKS) for track in tracks])
NUMBERS = []


def given(file, column, entries):
    """Notes a column, with a semicolon after each entry."""
    lists = [entry if isinstance(entry, list) else [entry] for entry in entries]
    words = [" ".join("NaN" if value is None else repr(float(value)) for value in entry) for entry in lists]
    NUMBERS.append(f"{file}\t{column}\t{';'.join(words)};")


def extremes(kind):
    """Lists of a numpy type, with its least and largest values."""
    if kind == "bool":
        values = [True, False, False, True, True]
    elif kind.startswith("float"):
        values = [-1.5, 0.0, 2.0**-20, 96.0, 0.25]
    else:
        values = [int(np.iinfo(kind).min), int(np.iinfo(kind).max), 0, 1, 100]
    return [[values[(n + i) % 5] for i in range(n % 4)] for n in range(12)]


KINDS = ["bool"] + [f"{sign}int{bits}" for sign in ("", "u") for bits in (8, 16, 32, 64)] + ["float32", "float64"]


def parquet():
    lists = pa.table({"phi": pa.array(PHI, pa.list_(pa.float32())), "pt": PT})
    small = {"data_page_size": 64, "write_batch_size": 8, "row_group_size": 25}
    ROWS.to_parquet("events-rows-pandas.parquet")
    pq.write_table(lists, "events-lists-zstd.parquet", compression="zstd", data_page_version="2.0", **small)
    pq.write_table(lists, "events-lists-plain.parquet", compression="none", use_dictionary=False, **small)
    pq.write_table(lists, "events-lists-checked.parquet", compression="lz4", write_page_checksum=True, **small)
    pq.write_table(pa.table({"tracks": TRACKS}), "events-records-gzip.parquet", compression="gzip", row_group_size=25)
    ak.to_parquet(ak.Array(TRACKS), "events-records-awkward.parquet")
    pq.write_table(
        pa.Table.from_pandas(ROWS), "events-rows-encoded.parquet", compression="none", use_dictionary=False,
        column_encoding={"event": "DELTA_BINARY_PACKED", "phi": "BYTE_STREAM_SPLIT"}, data_page_version="2.0")

    columns = {kind: pa.array(extremes(kind), pa.list_(pa.from_numpy_dtype(np.dtype(kind)))) for kind in KINDS}
    columns["half"] = pa.array(np.array([-1.5, 2.0**-20, 96] * 4, np.float16))
    columns["decimal"] = pa.array([decimal.Decimal(n - 5) / 4 for n in range(12)], pa.decimal128(20, 2))
    columns["holes"] = pa.array([None, [1.0, None], [], [2.0] * 20 + [None] * 20 + [3.0] * 20] * 3)
    columns["nothing"] = pa.array([None] * 12, pa.float32())
    for version in ("1.0", "2.0"):
        file = f"numbers-pages{version[0]}.parquet"
        pq.write_table(pa.table(columns), file, data_page_version=version, store_schema=False, write_statistics=False)
        for name, column in columns.items():
            given(file, name, [[] if name == "holes" and entry is None else entry for entry in column.to_pylist()])

    noon = datetime.datetime(2026, 3, 1, 12, 0, 0, 250000)
    labelled = pa.Table.from_pandas(pd.DataFrame({
        "event": [7, 7, 8], "run": ["r1"] * 3, "trigger": pd.Categorical(["MB", "MB", None]),
        "centrality": ["0-5%", "0-5%", "5-10%"], "time_ns": pd.to_datetime([noon] * 3).as_unit("ns"),
        "phi": [0.5, 1, None]}))
    pq.write_table(labelled, "labelled.parquet")
    pq.write_table(labelled, "labelled-spark.parquet", use_deprecated_int96_timestamps=True)
    pq.write_table(lists, "brotli.parquet", compression="brotli")
    # Its one page takes 40 MB, and the file a few kB.
    pq.write_table(
        pa.table({"phi": [np.zeros(5_000_000)]}), "large-page.parquet", compression="zstd", use_dictionary=False)


def with_uproot():
    lists = {"phi": ak.Array(PHI), "pt": ak.Array(PT)}
    with uproot.recreate("events-lists-uproot-tree.root") as file:
        file.mktree("t", {name: "var * float64" for name in lists}).extend(lists)
    with uproot.recreate("events-records-uproot-rntuple.root") as file:
        file.mkrntuple("t", {"trk": ak.Array(TRACKS)[:25]}).extend({"trk": ak.Array(TRACKS)[25:]})
    with uproot.recreate("events-rows-uproot-rntuple.root") as file:
        file.mkrntuple("t", {name: ROWS[name].to_numpy() for name in ROWS})
    with uproot.recreate("labelled-uproot-rntuple.root") as file:
        file.mkrntuple("t", ak.Array({
            "event": [7, 7, 8], "run": ["r1"] * 3, "trigger": ["MB", "MB", None], "centrality": [2.5, 2.5, 7.5],
            "time": ["2026-03-01 12:00:00.25"] * 3, "phi": [0.5, 1, None]}))
    with uproot.recreate("large-page-rntuple.root", compression=uproot.ZSTD(1)) as file:
        file.mkrntuple("t", {"phi": ak.unflatten(np.zeros(5_000_000), 1000)})
    with uproot.recreate("no-tree.root") as file:
        file["note"] = "This job had no events."


def fill(file, name, branches, entries, index=()):
    """A tree of plain numbers. A branch is written as "name/I"."""
    file.cd()
    tree = ROOT.TTree(name, "")
    cells = [np.zeros(1, {"I": np.int32, "F": np.float32}[branch[-1]]) for branch in branches]
    for branch, cell in zip(branches, cells):
        tree.Branch(branch[:-2], cell, branch)
    for entry in entries:
        for cell, value in zip(cells, entry):
            cell[0] = value
        tree.Fill()
    if index:
        tree.BuildIndex(*index)
    tree.Write()


def trees():
    with ROOT.TFile("events-lists-root-tree.root", "recreate", "", 404):
        tree = ROOT.TTree("t", "")
        count, phi, pt = np.zeros(1, np.int32), np.zeros(7, np.float32), ROOT.std.vector("double")()
        tree.Branch("n", count, "n/I")
        tree.Branch("phi", phi, "phi[n]/F", 256)
        tree.Branch("pt", pt)
        for n in range(40):
            count[0], phi[: n % 7] = n % 7, PHI[n]
            pt.assign(PT[n])
            tree.Fill()
        tree.Write()
    with ROOT.TFile("lorentz.root", "recreate"):
        tree = ROOT.TTree("t", "")
        tracks = ROOT.std.vector("TLorentzVector")()
        tree.Branch("tracks", tracks)
        for n in range(40):
            tracks.clear()
            for phi, pt in zip(PHI[n], PT[n]):
                mt, y = math.hypot(pt, 0.5), pt / 4
                tracks.emplace_back(pt * math.cos(phi), pt * math.sin(phi), mt * math.sinh(y), mt * math.cosh(y))
            tree.Fill()
        tree.Write()
    with ROOT.TFile("friends.root", "recreate") as file:
        keys = [(run, event) for run in (1, 2) for event in range(3)]
        fill(file, "t", ["run/I", "event/I", "phi/F"], [(*key, 1) for key in keys])
        cells = ["run/I", "event/I", "centrality/F"]
        backwards = [(run, event, 10 * run + event) for run, event in reversed(keys)]
        fill(file, "indexed", cells, backwards[1:], ("run", "event"))
        fill(file, "byEvent", cells, backwards, ("event",))
        fill(file, "byFormula", cells, backwards, ("10*run+event",))
        fill(file, "unindexed", cells, backwards)
    with ROOT.TFile("ao2d.root", "recreate") as file:
        for frame, owners in ((1, [0, -1, 2, 2]), (2, [1, 1, 2])):
            folder = file.mkdir(f"DF_{frame}")
            fill(folder, "O2track", ["fIndexCollisions/I", "fAlpha/F", "fSnp/F"], [(owner, 1, 0) for owner in owners])
            fill(folder, "O2collision_001", ["fPosZ/F"], [(frame + k / 4,) for k in range(3)])
            fill(folder, "O2centft0c", ["fCentFT0C/F"], [(10 * frame + k,) for k in range(3)])
            fill(folder, "O2mccollision", ["fImpactParameter/F"], [(k,) for k in range(3)])


def writer(file, model, compression):
    options = ROOT.RNTupleWriteOptions()
    options.SetCompression(compression)
    options.SetInitialUnzippedPageSize(16)
    options.SetMaxUnzippedPageSize(64)
    return ROOT.RNTupleWriter.Recreate(ROOT.std.move(model), "t", file, options)


def rntuples():
    ROOT.gInterpreter.Declare("""
        void addLate(ROOT::RNTupleWriter &writer) {
            auto updater = writer.CreateModelUpdater();
            updater->BeginUpdate();
            updater->AddField(std::make_unique<ROOT::RField<std::vector<float>>>("late"));
            updater->AddField(std::make_unique<ROOT::RField<std::array<int, 2>>>("latePair"));
            updater->CommitUpdate();
        }
        void addPacked(ROOT::RNTupleModel &model, std::string name, int bits) {
            auto item = std::make_unique<ROOT::RField<float>>("_0");
            if (name == "half") item->SetHalfPrecision();
            else if (name == "truncated") item->SetTruncated(bits);
            else item->SetQuantized(-8, 23, bits);
            model.AddField(ROOT::RVectorField::CreateUntyped(name, std::move(item)));
        }
        template <typename T> T &at(ROOT::REntry &entry, std::string name) {
            return *static_cast<T *>(entry.GetPtr<void>(name).get());
        }
        void setPacked(ROOT::REntry &entry, std::string name, const std::vector<float> &values) {
            at<std::vector<float>>(entry, name) = values;
        }""")
    for name, compression in (("zstd", 505), ("plain", 0)):
        model = ROOT.RNTupleModel.Create()
        model.MakeField["std::vector<float>"]("phi")
        model.MakeField["ROOT::RVec<double>"]("pt")
        with writer(f"events-lists-root-rntuple-{name}.root", model, compression) as out:
            entry = out.CreateEntry()
            for n in range(40):
                entry["phi"], entry["pt"] = PHI[n], ROOT.RVec("double")(PT[n])
                out.Fill(entry)
                if n % 10 == 9:
                    out.CommitCluster(n == 19)

        file = f"numbers-rntuple-{name}.root"
        types = {kind: {"bool": "bool", "float32": "float", "float64": "double"}.get(kind, f"std::{kind}_t") for kind in KINDS}
        packed = {"half": extremes("float16"), "truncated": extremes("float32")}
        packed["quantised"] = [[float((5 * n + i) % 32 - 8) for i in range(n % 4)] for n in range(12)]
        model = ROOT.RNTupleModel.Create()
        for kind in KINDS:
            model.MakeField[f"std::vector<{types[kind]}>"](kind)
        for field, bits in (("half", 16), ("truncated", 13), ("quantised", 5)):
            ROOT.addPacked(model, field, bits)
        with writer(file, model, compression) as out:
            for n in range(12):
                if n == 7:
                    ROOT.addLate(out.__smartptr__().get() if hasattr(out, "__smartptr__") else out)
                entry = out.CreateEntry()
                for kind in KINDS:
                    entry[kind] = extremes(kind)[n]
                for field, values in packed.items():
                    ROOT.setPacked(entry, field, values[n])
                if n >= 7:
                    entry["late"], entry["latePair"] = [float(n)], ROOT.std.array["int", 2]((n, -n))
                out.Fill(entry)
                if n == 4:
                    out.CommitCluster()
        for field, values in {**{kind: extremes(kind) for kind in KINDS}, **packed}.items():
            given(file, field, values)
        given(file, "late", [[n] if n >= 7 else [] for n in range(12)])
        given(file, "latePair", [[n, -n] if n >= 7 else [0, 0] for n in range(12)])

    if os.path.exists("events-lists-root-imported.root"):
        os.remove("events-lists-root-imported.root")
    importer = ROOT.Experimental.RNTupleImporter.Create("events-lists-root-tree.root", "t", "events-lists-root-imported.root")
    importer.SetIsQuiet(True)
    importer.Import()


parquet()
with_uproot()
trees()
rntuples()
with open("numbers.txt", "w") as listing:
    listing.write("\n".join(NUMBERS) + "\n")
