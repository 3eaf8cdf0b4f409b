/** One station, one car, and a radio that adds nothing of its own. */
export const quietScene = ({ radio = {}, ...changes } = {}) => ({
  seconds: 4,
  stations: [{ id: 's', x: 0, y: 0, z: 5 }],
  ground: { echo: false },
  routes: [
    {
      points: [
        [-60, -20],
        [60, -20],
      ],
    },
  ],
  traffic: { vehicles: 1 },
  motion: { speedScale: 0, compassErrorDeg: 0, compassDriftDeg: 0, leverM: 0 },
  radio: { rangeM: 0.001, angleDeg: 0.001, blockage: 0, misses: 0, clutter: 0, lasting: 0, askewDeg: 0, ...radio },
  ...changes,
});

export const block = (x0, y0, x1, y1, heightM) => ({
  outline: [
    [x0, y0],
    [x1, y0],
    [x1, y1],
    [x0, y1],
  ],
  heightM,
});
