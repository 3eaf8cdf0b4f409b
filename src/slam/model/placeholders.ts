// A sender that does not measure an angle often fills its field with a constant, such as a zenith of 90°. Paths come
// from different directions and noise never repeats, so the same angle on all paths of a report is no measurement.
import type { Path } from '../observation.js';
import type { EstimatorSettings } from '../settings.js';

const LEAST_PATHS = 3;
const RISE_SIGMAS = 2;

/** Whether several paths of different lengths share one value of an angle. */
export function shareAngle<Item extends Pick<Path, 'range'>>(
  paths: readonly Item[],
  angleOf: (path: Item) => number | undefined,
): boolean {
  if (paths.length < LEAST_PATHS) return false;
  const first = angleOf(paths[0]);
  if (first === undefined) return false;
  for (let i = 1; i < paths.length; i++) if (angleOf(paths[i]) !== first) return false;
  return paths.some(({ range }) => range !== paths[0].range);
}

/** In a flat scene, or from afar, all zeniths are truly alike. */
export function shouldZenithsDiffer(
  paths: readonly Pick<Path, 'range' | 'sigmaAngle'>[],
  { stations, antennaHeight }: EstimatorSettings,
): boolean {
  return stations.some(({ z }) =>
    paths.some(({ range = Number.NaN, sigmaAngle }) => Math.abs(z - antennaHeight) > RISE_SIGMAS * sigmaAngle * range),
  );
}

const ENDS = [
  {
    azimuth: 'azimuth',
    zenith: 'zenith',
    azimuthOf: (path: Path) => path.azimuth,
    zenithOf: (path: Path) => path.zenith,
  },
  {
    azimuth: 'stationAzimuth',
    zenith: 'stationZenith',
    azimuthOf: (path: Path) => path.stationAzimuth,
    zenithOf: (path: Path) => path.stationZenith,
  },
] as const;

export function withoutPlaceholders(paths: Path[], settings: EstimatorSettings): Path[] {
  let measured = paths;
  for (const { azimuth, zenith, azimuthOf, zenithOf } of ENDS) {
    const lacksAzimuth = shareAngle(paths, azimuthOf) && paths.every(({ range }) => range !== undefined);
    if (lacksAzimuth) measured = measured.map((path) => ({ ...path, [azimuth]: undefined, [zenith]: undefined }));
    else if (shareAngle(paths, zenithOf) && shouldZenithsDiffer(paths, settings))
      measured = measured.map((path) => ({ ...path, [zenith]: undefined }));
  }
  return measured;
}
