/** From a DataFrame to a forest: survey the rows, bin them, and grow the trees. */
import { KindlingError } from '../../../../common/errors.ts';
import { type DataFrame, type RDD, StorageLevel } from '../../../index.ts';
import { lit, raise_error, when } from '../../../sql/api/functions/index.ts';
import { overflow } from '../../optimization/minimize.ts';
import type { Params } from '../../params/index.ts';
import type { Inputs } from '../../stages/index.ts';
import { BOOLEAN } from '../../stages/input-kinds.ts';
import type { Block } from '../../training/block.ts';
import { Passes, withPasses } from '../../training/passes.ts';
import { readBlocks, sameSize } from '../../training/read-blocks.ts';
import { type Survey, survey } from '../../training/survey.ts';
import type { Forest } from '../forest.ts';
import type { LossName } from '../losses.ts';
import { pruned, treeOf } from '../tree.ts';
import { binned, type BinnedBlock, layOut } from './binning.ts';
import { boost, type BoostedTree } from './boost.ts';
import { aritiesOf, checkDeclaredSize, checkTwoClasses, numClassesIn } from './categories.ts';
import { type Growth, growTrees } from './grow.ts';
import { criterionOf, type ImpurityName } from './impurity.ts';
import { baggingOf, featuresPerNode, seedOfTree } from './sampling.ts';
import { findThresholds } from './thresholds.ts';

/** The parameters of all tree estimators. */
interface Settings {
  featuresCol: string;
  labelCol: string;
  weightCol?: string;
  impurity: ImpurityName;
  maxDepth: number;
  maxBins: number;
  minInstancesPerNode: number;
  minWeightFractionPerNode: number;
  minInfoGain: number;
  maxMemoryInMB: number;
  seed: number;
  pruneTree: boolean;
  numTrees: number;
  bootstrap: boolean;
  subsamplingRate: number;
  featureSubsetStrategy: string;
}

interface BoostingSettings extends Settings {
  lossType: LossName;
  maxIter: number;
  stepSize: number;
  validationIndicatorCol?: string;
  validationTol: number;
}

/** What holds for an estimator that lacks the parameter. */
const ONE_WHOLE_TREE = {
  pruneTree: true,
  numTrees: 1,
  bootstrap: false,
  subsamplingRate: 1,
  featureSubsetStrategy: 'all',
};

function settingsOf<S extends Settings>(estimator: Params): S {
  const values = Array.from(estimator.extractParamMap(), ([{ name }, value]) => [name, value]);
  return { ...ONE_WHOLE_TREE, ...Object.fromEntries(values) };
}

export function fitForest(estimator: Params, rows: DataFrame, inputs: Inputs): Promise<Forest> {
  const settings = settingsOf(estimator);
  const seeds = Array.from({ length: settings.numTrees }, (_, i) => seedOfTree(settings.seed, i));
  return fit(rows, inputs, settings, async (blocks, growth) => {
    const roots = await growTrees(new Passes(blocks), growth, seeds);
    return roots.map((root) => ({ root, weight: 1 }));
  });
}

export function fitBoosted(estimator: Params, rows: DataFrame, inputs: Inputs): Promise<Forest> {
  const settings = settingsOf<BoostingSettings>(estimator);
  const { validationIndicatorCol: indicator, lossType: loss, labelCol } = settings;
  const boosting = { ...settings, loss };
  const [training, heldOut] = indicator ? parted(rows, inputs, indicator) : [rows];
  return fit(training, inputs, settings, async (blocks, growth, facts) => {
    checkTwoClasses(facts, labelCol);
    if (!heldOut) return boost(blocks, undefined, growth, boosting);
    if (await heldOut.isEmpty()) {
      throw new KindlingError(
        `No row is for validation, since the column '${indicator}' is never true. Mark some, or leave validationIndicatorCol unset.`,
      );
    }
    const validation = readBlocks(heldOut, settings);
    const held = await surveyed(new Passes(validation), settings);
    sameSize(settings.featuresCol, facts.numFeatures, held.numFeatures);
    checkTwoClasses(held, labelCol);
    return withPasses(binned(validation, growth.layout), ({ records }) =>
      boost(blocks, records, growth, boosting),
    );
  });
}

function parted(rows: DataFrame, inputs: Inputs, name: string): [DataFrame, DataFrame] {
  const { column } = inputs.input(name, BOOLEAN);
  const message = `The column '${name}' must say of every row whether it is for validation, but holds null.`;
  const isHeldOut = when(column.isNull(), raise_error(lit(message))).otherwise(column);
  return [rows.where(isHeldOut.not()), rows.where(isHeldOut)];
}

function labelsOf({ impurity, lossType }: Settings & Partial<BoostingSettings>) {
  return impurity !== 'variance' || lossType === 'logistic' ? 'classes' : 'numbers';
}

/** A variance that overflows compares with no other, which would leave a tree without splits. */
async function surveyed(passes: Passes<Block>, settings: Settings): Promise<Survey> {
  const facts = await survey(passes, settings, labelsOf(settings));
  const { weight, label } = facts;
  const squares = label.deviations[0]! + weight * label.means[0]! ** 2;
  if (!Number.isFinite(weight * squares)) throw overflow();
  return facts;
}

async function fit(
  rows: DataFrame,
  inputs: Inputs,
  settings: Settings,
  grow: (blocks: RDD<BinnedBlock>, growth: Growth, facts: Survey) => Promise<BoostedTree[]>,
): Promise<Forest> {
  const { featuresCol, labelCol, weightCol, impurity, maxBins } = settings;
  const features = inputs.vector(featuresCol);
  const arities = aritiesOf(features, maxBins);
  const label = inputs.number(labelCol);
  if (weightCol) inputs.number(weightCol);

  let blocks: RDD<BinnedBlock> | undefined;
  try {
    // The doubles are cached only until their bins are.
    const { facts, growth } = await withPasses(readBlocks(rows, settings), async (passes) => {
      const facts = await surveyed(passes, settings);
      checkDeclaredSize(features, facts.numFeatures);
      const numClasses = impurity === 'variance' ? 0 : numClassesIn(facts, label);
      const growth = await growthOf(passes, settings, { ...facts, numClasses, arities });
      blocks = binned(passes.records, growth.layout).persist(StorageLevel.MEMORY_AND_DISK);
      await blocks.count();
      return { facts, growth };
    });
    const { layout, rules } = growth;
    const grown = await grow(blocks!, growth, facts);
    return {
      numFeatures: facts.numFeatures,
      trees: grown.map(({ root }) =>
        treeOf(settings.pruneTree ? pruned(root, rules) : root, layout, rules),
      ),
      weights: grown.map(({ weight }) => weight),
    };
  } finally {
    blocks?.unpersist();
  }
}

async function growthOf(
  passes: Passes<Block>,
  settings: Settings,
  facts: Survey & { numClasses: number; arities: Map<number, number> },
): Promise<Growth> {
  const { numRows, numFeatures, numClasses, weight, arities } = facts;
  const { impurity, seed, maxDepth, maxMemoryInMB } = settings;
  const maxBins = Math.min(settings.maxBins, numRows);
  const thresholds = await findThresholds(passes, { numRows, maxBins, seed });
  const layout = layOut(numFeatures, arities, thresholds);
  return {
    layout,
    rules: {
      ...criterionOf(impurity, numClasses),
      numBins: layout.numBins,
      isCategorical: layout.isCategorical,
      // As many as have no more splits than a continuous feature has bins.
      mostUnordered: numClasses > 2 ? Math.floor(Math.log2((maxBins >> 1) + 1) + 1) : 0,
      minRows: settings.minInstancesPerNode,
      minWeight: settings.minWeightFractionPerNode * weight,
      minGain: settings.minInfoGain,
    },
    bagging: baggingOf(settings.subsamplingRate, settings.bootstrap),
    featuresPerNode: featuresPerNode(strategyOf(settings), numFeatures),
    maxDepth,
    maxMemoryInMB,
  };
}

function strategyOf({ featureSubsetStrategy, numTrees, impurity }: Settings): string {
  if (featureSubsetStrategy !== 'auto') return featureSubsetStrategy;
  if (numTrees === 1) return 'all';
  return impurity === 'variance' ? 'onethird' : 'sqrt';
}
