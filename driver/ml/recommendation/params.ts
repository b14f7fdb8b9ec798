import { StorageLevel } from '../../index.ts';
import { is, param, shared } from '../params/index.ts';

export const MODEL_PARAMS = {
  userCol: param(
    'The column of user ids, which are whole numbers that fit an int.',
    is.string,
    'user',
  ),
  itemCol: param(
    'The column of item ids, which are whole numbers that fit an int.',
    is.string,
    'item',
  ),
  predictionCol: shared.predictionCol,
  coldStartStrategy: param(
    'Whether a row with an unknown user or item gets NaN, or is dropped.',
    is.oneOf('nan', 'drop'),
    'nan',
  ),
  blockSize: shared.unsupported('recommending needs no blocks'),
};

export function storageLevelNamed(name: string): StorageLevel | undefined {
  const level: unknown = Reflect.get(StorageLevel, name);
  return level instanceof StorageLevel && level !== StorageLevel.NONE ? level : undefined;
}

/** Each user and item solves a system of this many equations. */
const MOST_RANK = 2048;

export const ESTIMATOR_PARAMS = {
  ...MODEL_PARAMS,
  ratingCol: param('The column of ratings.', is.string, 'rating'),
  rank: param(
    'How many factors a user or an item has.',
    is.integer({ min: 1, max: MOST_RANK }),
    10,
  ),
  maxIter: shared.maxIter(10),
  regParam: param('The penalty on large factors, for each rating.', is.number({ min: 0 }), 0.1),
  implicitPrefs: param('Whether ratings are counts of use, and not opinions.', is.boolean, false),
  alpha: param('How much confidence one implicit count adds.', is.number({ min: 0 }), 1),
  nonnegative: param('Whether factors must be 0 or more.', is.boolean, false),
  numUserBlocks: param('Into how many partitions users are dealt.', is.integer({ min: 1 }), 10),
  numItemBlocks: param('Into how many partitions items are dealt.', is.integer({ min: 1 }), 10),
  intermediateStorageLevel: param(
    'Where the ratings are kept while it trains.',
    is.where(
      is.string,
      "a StorageLevel's name other than 'NONE', such as 'DISK_ONLY'",
      (name) => storageLevelNamed(name) !== undefined,
    ),
    'MEMORY_AND_DISK',
  ),
  seed: shared.seed(1994790107),
  finalStorageLevel: shared.unsupported('the model itself holds the factors'),
  checkpointInterval: shared.unsupported('lineage does not grow'),
};
