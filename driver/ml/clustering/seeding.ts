/** The centres that k-means starts from. There are fewer than `k` if too few rows differ. */
import { Random } from '../../../common/shared/random.ts';
import { dot, sumOf } from '../optimization/arrays.ts';
import type { DenseBlock } from '../training/block.ts';
import type { Kernel } from '../training/kernel.ts';
import { joined, type TrainingSet } from '../training/training-set.ts';
import { measureClusters, type Points, refine } from './lloyd.ts';
import { denseDistance } from './nearest.ts';
import { drawRows } from './sampling.ts';

export interface Seeding {
  k: number;
  initMode: 'k-means||' | 'random';
  initSteps: number;
  seed: number;
  isSpherical: boolean;
}

const LOCAL_ITERATIONS = 30;
const MOST_RESTARTS = 10;

/** The driver restarts only while centres × candidates × features × restarts stays below this. */
const RESTART_BUDGET = 1e7;

/**
 * k-means‖ draws `2k` candidates a step, far from those before, and then clusters them on the
 * driver, each weighing as much as the rows nearest to it.
 */
export async function seedCentres(data: TrainingSet, seeding: Seeding): Promise<Float64Array[]> {
  const { k, initMode, initSteps } = seeding;
  const random = new Random(seeding.seed);
  const draw = (awayFrom: Float64Array[], count: number) =>
    drawRows(data, awayFrom, count, random.below(2 ** 31));

  const isRandom = initMode === 'random';
  let candidates = distinct(await draw([], isRandom ? k : 1));
  // Repeated rows may leave too few, and then it draws on.
  for (let step = 0; (!isRandom && step < initSteps) || candidates.length < k; step++) {
    const count = isRandom ? k - candidates.length : 2 * k;
    const more = distinct([...candidates, ...(await draw(candidates, count))]);
    if (more.length === candidates.length) break;
    candidates = more;
  }
  if (candidates.length <= k) return candidates;
  const { weights } = await measureClusters(data, candidates);
  return clusterLocally(data.kernel, candidates, weights, seeding, random);
}

function distinct(rows: Float64Array[]): Float64Array[] {
  const kept: Float64Array[] = [];
  for (const row of rows) {
    if (!kept.some((other) => other.every((value, j) => value === row[j]))) kept.push(row);
  }
  return kept;
}

async function clusterLocally(
  kernel: Kernel,
  candidates: Float64Array[],
  weights: Float64Array,
  { k, isSpherical }: Seeding,
  random: Random,
): Promise<Float64Array[]> {
  const block: DenseBlock = {
    kind: 'dense',
    numRows: candidates.length,
    numFeatures: kernel.numFeatures,
    values: joined(...candidates),
    labels: new Float64Array(candidates.length),
    weights,
  };
  const points: Points = { kernel, sum: async (_, summarize) => summarize([block]) };
  const restarts = Math.min(MOST_RESTARTS, RESTART_BUDGET / (k * block.values.length));
  let best: { centres: Float64Array[]; cost: number } | undefined;
  for (let restart = 0; restart < restarts; restart++) {
    const start = spreadOut(candidates, weights, k, random);
    const { centres } = await refine(points, start, {
      maxIter: LOCAL_ITERATIONS,
      tol: 0,
      isSpherical,
    });
    const { cost } = await measureClusters(points, centres);
    if (!best || cost < best.cost) best = { centres, cost };
  }
  return best!.centres;
}

/** Greedy k-means++: each centre is the best of a few that are drawn far from those before. */
function spreadOut(candidates: Float64Array[], weights: Float64Array, k: number, random: Random) {
  const distancesFrom = (centre: Float64Array) =>
    Float64Array.from(candidates, (candidate) => denseDistance(candidate, 0, centre));
  const centres = [candidates[pick(weights, random)]!];
  let distances = distancesFrom(centres[0]!);
  while (centres.length < k) {
    const chances = distances.map((distance, i) => distance * weights[i]!);
    const trials = Array.from({ length: 2 + Math.floor(Math.log(k)) }, () => {
      const centre = candidates[pick(chances, random)]!;
      const left = distancesFrom(centre).map((distance, i) => Math.min(distance, distances[i]!));
      return { centre, left, cost: dot(left, weights) };
    });
    const best = trials.reduce((a, b) => (b.cost < a.cost ? b : a));
    centres.push(best.centre);
    distances = best.left;
  }
  return centres;
}

/** A position, with chances in proportion to the values. */
function pick(chances: Float64Array, random: Random): number {
  let rest = random.next() * sumOf(chances);
  const found = chances.findIndex((chance) => (rest -= chance) < 0);
  return found < 0 ? chances.length - 1 : found;
}
