import { z } from 'zod';
import { checkInteger } from '../../../common/arguments.ts';
import {
  type Broadcast,
  type DataFrame,
  type Dataset,
  type RDD,
  type SparkContext,
  SparkSession,
} from '../../index.ts';
import { ArrayType, FloatType, IntegerType, StructType } from '../../sql/api/types/index.ts';
import { withParams } from '../params/index.ts';
import { registerStage, stored } from '../persistence/index.ts';
import { Inputs, Model, RowPlan } from '../stages/index.ts';
import { rowsOf } from '../stages/stage.ts';
import { bestTargets, factorAt, type Factorization, positionOf, score } from './factors.ts';
import { idsIn, isId, notAnId } from './ids.ts';
import { MODEL_PARAMS } from './params.ts';

type Side = keyof Factorization;

/** An item to recommend to a user, or a user to an item. */
export interface Recommendation {
  id: number;
  rating: number;
}

/** The factors of all users and items. It holds them itself, and so needs no session to score. */
export class ALSModel extends withParams(Model, MODEL_PARAMS) {
  /** @internal */
  readonly factors: Factorization;
  readonly rank: number;

  /** @internal */
  constructor(factors: Factorization) {
    super();
    this.factors = factors;
    this.rank = factors.users.rank;
  }

  /** Rows of `id` and `features`, in the active session. */
  get userFactors(): DataFrame {
    return this.factorRows('users');
  }

  /** Rows of `id` and `features`, in the active session. */
  get itemFactors(): DataFrame {
    return this.factorRows('items');
  }

  /** Each user with its best items, best first. They may be ones that it has rated. */
  recommendForAllUsers(numItems: number): DataFrame {
    return this.recommendForAll('users', checkInteger('numItems', numItems, 1));
  }

  recommendForAllItems(numUsers: number): DataFrame {
    return this.recommendForAll('items', checkInteger('numUsers', numUsers, 1));
  }

  /** One row for each known user in the dataset's `userCol`. */
  recommendForUserSubset(dataset: Dataset<unknown>, numItems: number): DataFrame {
    const rows = rowsOf(dataset, 'recommendForUserSubset');
    return this.recommendForSubset('users', rows, checkInteger('numItems', numItems, 1));
  }

  /** One row for each known item in the dataset's `itemCol`. */
  recommendForItemSubset(dataset: Dataset<unknown>, numUsers: number): DataFrame {
    const rows = rowsOf(dataset, 'recommendForItemSubset');
    return this.recommendForSubset('items', rows, checkInteger('numUsers', numUsers, 1));
  }

  /** One user's best items, in this process and with no session. An unknown user has none. */
  recommendForUser(user: number, numItems: number): Recommendation[] {
    return this.recommendForOne('users', user, checkInteger('numItems', numItems, 1));
  }

  /** Like `recommendForUser`. */
  recommendForItem(item: number, numUsers: number): Recommendation[] {
    return this.recommendForOne('items', item, checkInteger('numUsers', numUsers, 1));
  }

  override toString(): string {
    return `ALSModel: uid=${this.uid}, rank=${this.rank}`;
  }

  protected override define(plan: RowPlan): void {
    this.addPrediction(plan, { value: this.factors });
  }

  protected override transformRows(rows: DataFrame): DataFrame {
    return rows.transformBySchema((schema) => {
      const plan = new RowPlan('ALSModel', schema);
      this.addPrediction(plan, broadcastOf(this.factors, rows.sparkSession.sparkContext));
      return plan.applyTo(rows);
    });
  }

  private addPrediction(plan: RowPlan, factors: { value: Factorization }): void {
    const unknown = this.getColdStartStrategy() === 'drop' ? null : NaN;
    plan.add({
      name: this.getPredictionCol(),
      type: 'float',
      skipsNull: unknown === null,
      inputs: [idsIn(plan, this.getUserCol()), idsIn(plan, this.getItemCol())],
      compute(user, item) {
        const { users, items } = factors.value;
        const [i, j] = [positionOf(users.ids, user), positionOf(items.ids, item)];
        return i < 0 || j < 0 ? unknown : score(users, i, items, j);
      },
    });
  }

  private factorRows(side: Side): DataFrame {
    const spark = SparkSession.active();
    const factors = broadcastOf(this.factors, spark.sparkContext);
    const rows = spark.sparkContext.range(this.factors[side].ids.length).map((position) => {
      const own = factors.value[side];
      return [own.ids[position]!, factorAt(own, position)];
    });
    return spark.createDataFrame(rows, 'id int not null, features array<float>');
  }

  private recommendForOne(side: Side, id: number, count: number): Recommendation[] {
    if (!isId(id)) throw notAnId(this.columnOf(side), id);
    const position = positionOf(this.factors[side].ids, id);
    const best = position < 0 ? [] : bestTargets(this.factors, side, position, count);
    return best.map(([id, rating]) => ({ id, rating }));
  }

  private recommendForAll(side: Side, count: number): DataFrame {
    const spark = SparkSession.active();
    return this.recommend(
      spark,
      side,
      spark.sparkContext.range(this.factors[side].ids.length),
      count,
    );
  }

  private recommendForSubset(side: Side, rows: DataFrame, count: number): DataFrame {
    const { sparkSession: spark } = rows;
    const name = this.columnOf(side);
    const factors = broadcastOf(this.factors, spark.sparkContext);
    const ids = rows.transformBySchema((schema) => {
      return rows.select(new Inputs('ALSModel', schema).number(name).column.alias('id')).distinct();
    });
    const positions = ids.rdd
      .map(({ id }) => (isId(id) ? positionOf(factors.value[side].ids, id) : -1))
      .filter((position) => position >= 0)
      .repartition(spark.sparkContext.defaultParallelism);
    return this.recommend(spark, side, positions, count);
  }

  private recommend(spark: SparkSession, side: Side, positions: RDD<number>, count: number) {
    const factors = broadcastOf(this.factors, spark.sparkContext);
    const rows = positions.map((position) => [
      factors.value[side].ids[position]!,
      bestTargets(factors.value, side, position, count),
    ]);
    const target = new StructType()
      .add(this.columnOf(side === 'users' ? 'items' : 'users'), IntegerType)
      .add('rating', FloatType);
    const schema = new StructType()
      .add(this.columnOf(side), IntegerType, false)
      .add('recommendations', new ArrayType(target));
    return spark.createDataFrame(rows, schema);
  }

  private columnOf(side: Side): string {
    return side === 'users' ? this.getUserCol() : this.getItemCol();
  }
}

const broadcasts = new WeakMap<Factorization, [SparkContext, Broadcast<Factorization>]>();

/** A model and its copies share one, which goes when they and their DataFrames have gone. */
function broadcastOf(factors: Factorization, sc: SparkContext): Broadcast<Factorization> {
  if (broadcasts.get(factors)?.[0] !== sc) broadcasts.set(factors, [sc, sc.broadcast(factors)]);
  return broadcasts.get(factors)![1];
}

const FACTORS = z
  .object({
    rank: z.int().positive(),
    ids: stored.integers,
    values: z.custom<Float32Array>((value) => value instanceof Float32Array, 'Expected floats'),
  })
  .refine(({ rank, ids, values }) => values.length === ids.length * rank, 'Factors are missing');

registerStage('ALSModel', ALSModel, {
  schema: z.object({ users: FACTORS, items: FACTORS }),
  save: ({ factors }) => factors,
  restore: (factors) => new ALSModel(factors),
});
