"""Posts a car's reports and reads its position. Usage: python3 positions.py [URL]"""

import json
import os
import sys
import time
import urllib.error
import urllib.request

URL = sys.argv[1] if len(sys.argv) > 1 else "http://127.0.0.1:8080"


def call(method, path, body=None):
    headers = {"Content-Type": "application/json"}
    if "TCSLAM_TOKEN" in os.environ:
        headers["Authorization"] = "Bearer " + os.environ["TCSLAM_TOKEN"]
    data = None if body is None else json.dumps(body).encode()
    request = urllib.request.Request(f"{URL}/v1/segments/python-street{path}", data, headers, method=method)
    try:
        with urllib.request.urlopen(request, timeout=10) as response:
            return json.load(response)
    except urllib.error.HTTPError as error:
        sys.exit(f"{error.code}: {json.load(error)['detail']}")


call("PUT", "?reset=true", {"baseStations": [{"id": "bs-1", "x": 70, "y": -4, "z": 1.5}]})

# The car drives east from (20, -4), straight at the station. Its only fix is 2 m off.
start_ms = round(time.time() * 1000)
for step in range(30):
    report = {
        "vehicleId": "car-1",
        "timeMs": start_ms + 100 * step,
        "motion": {"speedMps": 10, "headingDeg": 90},
        "fix": {"x": 22, "y": -4} if step == 0 else None,
        "paths": [{"rangeM": 50 - step, "azimuthDeg": 0, "elevationDeg": 0}],
    }
    for rejection in call("POST", "/measurements", {"reports": [report]})["rejected"]:
        print(rejection["message"], file=sys.stderr)

for position in call("GET", f"/positions?atMs={start_ms + 3000}")["positions"]:
    print("{vehicleId} is at {x:.0f}, {y:.0f}".format(**position))  # car-1 is at 50, -4
