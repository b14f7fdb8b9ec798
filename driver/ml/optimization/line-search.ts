/**
 * Searches for a step along a direction of descent. The constants and the choices are those of
 * Spark's optimiser, so that a fit which `maxIter` cuts short ends where Spark's does.
 */

/** The objective after a step, and its slope along the direction. */
export interface Trial {
  step: number;
  value: number;
  slope: number;
}

/** The share of the promised decrease that a step must deliver. */
const DECREASE = 1e-4;
/** The share of the first slope that may remain. */
const CURVATURE = 0.9;

const MOST_TRIALS = 10;
const MOST_BACKTRACKS = 20;
const SHORTEST_STEP = 1e-10;

function decreasesEnough(origin: Trial, { step, value }: Trial): boolean {
  return value <= origin.value + DECREASE * step * origin.slope;
}

function isFlatEnough(origin: Trial, { slope }: Trial): boolean {
  return Math.abs(slope) <= CURVATURE * Math.abs(origin.slope);
}

/** Finds a step that meets the strong Wolfe conditions, for a smooth objective. */
export async function bracket<T extends Trial>(
  origin: Trial,
  attempt: (step: number) => Promise<T>,
  firstStep: number,
): Promise<T | undefined> {
  let best = origin;
  for (let i = 0, step = firstStep; i < MOST_TRIALS; i++) {
    const trial = await attempt(step);
    if (!Number.isFinite(trial.value)) {
      step /= 2;
      continue;
    }
    if (!decreasesEnough(origin, trial) || (i > 0 && trial.value >= best.value)) {
      return zoom(origin, attempt, best, trial);
    }
    if (isFlatEnough(origin, trial)) return trial;
    if (trial.slope >= 0) return zoom(origin, attempt, trial, best);
    best = trial;
    step *= 1.5;
  }
  return undefined;
}

/** Narrows an interval that holds an acceptable step. */
async function zoom<T extends Trial>(
  origin: Trial,
  attempt: (step: number) => Promise<T>,
  best: Trial,
  other: Trial,
): Promise<T | undefined> {
  for (let i = 0; i < MOST_TRIALS; i++) {
    const step = best.step < other.step ? interpolate(best, other) : interpolate(other, best);
    if (Number.isNaN(step)) break;
    const trial = await attempt(step);
    if (!decreasesEnough(origin, trial) || trial.value >= best.value) {
      other = trial;
      continue;
    }
    if (isFlatEnough(origin, trial)) return trial;
    if (trial.slope * (other.step - best.step) >= 0) other = best;
    best = trial;
  }
  return undefined;
}

/** The minimum of the cubic through two trials, kept a tenth away from either. */
function interpolate(left: Trial, right: Trial): number {
  const width = right.step - left.step;
  const bend = left.slope + right.slope - (3 * (right.value - left.value)) / width;
  const root = Math.sqrt(bend * bend - left.slope * right.slope);
  const share = 1 - (right.slope + root - bend) / (right.slope - left.slope + 2 * root);
  return left.step + width * Math.min(0.9, Math.max(0.1, share));
}

/**
 * Shrinks or grows a step until it is acceptable, for an objective with kinks. As in Spark, the
 * first trial is judged by its slope and by `firstValue`, in place of its own value.
 */
export async function backtrack<T extends Trial>(
  origin: Trial,
  attempt: (step: number) => Promise<T>,
  { firstStep, firstValue, shrink }: { firstStep: number; firstValue: number; shrink: number },
): Promise<T | undefined> {
  let trial = await attempt(firstStep);
  for (let i = 1; i < MOST_BACKTRACKS; i++) {
    const decreases = decreasesEnough(origin, i === 1 ? { ...trial, value: firstValue } : trial);
    if (decreases && isFlatEnough(origin, trial)) break;
    const step = trial.step * (decreases && trial.slope < 0 ? 2.1 : shrink);
    if (step < SHORTEST_STEP || step > 1 / SHORTEST_STEP) return undefined;
    trial = await attempt(step);
  }
  return trial;
}
