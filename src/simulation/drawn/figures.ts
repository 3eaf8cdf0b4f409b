// Scenes pooled into a few figures. A scene's positions share its map and its mistakes, so the intervals resample scenes.
import { Random } from '../random.js';
import { quantile, sum } from '../scoring.js';
import type { DrawnScene, Group } from './draw.js';
import type { SceneScore } from './score.js';

const RESAMPLES = 1000;

export interface SceneResult extends Pick<DrawnScene, 'group' | 'traits'> {
  number: number;
  score: SceneScore;
  /** Of the other build, on the same reports. */
  against?: SceneScore | undefined;
}

export interface Figure {
  title: string;
  /** Percent for a share. */
  unit: '' | '%';
  of(scores: SceneScore[]): number;
  /** Where absent, it is a figure of every group. */
  isOf?(group: Group): boolean;
}

type Count = Exclude<keyof SceneScore, 'codes' | 'failure'>;

const ratioOfSums = (part: Count, whole: Count, factor: number) => (scores: SceneScore[]) =>
  (factor * sum(scores.map((score) => score[part]))) / sum(scores.map((score) => score[whole]));

/** A scene that was owed positions and got none is worse than any other. */
const medianScene = (whole: Count) => (scores: SceneScore[]) =>
  quantile(
    scores
      .filter(({ judged }) => judged > 0)
      .map((score) => (score.placed > 0 ? score.errorM / score[whole] : Number.POSITIVE_INFINITY)),
    0.5,
  );

const diagnosed = (scores: SceneScore[]): number =>
  (100 * scores.filter(({ codes }) => codes.length > 0).length) / scores.length;

/** Less is better in each. */
export const FIGURES = {
  errorM: { title: 'Median scene, mean error in m', unit: '', of: medianScene('placed') },
  overBound: { title: 'Median scene, error over bound', unit: '', of: medianScene('boundM') },
  lost: { title: 'Lost', unit: '%', of: ratioOfSums('lost', 'judged', 100) },
  outsideEllipse: {
    title: 'Outside the 95% ellipse',
    unit: '%',
    of: (scores) => 100 - ratioOfSums('inEllipse', 'placed', 100)(scores),
  },
  misled: { title: 'Misled', unit: '%', of: ratioOfSums('misled', 'answered', 100) },
  pastLevel: { title: 'Past the protection level', unit: '%', of: ratioOfSums('pastLevel', 'answered', 100) },
  noLevel: { title: 'No useful level', unit: '%', of: ratioOfSums('noLevel', 'judged', 100) },
  falseDiagnostics: {
    title: 'Scenes with a false diagnostic',
    unit: '%',
    of: diagnosed,
    isOf: (group) => group === 'No fault',
  },
  undiagnosed: {
    title: 'Scenes with no diagnostic',
    unit: '%',
    of: (scores) => 100 - diagnosed(scores),
    isOf: (group) => group !== 'No fault',
  },
  cpuUs: { title: 'CPU µs a report', unit: '', of: ratioOfSums('cpuMs', 'reports', 1000) },
} satisfies Record<string, Figure>;
export type FigureName = keyof typeof FIGURES;

export const figuresOf = (group: Group): [FigureName, Figure][] =>
  (Object.entries(FIGURES) as [FigureName, Figure][]).filter(([, { isOf }]) => isOf?.(group) ?? true);

export interface Interval {
  value: number;
  low: number;
  high: number;
}

/** A statistic with its 95% interval, by the percentile bootstrap. */
export function bootstrap<Item>(items: Item[], statistic: (items: Item[]) => number): Interval {
  const random = new Random('bootstrap');
  const values = Array.from({ length: RESAMPLES }, () => statistic(items.map(() => random.pick(items)))).filter(
    (value) => !Number.isNaN(value),
  );
  return { value: statistic(items), low: quantile(values, 0.025), high: quantile(values, 0.975) };
}

export const ownScores = (results: SceneResult[]): SceneScore[] => results.map(({ score }) => score);
export const otherScores = (results: SceneResult[]): SceneScore[] => results.flatMap(({ against }) => against ?? []);

/** This build's figure less the other's. Both are resampled by the same scenes, which cancels the luck of the draw. */
export const changeIn = (figure: Figure, results: SceneResult[]): Interval =>
  bootstrap(results, (some) => figure.of(ownScores(some)) - figure.of(otherScores(some)));
