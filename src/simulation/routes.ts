// How a vehicle drives.
import { wrapAngle } from '../slam/model/angles.js';
import type { Scenario } from './options.js';
import { LANE_WIDTH_M, placeOf, ROAD_LENGTH_M, STATION } from './places.js';
import { Random } from './random.js';
import { drive, laneOf, type Pose } from './roads.js';

const SURGE = { mps: 1.5, radPerS: 0.5 };
const WEAVE = { metres: 0.6, radPerS: 0.4 };
const RED_LIGHT = { mostWaitS: 10, acceleration: 2 };
const TURN_RADIUS_M = 10;
/** How long a robot takes to turn on the spot. */
const SPIN = { sPerRad: 2, leastS: 1 };
const HALF_ROAD_M = ROAD_LENGTH_M / 2;

/** The first vehicles begin up to this far along the street, and on a road up to this share of it. */
export const MOST_HEAD_START_M = 40;
const MOST_HEAD_START_SHARE = 0.6;

export interface Plan {
  /** Of the vehicle. */
  index: number;
  /** 1 eastwards, -1 westwards. */
  way: number;
  /** Metres to the right of the road's middle. */
  lane: number;
  start: number;
  speed: number;
  phase: number;
}

export type Route = (ageS: number) => Pose;

function cruise({ way, lane, start, speed, phase }: Plan, lively: number, halfRoadM: number): Route {
  return (ageS) => {
    const [surge, weave] = [SURGE.radPerS * ageS + phase, WEAVE.radPerS * ageS + phase];
    const driven = start + speed * ageS + (lively * SURGE.mps * (Math.sin(surge) - Math.sin(phase))) / SURGE.radPerS;
    const vx = way * (speed + lively * SURGE.mps * Math.cos(surge));
    const vy = lively * WEAVE.metres * WEAVE.radPerS * Math.cos(weave);
    return {
      x: halfRoadM + way * (driven - halfRoadM),
      y: -way * lane + lively * WEAVE.metres * Math.sin(weave),
      compass: Math.atan2(vx, vy),
      speed: Math.hypot(vx, vy),
      driven,
    };
  };
}

/** Drives, brakes, stands, backs up (half of them) and drives on, from any point of that cycle. */
function stopAndGo({ way, lane, start, speed }: Plan, random: Random): Route {
  const back = random.chance(0.5) ? -2 : 0;
  // Each leg is its length in seconds and the speed at its end.
  const legs = [
    [3, speed],
    [3, 0],
    [4, 0],
    [1, back],
    [2, back],
    [1, 0],
    [1, 0],
    [4, speed],
  ];
  const progress = (timeS: number): { metres: number; speed: number } => {
    for (let leg = 0, left = timeS, metres = 0, from = speed; ; leg++) {
      const [seconds, to] = legs[leg % legs.length];
      const spent = Math.min(left, seconds);
      const now = from + ((to - from) * spent) / seconds;
      metres += ((from + now) / 2) * spent;
      if (left <= seconds) return { metres, speed: now };
      [left, from] = [left - seconds, to];
    }
  };
  const cycleS = legs.reduce((sum, [seconds]) => sum + seconds, 0);
  const startS = random.uniform(0, cycleS);
  const origin = start - progress(startS).metres;
  return (ageS) => {
    const now = progress(startS + ageS);
    const driven = origin + now.metres;
    const x = HALF_ROAD_M + way * (driven - HALF_ROAD_M);
    return { x, y: -way * lane, compass: (way * Math.PI) / 2, speed: now.speed, driven };
  };
}

/** Waits, and then pulls away. */
function redLight({ way, lane, start, speed }: Plan, random: Random): Route {
  const waitS = random.uniform(0, RED_LIGHT.mostWaitS);
  return (ageS) => {
    const movingS = Math.max(ageS - waitS, 0);
    const now = Math.min(RED_LIGHT.acceleration * movingS, speed);
    const driven = start + now * (movingS - now / RED_LIGHT.acceleration / 2);
    const x = HALF_ROAD_M + way * (driven - HALF_ROAD_M);
    return { x, y: -way * lane, compass: (way * Math.PI) / 2, speed: now, driven };
  };
}

/** Comes along one of the four arms, and turns left or right (two in five each) or goes straight on. */
function crossing({ start }: Plan, random: Random): Route {
  const arm = (Math.floor(random.uniform(0, 4)) * Math.PI) / 2;
  const lane = LANE_WIDTH_M * (random.chance(0.5) ? 0.5 : 1.5);
  const speed = random.uniform(5, 7);
  const left = random.chance(0.5) ? 1 : -1;
  const approachM = random.chance(0.8) ? HALF_ROAD_M + left * lane - TURN_RADIUS_M : Number.POSITIVE_INFINITY;
  return (ageS) => {
    const driven = start + speed * ageS;
    const past = Math.max(0, driven - approachM);
    const turned = Math.min(past / TURN_RADIUS_M, Math.PI / 2);
    const ahead = driven - past - HALF_ROAD_M + TURN_RADIUS_M * Math.sin(turned);
    const aside = left * (past + TURN_RADIUS_M * (1 - Math.cos(turned) - turned)) - lane;
    return {
      x: STATION.x + ahead * Math.cos(arm) - aside * Math.sin(arm),
      y: STATION.y + ahead * Math.sin(arm) + aside * Math.cos(arm),
      compass: Math.PI / 2 - arm - left * turned,
      speed,
      driven,
    };
  };
}

/** Drives up the street, turns left through the middle into the opposite lane, and drives back. */
function uTurn({ way, start, speed }: Plan, random: Random): Route {
  const radius = LANE_WIDTH_M * (random.chance(0.5) ? 1.5 : 2.5);
  const approachM = random.uniform(55, 75);
  return (ageS) => {
    const driven = start + speed * ageS;
    const past = Math.max(0, driven - approachM);
    const turned = Math.min(past / radius, Math.PI);
    const ahead = driven - past + radius * Math.sin(turned) - (past - radius * turned);
    return {
      x: HALF_ROAD_M + way * (ahead - HALF_ROAD_M),
      y: -way * radius * Math.cos(turned),
      compass: (way * Math.PI) / 2 - turned,
      speed,
      driven,
    };
  };
}

/** Laps of an ellipse inside the floor. */
function laps({ way, speed, phase }: Plan, floorM: [number, number], random: Random): Route {
  const [a, b] = floorM.map((halfM) => halfM * random.uniform(0.7, 1));
  const radPerS = (way * speed) / a;
  return (ageS) => {
    const angle = phase + radPerS * ageS;
    const [vx, vy] = [-a * radPerS * Math.sin(angle), b * radPerS * Math.cos(angle)];
    return {
      x: a * Math.cos(angle),
      y: b * Math.sin(angle),
      compass: Math.atan2(vx, vy),
      speed: Math.hypot(vx, vy),
      driven: speed * ageS,
    };
  };
}

/** Turns on the spot towards a random point of the floor, drives there, and so on. Each move starts and ends at rest. */
function spins({ speed, phase }: Plan, floorM: [number, number], random: Random): Route {
  const own = new Random(String(random.unit()));
  const anywhere = (): number[] => floorM.map((halfM) => own.uniform(-halfM, halfM));
  const [x, y] = anywhere();
  const moves = [{ fromS: 0, seconds: SPIN.leastS, x, y, compass: phase, turn: 0, metres: 0 }];
  const poseIn = (move: (typeof moves)[number], ageS: number): Pose => {
    const stage = (Math.PI * Math.max(0, ageS - move.fromS)) / move.seconds;
    const done = (1 - Math.cos(stage)) / 2;
    return {
      x: move.x + done * move.metres * Math.sin(move.compass),
      y: move.y + done * move.metres * Math.cos(move.compass),
      compass: move.compass + done * move.turn,
      speed: (move.metres * Math.PI * Math.sin(stage)) / (2 * move.seconds),
      driven: speed * ageS,
    };
  };
  const planNext = (fromS: number, { x, y, compass }: Pose): void => {
    const [toX, toY] = anywhere();
    const [turn, metres] = [wrapAngle(Math.atan2(toX - x, toY - y) - compass), Math.hypot(toX - x, toY - y)];
    const turnS = SPIN.leastS + SPIN.sPerRad * Math.abs(turn);
    moves.push(
      { fromS, seconds: turnS, x, y, compass, turn, metres: 0 },
      { fromS: fromS + turnS, seconds: SPIN.leastS + metres / speed, x, y, compass: compass + turn, turn: 0, metres },
    );
  };
  return (ageS) => {
    for (let last = moves[moves.length - 1]; last.fromS + last.seconds < ageS; last = moves[moves.length - 1]) {
      const endS = last.fromS + last.seconds;
      const end = poseIn(last, endS);
      planNext(endS, { ...end, compass: wrapAngle(end.compass) });
    }
    return poseIn(moves.findLast(({ fromS }) => fromS <= ageS) ?? moves[0], ageS);
  };
}

export function routeOf(scenario: Scenario, plan: Plan, random: Random): Route {
  const { driving, paper } = scenario;
  const { lengthM, floorM, roads = [] } = placeOf(scenario);
  switch (driving) {
    case 'routes': {
      const road = roads[plan.index % roads.length];
      const isReturning =
        road.twoWay && (Math.floor(plan.index / roads.length) + (plan.index % roads.length)) % 2 === 1;
      const startShare = (plan.start / MOST_HEAD_START_M) * (road.closed ? 1 : MOST_HEAD_START_SHARE);
      return drive(laneOf(road, isReturning), plan.speed, plan.phase, startShare);
    }
    case 'cruise':
      return cruise(plan, paper ? 0 : 1, lengthM / 2);
    case 'stop-and-go':
      return stopAndGo(plan, random);
    case 'red-light':
      return redLight(plan, random);
    case 'crossing':
      return crossing(plan, random);
    case 'u-turn':
      return uTurn(plan, random);
    case 'laps':
      return laps(plan, floorM, random);
    case 'spins':
      return spins(plan, floorM, random);
  }
}
