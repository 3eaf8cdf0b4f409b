"""Writes one small channel into fixtures/ in each form of file, and the manual's example into docs/example/.

The tests read the files that are committed, and need no Python. This needs numpy, scipy, h5py and hdf5storage.
"""

import json
import os
from pathlib import Path

import h5py
import hdf5storage
import numpy as np
from scipy.io import savemat

LIGHT = 299_792_458
random = np.random.default_rng(1)
root = Path(__file__).resolve().parents[2]


def panel(columns, rows):
    return np.array([[0, y, z] for y in range(columns) for z in range(rows)]) * LIGHT / 3.5e9 / 2


def tones(count, width):
    return 3.5e9 + (np.arange(count) - (count - 1) / 2) * width / count


def snapshot(paths, frequency, elements, noise):
    """A path is its gain, its length and its direction."""
    csi = sum(
        gain * np.outer(np.exp(-2j * np.pi * frequency * length / LIGHT), np.exp(2j * np.pi * 3.5e9 * elements @ u / LIGHT))
        for gain, length, u in paths
    )
    return csi + noise * (random.normal(size=csi.shape) + 1j * random.normal(size=csi.shape))


# Snapshot n has one path of 10 + 3n metres, from an azimuth of 20° and a zenith of 100°.
os.chdir(root / "test/channel/fixtures")
azimuth, zenith = np.radians([20, 100])
u = np.array([np.sin(zenith) * np.cos(azimuth), np.sin(zenith) * np.sin(azimuth), np.cos(zenith)])
frequency, elements = tones(16, 100e6), panel(2, 2)
csi = np.array([snapshot([(1, 10 + 3 * n, u)], frequency, elements, 1e-3) for n in range(3)])
keys = {"timeMs": np.array([0, 100, 200]), "vehicleId": np.array(["=a", "b,1", "=a"])}
usual = {"csi": csi, "frequencyHz": frequency, "elementsM": elements, **keys}
cells = {**usual, "vehicleId": keys["vehicleId"].astype(object)}

np.savez("usual.npz", **{**usual, "csi": csi.astype("c8")})
np.savez_compressed("column-major.npz", **{**usual, "csi": np.asfortranarray(csi).astype(">c16")})
np.savez("parts.npz", **{**usual, "csi": np.round(1e4 * np.stack([csi.real, csi.imag], -1)).astype("i2")})
cir = np.fft.ifft(np.fft.ifftshift(csi, axes=1), axis=1)
np.savez("taps.npz", cir=cir, tapNs=10 * np.arange(16), carrierHz=3.5e9, elementsM=elements, **keys)
np.savez("one-antenna.npz", csi=csi[0, :, 0], frequencyHz=frequency, timeS=1.5)
savemat("usual.mat", cells)
savemat("struct.mat", {"radio": {**cells, "elementsM": elements.T}}, do_compression=True)
own = {"H": csi.transpose(1, 2, 0), "f": frequency, "elementsM": elements, "t": keys["timeMs"], "vehicleId": cells["vehicleId"]}
savemat("own-names.mat", own, do_compression=True)
Path("usual-7.3.mat").unlink(missing_ok=True)
hdf5storage.savemat("usual-7.3.mat", cells, store_python_metadata=False)
with h5py.File("usual.h5", "w") as file:
    file.create_dataset("run/csi", data=csi.astype(">c8"), compression="gzip", chunks=(2, 4, 4))
    for name in ["frequencyHz", "elementsM", "timeMs"]:
        file[f"run/{name}"] = usual[name]
    file.create_dataset("run/vehicleId", data=cells["vehicleId"], dtype=h5py.string_dtype())
    file["odometry/timeMs"] = np.arange(7)

# The example: two cars pass a station that faces north, across a street with a wall and two poles.
os.chdir(root / "docs/example")
station, poles, wall = np.array([0, -12, 6]), np.array([[-14, 8, 3], [11, 9, 2]]), 14
frequency, elements = tones(48, 100e6), panel(4, 2)
rows, snapshots = [], []
for step in range(30):
    for car, start, speed, heading in [("car-1", [-22, 0], 8, 90), ("car-2", [20, 4], -7, 270)]:
        x, y = start[0] + speed * step / 5, start[1]
        place = np.array([x, y, 1.5])
        ways = [(1, [place]), (0.5, [place * [1, -1, 1] + [0, 2 * wall, 0]]), *[(0.3, [pole, place]) for pole in poles]]
        paths = []
        for gain, points in ways:
            legs = np.diff([station, *points], axis=0)
            lengths = np.linalg.norm(legs, axis=1)
            east, north, up = legs[0] / lengths[0]
            paths.append((gain / lengths.sum(), lengths.sum(), np.array([north, -east, up])))
        snapshots.append(snapshot(paths, frequency, elements, 1.5e-3))
        fix = [f"{value:.2f}" for value in [x, y] + random.normal(0, 2, 2)] if step == 0 else ["", ""]
        motion = [f"{abs(speed) + random.normal(0, 0.1):.2f}", f"{heading + random.normal(0, 0.1):.2f}"]
        rows.append((car, 200 * step, motion + fix, [f"{x:.2f}", f"{y:.2f}"]))
ids, times, odometry, truth = zip(*rows)
np.savez("channel.npz", csi=np.array(snapshots, "c8"), frequencyHz=frequency, elementsM=elements, timeMs=times, vehicleId=ids)
for name, header, table in [("odometry", "speedMps,headingDeg,fixX,fixY", odometry), ("truth", "x,y", truth)]:
    lines = [",".join([car, str(time), *values]) for car, time, values in zip(ids, times, table)]
    Path(f"{name}.csv").write_text("\n".join([f"vehicleId,timeMs,{header}", *lines, ""]))
settings = {"baseStations": [{"id": "bs-1", "x": 0, "y": -12, "z": 6, "array": {"bearingDeg": 90}}]}
Path("segment.json").write_text(json.dumps(settings) + "\n")
