/** L-BFGS, and OWL-QN, which extends it to an L1 penalty. Both run on the driver. */
import { KindlingError } from '../../../common/errors.ts';
import { addScaled, dot, norm } from './arrays.ts';
import { backtrack, bracket, type Trial } from './line-search.ts';

export interface Evaluation {
  value: number;
  gradient: Float64Array;
}

/** A smooth function. An evaluation is usually a job. */
export type Objective = (x: Float64Array) => Evaluation | Promise<Evaluation>;

export interface Stopping {
  maxIter: number;
  tol: number;
}

export interface Minimum {
  x: Float64Array;
  /** The objective with its penalty, at the start and after each iteration. */
  history: number[];
}

interface Point {
  x: Float64Array;
  smooth: Evaluation;
  /** With the L1 penalty. At a kink, the gradient is the shortest of the subgradients. */
  penalized: Evaluation;
}

/** How one step changed the position and the gradient. */
interface Correction {
  move: Float64Array;
  change: Float64Array;
  curvature: number;
}

const CORRECTIONS = 10;

/** The objective has settled when it has changed by less than `tol` over this many iterations. */
const SETTLING_ITERATIONS = 20;

/** Minimises `objective(x) + Σ l1[i] · |x[i]|`. */
export async function minimize(
  objective: Objective,
  start: Float64Array,
  stopping: Stopping,
  l1?: Float64Array,
): Promise<Minimum> {
  const visit = async (x: Float64Array): Promise<Point> => {
    const smooth = await objective(x);
    return { x, smooth, penalized: l1 ? penalize(x, smooth, l1) : smooth };
  };
  let point = await visit(start);
  if (!Number.isFinite(point.smooth.value + norm(point.smooth.gradient))) throw overflow();
  const history = [point.penalized.value];
  let corrections: Correction[] = [];
  let iteration = 0;
  let hasJustFailed = false;

  while (iteration < stopping.maxIter && !hasConverged(point, history, stopping.tol)) {
    const advance = l1 ? advanceInOrthant : advanceFreely;
    const direction = directionFrom(point.penalized.gradient, corrections);
    const next = direction && (await advance(point, direction, visit, iteration === 0));
    if (next) {
      corrections = [correctionBetween(point, next), ...corrections].slice(0, CORRECTIONS);
      point = next;
      iteration++;
    } else corrections = [];
    history.push(point.penalized.value);
    // Not even the plain gradient leads lower: this is the minimum, as far as doubles can tell.
    if (!next && hasJustFailed) break;
    hasJustFailed = !next;
  }
  return { x: point.x, history };
}

export function overflow(): Error {
  return new KindlingError(
    'Training overflowed: the features, labels or weights are too large. Scale them down first.',
  );
}

function hasConverged({ penalized }: Point, history: number[], tol: number): boolean {
  const { value, gradient } = penalized;
  const decrease = Math.max(...history.slice(-SETTLING_ITERATIONS)) - value;
  if (history.length > SETTLING_ITERATIONS && decrease <= tol * Math.abs(history[0]!)) return true;
  return norm(gradient) <= Math.max(tol * Math.abs(value), 1e-8);
}

function penalize(x: Float64Array, smooth: Evaluation, l1: Float64Array): Evaluation {
  let { value } = smooth;
  const gradient = smooth.gradient.map((slope, i) => {
    value += l1[i]! * Math.abs(x[i]!);
    if (x[i] !== 0) return slope + Math.sign(x[i]!) * l1[i]!;
    return Math.sign(slope) * Math.max(0, Math.abs(slope) - l1[i]!);
  });
  return { value, gradient };
}

function correctionBetween(from: Point, to: Point): Correction {
  const move = addScaled(to.x.slice(), -1, from.x);
  const change = addScaled(to.smooth.gradient.slice(), -1, from.smooth.gradient);
  return { move, change, curvature: dot(move, change) };
}

/** The two-loop recursion, over corrections from the newest on. It needs them to curve upwards. */
function directionFrom(gradient: Float64Array, corrections: Correction[]) {
  let direction = gradient.map((slope) => -slope);
  const [newest] = corrections;
  if (!newest) return direction;
  if (!(newest.curvature > 0)) return undefined;
  const shares = corrections.map(({ move, change, curvature }) => {
    const share = dot(move, direction) / curvature;
    addScaled(direction, -share, change);
    return share;
  });
  const scale = newest.curvature / dot(newest.change, newest.change);
  direction = direction.map((value) => value * scale);
  for (let i = corrections.length - 1; i >= 0; i--) {
    const { move, change, curvature } = corrections[i]!;
    addScaled(direction, shares[i]! - dot(change, direction) / curvature, move);
  }
  return direction;
}

type Visit = (x: Float64Array) => Promise<Point>;

function trialAt(point: Point, step: number, direction: Float64Array): Trial & Point {
  const { value, gradient } = point.penalized;
  return { ...point, step, value, slope: dot(gradient, direction) };
}

async function advanceFreely(from: Point, direction: Float64Array, visit: Visit, isFirst: boolean) {
  const origin = trialAt(from, 0, direction);
  if (!(origin.slope < 0)) return undefined;
  const attempt = async (step: number) =>
    trialAt(await visit(addScaled(from.x.slice(), step, direction)), step, direction);
  const found = await bracket(origin, attempt, isFirst ? 1 / norm(direction) : 1);
  return found && found.step * norm(from.smooth.gradient) >= 1e-10 ? found : undefined;
}

/** Within one step, no coordinate may change its sign or move uphill. */
function advanceInOrthant(from: Point, proposed: Float64Array, visit: Visit, isFirst: boolean) {
  const { gradient } = from.penalized;
  const direction = proposed.map((value, i) => (value * gradient[i]! < 0 ? value : 0));
  const attempt = async (step: number) => {
    const x = from.x.map((old, i) => {
      const moved = old + step * direction[i]!;
      return moved * old < 0 ? 0 : moved;
    });
    return trialAt(await visit(x), step, direction);
  };
  return backtrack(trialAt(from, 0, direction), attempt, {
    firstStep: isFirst ? 0.5 / norm(from.smooth.gradient) : 1,
    firstValue: from.smooth.value,
    shrink: isFirst ? 0.1 : 0.5,
  });
}
