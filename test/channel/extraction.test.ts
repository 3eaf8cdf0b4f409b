import { describe, expect, it } from 'vitest';
import { extractPaths, PathExtractor } from '../../src/channel/index.js';
import {
  CARRIER_HZ,
  cirOf,
  csiOf,
  DEGREE,
  directionOf,
  LIGHT,
  noiseFor,
  panel,
  raisedCosine,
  range,
  ring,
  rms,
  scatter,
  seeded,
  sinc,
  tones,
} from './channels.js';

const ONE = { frequencyHz: tones(64) };
const ROW = { ...ONE, elementsM: panel(8, 1) };
const PANEL = { frequencyHz: tones(32), elementsM: panel(4, 4) };
const GAPS = { ...ROW, frequencyHz: tones(96).filter((_, k) => k < 20 || k >= 60) };
const CYLINDER = { frequencyHz: tones(32), elementsM: [...ring(6), ...ring(6, 1)] };

function hear(radio, truths, snrDb, options) {
  const random = seeded('noise');
  const csi = truths.map((paths) => csiOf(radio, paths, noiseFor(radio, snrDb), random));
  return extractPaths({ ...radio, csi }, options);
}
const strongest = (paths) => paths.reduce((a, b) => (b.powerDb > a.powerDb ? b : a));
const near = (value, within) => expect.toSatisfy((found) => Math.abs(found - value) < within, `near ${value}`);

/** A lone path's bound: each parameter turns the phases linearly, so its information is 2 · SNR · their covariance. */
function cramerRao({ frequencyHz, elementsM = [] }, path, snrDb, angles) {
  const covariance = (a, b) => {
    const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
    return 2 * 10 ** (snrDb / 10) * mean(a.map((value, at) => (value - mean(a)) * (b[at] - mean(b))));
  };
  const byRange = frequencyHz.map((hz) => (2 * Math.PI * hz) / LIGHT);
  const [byAzimuth, byZenith] = angles.map((angle) => {
    const [u, v] = [path, { ...path, [angle]: path[angle] + 1e-4 }].map(directionOf);
    const perMetre = (2 * Math.PI * CARRIER_HZ) / LIGHT / 1e-4;
    return elementsM.map((p) => perMetre * p.reduce((sum, x, axis) => sum + x * (v[axis] - u[axis]), 0));
  });
  const alone = (own, other) =>
    covariance(own, own) - (other ? covariance(own, other) ** 2 / covariance(other, other) : 0);
  return {
    rangeM: alone(byRange) ** -0.5,
    azimuthDeg: byAzimuth && alone(byAzimuth, byZenith) ** -0.5,
    zenithDeg: byZenith && alone(byZenith, byAzimuth) ** -0.5,
  };
}
const SIGMAS = { rangeM: 'sigmaRangeM', azimuthDeg: 'sigmaAzimuthDeg', zenithDeg: 'sigmaZenithDeg' };

describe.each([
  ['one antenna', ONE, []],
  ['a row', ROW, ['azimuthDeg']],
  ['tones with a gap', GAPS, ['azimuthDeg']],
  ['a panel', PANEL, ['azimuthDeg', 'zenithDeg']],
  ['a cylinder', CYLINDER, ['azimuthDeg', 'zenithDeg']],
])('with %s', (_, radio, angles) => {
  const level = (path) => (angles.length === 2 ? path : { ...path, zenithDeg: 90 });

  it.each([22, 45])('a lone path at %d dB is at the Cramér-Rao bound, and its sigmas are true', (snrDb) => {
    const random = seeded('lone');
    const truths = range(200).map(() => scatter(random, 1).map(level));
    const found = hear(radio, truths, snrDb).map(strongest);
    for (const name of ['rangeM', ...angles]) {
      const errors = found.map((path, at) => path[name] - truths[at][0][name]);
      expect(rms(errors.map((error, at) => error / cramerRao(radio, truths[at][0], snrDb, angles)[name]))).toBeLessThan(
        1.3,
      );
      expect(rms(errors.map((error, at) => error / found[at][SIGMAS[name]]))).toEqual(near(1, 0.15));
    }
    expect(Object.keys(found[0]).filter((name) => /^(az|ze)/.test(name))).toEqual(angles);
  });

  it('noise gives paths at about the stated rate, and not above it', () => {
    const count = hear(radio, Array(500).fill([]), 0, { falsePathRate: 0.1 }).flat().length;
    expect(count).toEqual(near(35, 25));
  });

  it('paths half a cell apart are told apart, beside one 30 dB weaker', () => {
    const truth = [
      { rangeM: 30, azimuthDeg: 10, zenithDeg: 95, powerDb: 0 },
      { rangeM: 31.5, azimuthDeg: 14, zenithDeg: 100, powerDb: -6 },
      { rangeM: 55, azimuthDeg: -40, zenithDeg: 80, powerDb: -30 },
    ].map(level);
    const expected = truth.map(({ rangeM, powerDb }) => ({ rangeM: near(rangeM, 0.15), powerDb: near(powerDb, 1) }));
    expect(hear(radio, Array(10).fill(truth), 60, { falsePathRate: 1e-4 })).toMatchObject(Array(10).fill(expected));
  });
});

describe('angles', () => {
  const anglesWith = (elementsM, path) => {
    const [[{ azimuthDeg, zenithDeg }]] = hear({ ...ONE, elementsM }, [[{ rangeM: 20, ...path }]], 70);
    return [azimuthDeg, zenithDeg].map((angle) => angle && Math.round(angle));
  };
  const turned = (elementsM, deg) =>
    elementsM.map(([, y, z]) => [z * Math.sin(deg * DEGREE), y, z * Math.cos(deg * DEGREE)]);

  it.each([
    ['a row gives asin(u · y), also from behind', panel(8, 1), { azimuthDeg: 135, zenithDeg: 45 }, [30, undefined]],
    ['a row in any order does too', panel(8, 1).toReversed(), { azimuthDeg: -20 }, [-20, undefined]],
    ['a row cannot tell its two ends apart', panel(8, 1), { azimuthDeg: 90 }, [undefined, undefined]],
    ['an upright row has no azimuth', panel(1, 8), { zenithDeg: 100 }, [undefined, undefined]],
    ['a level ring has the azimuth alone', ring(8), { azimuthDeg: -150, zenithDeg: 70 }, [-150, undefined]],
    ['a cylinder hears behind itself', CYLINDER.elementsM, { azimuthDeg: 170, zenithDeg: 60 }, [170, 60]],
    [
      'a tilted panel keeps the frame of its elements',
      turned(panel(4, 4), 20),
      { azimuthDeg: 30, zenithDeg: 110 },
      [30, 110],
    ],
    ['wide spacing gives the alias nearest the front', panel(4, 4, 1.6), { azimuthDeg: 30, zenithDeg: 110 }, [30, 110]],
  ])('%s', (_, elementsM, path, angles) => {
    expect(anglesWith(elementsM, path)).toEqual(angles);
  });

  it('says where they alias, and refuses elements in millimetres', () => {
    expect(new PathExtractor({ ...ONE, elementsM: panel(4, 4, 2) }).reach.aliasDeg).toBeCloseTo(30);
    expect(new PathExtractor(PANEL).reach.aliasDeg).toBeUndefined();
    const elementsM = CYLINDER.elementsM.map((p) => p.map((metres) => 1000 * metres));
    expect(() => new PathExtractor({ ...ONE, elementsM }).reach).toThrow('is it in metres?');
  });
});

describe('delays', () => {
  it('wrap where the extractor says, and not around 0', () => {
    const { minDelayNs, maxDelayNs } = new PathExtractor(ONE).reach;
    expect([minDelayNs, maxDelayNs]).toEqual([expect.closeTo(-10), expect.closeTo(630)]);
    const delays = (options) => hear(ONE, [[{ rangeM: -0.3 }], [{ rangeM: 700e-9 * LIGHT }]], 70, options).flat();
    expect(delays()).toMatchObject([{ delayNs: near(-1, 0.1) }, { delayNs: near(60, 0.1) }]);
    expect(delays({ minDelayNs: 500 })).toMatchObject([{ delayNs: near(639, 0.1) }, { delayNs: near(700, 0.1) }]);
  });

  it('have a sigma that covers the wrong fringe between two distant bands', () => {
    const radio = { frequencyHz: tones(256).filter((_, k) => k < 32 || k >= 224) };
    const found = hear(radio, Array(200).fill([{ rangeM: 40 }]), 17).map(strongest);
    expect(found.filter(({ rangeM }) => Math.abs(rangeM - 40) > 2).length).toBeGreaterThan(10);
    expect(rms(found.map(({ rangeM, sigmaRangeM }) => (rangeM - 40) / sigmaRangeM))).toBeLessThan(1.3);
  });

  it('are found on tones of no lattice, in any order', () => {
    const random = seeded('tones');
    const radio = { frequencyHz: range(80).map(() => CARRIER_HZ + random.uniform(-5e7, 5e7)) };
    expect(hear(radio, [[{ rangeM: 25 }, { rangeM: 60 }]], 60)).toMatchObject([
      [{ rangeM: near(25, 0.01) }, { rangeM: near(60, 0.01) }],
    ]);
  });
});

describe('a radio that is not ideal', () => {
  const truth = [
    { rangeM: 30, azimuthDeg: 25 },
    { rangeM: 50, azimuthDeg: -30, powerDb: -15 },
  ];
  const expected = [
    truth.map(({ rangeM, azimuthDeg }) => ({ rangeM: near(rangeM, 0.2), azimuthDeg: near(azimuthDeg, 2) })),
  ];
  const changed = (noise, change) => {
    const csi = csiOf(PANEL, truth, noise, seeded('radio')).map((value, at) => change(value, at >> 5, (at >> 1) % 16));
    return extractPaths({ ...PANEL, csi: [csi] });
  };

  it.each([
    ['no noise', 0, (value) => value],
    ['tiny values', 0.01, (value) => 1e-9 * value],
    ['tones filled with zeros or NaN', 0.01, (value, tone) => (tone < 3 ? 0 : tone === 16 ? Number.NaN : value)],
    ['a dead element', 0.01, (value, _, element) => (element === 5 ? 0 : value)],
    ['uneven elements', 0.01, (value, _, element) => value * (1 + 0.1 * Math.sin(element ** 2))],
  ])('gives no false paths with %s', (_, noise, change) => {
    expect(changed(noise, change)).toMatchObject(expected);
  });

  it.each([55, 65])('does not take a ground bounce amid paths of its delay for uneven elements, at %d dB', (snrDb) => {
    const beside = (azimuthDeg) => ({ rangeM: 30, azimuthDeg, powerDb: -28 });
    const paths = [{ rangeM: 30 }, { rangeM: 30.4, zenithDeg: 94, powerDb: -8, phase: 1 }, beside(-40), beside(40)];
    for (const found of hear(PANEL, Array(10).fill(paths), snrDb)) {
      expect(found).toContainEqual(expect.objectContaining({ rangeM: near(30.4, 0.25) }));
    }
  });

  it('gives true sigmas amid diffuse scattering', () => {
    const random = seeded('diffuse');
    const speck = () => ({
      rangeM: random.uniform(20, 40),
      azimuthDeg: random.uniform(-90, 90),
      zenithDeg: random.uniform(20, 160),
      powerDb: -35,
    });
    const found = hear(
      PANEL,
      range(25).map(() => [truth[0], ...range(200).map(speck)]),
      45,
    );
    expect(found.flat().length).toBeLessThan(3 * found.length);
    expect(rms(found.map(strongest).map(({ rangeM, sigmaRangeM }) => (rangeM - 30) / sigmaRangeM))).toBeLessThan(1.5);
  });
});

describe('impulse responses', () => {
  const radio = { taps: 100, tapNs: 1, carrierHz: CARRIER_HZ };
  const periodic = (t) => sinc(t) / sinc(t / radio.taps);

  it.each([
    ['an inverse FFT', (t) => [periodic(t), (-Math.PI * t) / radio.taps]],
    ['an inverse FFT of tones that were not shifted', (t) => [periodic(t), Math.PI * t * (1 - 1 / radio.taps)]],
    ['a sinc that the window cuts off', sinc],
    ['a raised cosine', raisedCosine(2, 0.5)],
    ['a raised cosine with too few taps', raisedCosine(1, 0.25)],
    ['a Gaussian', (t) => Math.exp(-0.4 * t * t)],
  ])('give each path once, where the pulse is %s', (_, pulse) => {
    const random = seeded('taps');
    const truths = range(40).map(() =>
      [0, -8, -14].map((powerDb, at) => ({ rangeM: 3 + 6 * at + random.uniform(0, 4), powerDb })),
    );
    const cir = truths.map((paths) => cirOf(radio, pulse, paths, 0.005, random));
    const found = extractPaths({ ...radio, cir }, { falsePathRate: 1e-4 });
    expect(found).toMatchObject(truths.map((paths) => paths.map(({ rangeM }) => ({ rangeM: near(rangeM, 0.03) }))));
    const errors = found.flat().map(({ rangeM, sigmaRangeM }, at) => (rangeM - truths.flat()[at].rangeM) / sigmaRangeM);
    expect(rms(errors)).toEqual(near(1, 0.3));
  });

  it("count from the first tap's delay", () => {
    const cir = [cirOf(radio, periodic, [{ rangeM: 40e-9 * LIGHT }], 0.001, seeded('first'))];
    expect(extractPaths({ ...radio, firstTapNs: 500, cir })).toMatchObject([[{ delayNs: near(540, 0.01) }]]);
  });
});

it('refuses a snapshot of the wrong size or form', () => {
  expect(() => extractPaths({ ...ROW, csi: [new Float32Array(64)] })).toThrow('64 tones by 8 elements');
  expect(() => extractPaths({ ...ROW, csi: new Float32Array(1024) })).toThrow('a list of snapshots');
});
