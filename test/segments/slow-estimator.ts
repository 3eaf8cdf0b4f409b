import { onTestFinished, vi } from 'vitest';
import { Session } from '../../src/segments/index.js';
import { SETTINGS, START_MS } from './traffic.js';

/** Stops both clocks, but for the `msPerReport` that the estimator takes. So overload is the same on any machine. */
export function slowEstimator(msPerReport: number) {
  const clock = { nowMs: START_MS, msPerReport };
  const estimator = Object.getPrototypeOf(new Session(SETTINGS).estimator);
  const { update } = estimator;
  estimator.update = function (observations) {
    clock.nowMs += clock.msPerReport * observations.length;
    return update.call(this, observations);
  };
  const spies = [
    vi.spyOn(Date, 'now').mockImplementation(() => clock.nowMs),
    vi.spyOn(performance, 'now').mockImplementation(() => clock.nowMs - START_MS),
  ];
  onTestFinished(() => {
    estimator.update = update;
    for (const spy of spies) spy.mockRestore();
  });
  return clock;
}
