// What the `drawn` suite prints and writes.
import { markdownTable, resultsCsv } from '../evaluation/tables.js';
import { GROUPS, type Group } from './draw.js';
import {
  bootstrap,
  changeIn,
  FIGURES,
  type Figure,
  figuresOf,
  type Interval,
  otherScores,
  ownScores,
  type SceneResult,
} from './figures.js';
import type { SceneScore } from './score.js';

const WORST_LISTED = 10;
/** The bootstrap's intervals are too narrow with fewer scenes. */
const LEAST_FOR_VERDICT = 20;
const SCENE_COLUMNS = {
  'Error m': FIGURES.errorM,
  'Over bound': FIGURES.overBound,
  Lost: FIGURES.lost,
  Misled: FIGURES.misled,
  'Past level': FIGURES.pastLevel,
};

const digits = (value: number): string => (Number.isNaN(value) ? '-' : String(Number(value.toPrecision(3))));
const show = (value: number, { unit }: Figure): string => (Number.isNaN(value) ? '-' : `${digits(value)}${unit}`);
const showInterval = ({ value, low, high }: Interval, figure: Figure): string =>
  Number.isNaN(value) ? '-' : `${show(value, figure)} (${digits(low)} to ${digits(high)})`;

function byGroup(results: SceneResult[]): [Group, SceneResult[]][] {
  return GROUPS.map((name): [Group, SceneResult[]] => [name, results.filter(({ group }) => group === name)]).filter(
    ([, some]) => some.length > 0,
  );
}

const titleOf = ([group, { length }]: [Group, SceneResult[]]): string =>
  `${group}, ${length} scene${length > 1 ? 's' : ''}`;

export function pooledTable(results: SceneResult[]): string {
  const groups = byGroup(results);
  const rows = Object.values<Figure>(FIGURES).map((figure) => [
    figure.title,
    ...groups.map(([group, some]) =>
      figure.isOf?.(group) === false ? '' : showInterval(bootstrap(ownScores(some), figure.of), figure),
    ),
  ]);
  return markdownTable(['Figure (95% interval)', ...groups.map(titleOf)], rows);
}

/** A change counts as better or worse only where its interval leaves out 0. */
export function comparisonTable(results: SceneResult[]): string {
  const tables = byGroup(results).map(([group, some]) =>
    markdownTable(
      [titleOf([group, some]), 'Other build', 'This build', 'Change (95% interval)', 'Verdict'],
      figuresOf(group).map(([, figure]) => {
        const change = changeIn(figure, some);
        const verdict =
          some.length < LEAST_FOR_VERDICT ? '' : change.high < 0 ? 'better' : change.low > 0 ? 'WORSE' : '';
        const values = [otherScores(some), ownScores(some)].map((scores) => show(figure.of(scores), figure));
        return [figure.title, ...values, showInterval(change, figure), verdict];
      }),
    ),
  );
  return tables.join('\n');
}

export function scenesTable(results: SceneResult[]): string {
  const rows = results.map(({ number, traits, score, against }) => [
    String(number),
    ...Object.values(SCENE_COLUMNS).map((figure) =>
      [...(against ? [against] : []), score].map((one) => show(figure.of([one]), figure)).join(' → '),
    ),
    score.failure ?? score.codes.join(' '),
    Object.entries(traits)
      .flatMap(([name, trait]) => (trait ? `${name} ${trait}` : []))
      .join('; '),
  ]);
  return markdownTable(['Scene', ...Object.keys(SCENE_COLUMNS), 'Diagnostics', 'Drawn'], rows);
}

/** The scenes of each group that add most to its bad positions; in a comparison, those that have gained most of them. */
export function worstScenes(results: SceneResult[]): SceneResult[] {
  const harm = (score?: SceneScore): number => (score ? score.lost + score.misled + score.pastLevel : 0);
  const added = ({ score, against }: SceneResult): number => harm(score) - harm(against);
  return byGroup(results).flatMap(([, some]) =>
    some
      .filter((result) => added(result) > 0)
      .sort((a, b) => added(b) - added(a))
      .slice(0, WORST_LISTED),
  );
}

/** The scenes without a fault, pooled by each thing that was drawn. */
export function traitsTable(results: SceneResult[]): string {
  const sound = results.filter(({ group }) => group === 'No fault');
  const rows = Object.keys(sound[0]?.traits ?? {}).flatMap((name) =>
    [...new Set(sound.map(({ traits }) => traits[name]))]
      .filter(Boolean)
      .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }))
      .map((trait) => {
        const scores = ownScores(sound.filter(({ traits }) => traits[name] === trait));
        const figures = Object.values(SCENE_COLUMNS).map((figure) => show(figure.of(scores), figure));
        return [`${name} ${trait}`, String(scores.length), ...figures];
      }),
  );
  return markdownTable(['No fault, with', 'Scenes', ...Object.keys(SCENE_COLUMNS)], rows);
}

/** Each group's figures by name, with their intervals. */
export function pooledFigures(results: SceneResult[]): Record<string, Record<string, Interval>> {
  return Object.fromEntries(
    byGroup(results).map(([group, some]) => [
      group,
      Object.fromEntries(figuresOf(group).map(([name, { of }]) => [name, bootstrap(ownScores(some), of)])),
    ]),
  );
}

export function scenesCsv(results: SceneResult[]): string {
  const records = results.flatMap(({ number, group, traits, score, against }) =>
    Object.entries({ this: score, other: against }).flatMap(([build, one]) =>
      one
        ? { scene: number, build, group, ...traits, ...one, codes: one.codes.join(' '), failure: one.failure ?? '' }
        : [],
    ),
  );
  return resultsCsv(records);
}
