"""Writes the drive of sample.ts into fixtures/, with the libraries that researchers save their data with.

The tests read the files that are committed, and need no Python. To add a form, run this with numpy, scipy, pandas,
openpyxl, xlsxwriter, h5py and hdf5storage installed.
"""

import json
import os
from pathlib import Path

import h5py
import hdf5storage
import numpy as np
import pandas as pd
from scipy.io import savemat

os.chdir(Path(__file__).parent / "fixtures")
nan = np.nan
PATH = ["rangeM", "azimuthDeg", "zenithDeg"]
long = pd.DataFrame(
    [
        ["Käfer", 1000, 10.5, 0, 1.25, -2, 42.625, -171.9, 102.6],
        ["Käfer", 1000, nan, nan, nan, nan, 50, 12, 80],
        ["007", 1010, -3, 0.5, nan, nan, nan, nan, nan],
        ["Käfer", 1100, 10.5, 0, nan, nan, 41.5, -171, nan],
    ],
    columns=["vehicleId", "timeMs", "vx", "vy", "fixX", "fixY", *PATH],
)
columns = {name: long[name].to_numpy(dtype=str if name == "vehicleId" else None) for name in long}
cells = {**columns, "vehicleId": long.vehicleId.to_numpy(dtype=object)}
# One row for each report, and one column for each path.
wide = {name: values[[0, 2, 3]] for name, values in cells.items()}
wide.update({name: np.column_stack([wide[name], [columns[name][1], nan, nan]]) for name in PATH})
paths = long.dropna(subset=["rangeM"])[["vehicleId", "timeMs", *PATH]]
odometry = long.dropna(subset=["vx"])[["vehicleId", "timeMs", "vx", "vy"]]
fixes = long.dropna(subset=["fixX"])[["vehicleId", "timeMs", "fixX", "fixY"]].rename(columns={"fixX": "x", "fixY": "y"})
truth = fixes.assign(x=4, y=2)
parts = {"paths": paths, "odometry": odometry, "fixes": fixes, "truth": truth}
structs = {part: {name: table[name].to_numpy() for name in table} for part, table in parts.items()}
records = np.array(list(long.itertuples(index=False)), dtype=[(name, object) for name in long])
ragged = {**wide, **{name: np.array([row[~np.isnan(row)] for row in wide[name]], dtype=object) for name in PATH}}

for name, variables in {
    "columns": {**cells, "cir": np.ones((4, 2), dtype=complex)},
    "wide": {"drive": wide},
    "ragged": ragged,
    "structs": structs,
    "records": {"drive": records},
}.items():
    savemat(f"{name}.mat", variables, do_compression=name != "columns")
    Path(f"{name}-7.3.mat").unlink(missing_ok=True)
    hdf5storage.savemat(f"{name}-7.3.mat", variables, store_python_metadata=False)
savemat("short-column.mat", {**columns, "fixX": [1.25, 2]})

structured = np.rec.fromarrays(list(columns.values()), names=list(columns))
np.save("structured.npy", structured)
np.save("matrix.npy", np.asfortranarray(long[long.vehicleId == "Käfer"].iloc[:, 1:].to_numpy(dtype=">f8")))
np.savez("columns.npz", **columns)
np.savez("pickled.npz", **cells)
np.savez("dates.npz", time=np.array([1002500], dtype="datetime64[us]"), rangeM=np.float32(5))
np.savez_compressed("transposed.npz", **{name: (wide[name].astype(str) if name == "vehicleId" else wide[name].T) for name in wide})

utf8 = {**columns, "vehicleId": np.char.encode(columns["vehicleId"], "utf-8")}
with h5py.File("columns.h5", "w") as file:
    for name, values in cells.items():
        file.create_dataset(f"drive/{name}", data=values, dtype=h5py.string_dtype() if name == "vehicleId" else None)
with h5py.File("compound.h5", "w") as file:
    file.create_dataset("drive", data=np.rec.fromarrays(list(utf8.values()), names=list(utf8)), compression="gzip")

with pd.ExcelWriter("titled.xlsx", engine="openpyxl") as book:
    pd.DataFrame({"Remarks": ["time", "was short"]}).to_excel(book, sheet_name="About", index=False)
    long.to_excel(book, sheet_name="Drive", startrow=2, startcol=1, index=False)
    book.sheets["Drive"]["A1"] = "Drive 5"
with pd.ExcelWriter("sheets.xlsx", engine="openpyxl") as book:
    for part, table in parts.items():
        table.to_excel(book, sheet_name=part.title(), index=False)

for orient in ["columns", "index", "records", "split", "table"]:
    long.to_json(f"pandas-{orient}.json", orient=orient, indent=2 if orient == "split" else None)
long.to_json("pandas-lines.json", orient="records", lines=True)
Path("python-lists.json").write_text(json.dumps(long.to_dict("list")))
long.to_csv("pandas-spaces.txt", sep=" ", index=False)
Path("pandas-aligned.txt").write_text(long.to_string(index=False, na_rep=""))

# Data that is not used, in the forms that cost most or that the libraries cannot decode.
unused = {"cir": np.zeros((4, 64, 4096), "c8"), "snr": np.ones(4, "f2"), "spectrum": np.zeros((4, 50_000_000), "u1")}
halves = {**utf8, "vx": columns["vx"].astype("f2"), "fixX": columns["fixX"].astype(">f2")}
with h5py.File("unused.h5", "w", userblock_size=1024) as file:
    for name, values in halves.items():
        file.create_dataset(name, data=values)
    for name, values in unused.items():
        file.create_dataset(name, values.shape, values.dtype)
    file.create_dataset("packed", data=np.zeros(4), compression="lzf")
    file["loop"] = file["/"]
    file["elsewhere"] = h5py.ExternalLink("missing.h5", "/")
mixed = np.zeros(4, [("gain", "c8", 3), ("wide", "g"), *[(name, values.dtype) for name, values in utf8.items()], ("snr", "f2")])
for name, values in utf8.items():
    mixed[name] = values
np.save("unused-fields.npy", mixed)
with h5py.File("unused-fields.h5", "w") as file:
    file["drive"] = mixed.astype([(name, h5py.string_dtype() if name == "vehicleId" else mixed.dtype[name]) for name in mixed.dtype.names])
with h5py.File("ragged.h5", "w") as file:
    for name, values in ragged.items():
        kind = h5py.string_dtype() if name == "vehicleId" else h5py.vlen_dtype(float) if name in PATH else None
        file.create_dataset(name, data=values, dtype=kind)
with h5py.File("lzf.h5", "w") as file:
    for name, values in utf8.items():
        file.create_dataset(name, data=values, compression="lzf" if name == "rangeM" else None)
durations = {"time": columns["timeMs"].astype("timedelta64[ms]").astype("timedelta64[ns]")}
np.savez("durations.npz", **durations, **{name: values for name, values in halves.items() if name != "timeMs"})
long.assign(timeMs=pd.to_timedelta(long.timeMs, unit="ms")).to_csv("pandas-durations.txt", index=False)
with pd.ExcelWriter("chart.xlsx", engine="xlsxwriter") as book:
    chart = book.book.add_chart({"type": "line"})
    chart.add_series({"values": "=Drive!$G$2:$G$5"})
    book.book.add_chartsheet("Ranges").set_chart(chart)
    long.to_excel(book, sheet_name="Drive", index=False)
    book.sheets["Drive"].write("XFD1048576", "x")
