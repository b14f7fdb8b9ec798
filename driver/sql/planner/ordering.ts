/** Sorts and limits. A sorted flow's partitions follow each other in order. */
import { sqlSettings } from '../../../common/settings/sql.ts';
import { duckLiteral, duckString } from '../../../common/sql/duck.ts';
import { sortable } from '../../../common/sql/sortable.ts';
import { arrayOf, BIGINT, BINARY, INT } from '../../../common/sql/types.ts';
import { estimatedBytes, mostBytes } from '../optimizer/estimates.ts';
import { type Expression, isVolatile, native, type SortKey } from '../plan/expression.ts';
import { sortKeyLabel } from '../plan/label.ts';
import { attributesOf, itemOf, node, type PlanOf, project } from '../plan/plan.ts';
import { directionSql } from '../renderer/folds.ts';
import { eachAlone, type Exchanges } from './exchanges.ts';
import { extend, type Flow } from './flow.ts';
import { SINGLE_PARTITION } from './stages.ts';

/** As in Spark: for each partition of the result, three times over to allow for skew. */
const SAMPLES_PER_PARTITION = 300;

/** DuckDB's `arg_min` refuses a million. */
const MOST_TASK_SAMPLES = 500_000;

/** A limit that lacks rows reads at least this many times more partitions in its next round. */
const SCALE_UP = 4;

export async function placeSort(
  sort: PlanOf<'sort'>,
  input: Flow,
  exchanges: Exchanges,
): Promise<Flow> {
  if (!sort.global || input.partitions === 1) return extend(input, sort);
  const singleTaskBytes = sqlSettings.singleTaskBytes.read(exchanges.stages.env.settings);
  if (mostBytes(input.plan) < singleTaskBytes) {
    return extend(await exchanges.gather(input), sort);
  }
  const { flow, keys } = withStableKeys(input, sort.keys);
  return extend(await byRange(flow, keys, undefined, exchanges), { ...sort, keys });
}

/** A random key must be the same when its row is placed and when it is sorted. */
function withStableKeys(input: Flow, keys: SortKey[]) {
  const items = keys.map(({ value }) => (isVolatile(value) ? itemOf(value) : undefined));
  return {
    flow: {
      ...input,
      plan: project(
        input.plan,
        items.filter((item) => item !== undefined),
      ),
    },
    keys: keys.map((key, i) => ({ ...key, value: items[i]?.attribute ?? key.value })),
  };
}

/** Without a number of partitions, their sizes decide it. */
export async function byRange(
  flow: Flow,
  keys: SortKey[],
  wanted: number | undefined,
  exchanges: Exchanges,
): Promise<Flow> {
  const { stages } = exchanges;
  const sortKey = sortKeyOf(keys);
  const partitions = wanted ?? exchanges.partitionsFor(estimatedBytes(flow.plan));
  const bounds = stages.signal ? await findBounds(flow, sortKey, partitions, exchanges) : [];
  const target = native(
    'range',
    INT,
    [sortKey],
    ([key]) => `list_transform([${key}], lambda k: ${search(bounds, 0, bounds.length)})[1]`,
  );
  const exchanged = await stages.exchange(flow, {
    partitions: stages.signal ? bounds.length + 1 : partitions,
    target,
    keepsOrder: false,
  });
  const description = `range(${keys.map((key) => sortKeyLabel(key, stages.env)).join(', ')})`;
  return exchanges.read(
    exchanged,
    description,
    wanted ? eachAlone(exchanged.sizes.length) : exchanges.merge(exchanged),
  );
}

/** Bytes that compare as the keys do. */
function sortKeyOf(keys: SortKey[]): Expression {
  const directions = keys.map((key) => duckString(directionSql(key)));
  const values = keys.map(({ value }) => value);
  return native(`sort key ${directions}`, BINARY, values, (columns) => {
    const parts = columns.map((sql, i) => `${sortable(sql, values[i]!.type)}, ${directions[i]}`);
    // The empty text keeps DuckDB from packing short keys into a number.
    return `create_sort_key(${parts.join(', ')}, '', ${directions[0]})`;
  });
}

/** SQL for the range in which `k` lies. Each bound is its range's last key. */
function search(bounds: Uint8Array[], first: number, last: number): string {
  if (first === last) return String(first);
  const middle = (first + last) >> 1;
  const [lower, upper] = [search(bounds, first, middle), search(bounds, middle + 1, last)];
  return `CASE WHEN k <= ${duckLiteral(bounds[middle]!, BINARY)} THEN ${lower} ELSE ${upper} END`;
}

async function findBounds(
  flow: Flow,
  sortKey: Expression,
  partitions: number,
  { stages }: Exchanges,
): Promise<Uint8Array[]> {
  const share = Math.ceil((SAMPLES_PER_PARTITION * partitions) / flow.partitions);
  const size = Math.min(share, MOST_TASK_SAMPLES);
  const items = [
    itemOf(native('count', BIGINT, [], () => 'count(*)')),
    itemOf(
      native(
        'sample',
        arrayOf(BINARY),
        [sortKey],
        ([key]) => `coalesce(arg_min(${key}, random(), ${size}), [])`,
      ),
    ),
  ];
  const samples = await stages.values(
    { ...flow, plan: { kind: 'project', items, inputs: [flow.plan], output: attributesOf(items) } },
    attributesOf(items),
  );
  return evenBounds(samples as Sample[], partitions);
}

/** A task's number of rows, and the keys of some of them. */
type Sample = [count: bigint, keys: Uint8Array[]];

function evenBounds(samples: Sample[], partitions: number): Uint8Array[] {
  const weighted = samples
    .flatMap(([count, keys]) => keys.map((key) => ({ key, weight: Number(count) / keys.length })))
    .sort((a, b) => Buffer.compare(a.key, b.key));
  const step = weighted.reduce((sum, { weight }) => sum + weight, 0) / partitions;
  const bounds: Uint8Array[] = [];
  let passed = 0;
  for (const { key, weight } of weighted) {
    passed += weight;
    const isNew = bounds.length === 0 || Buffer.compare(bounds.at(-1)!, key) < 0;
    if (bounds.length < partitions - 1 && passed >= step * (bounds.length + 1) && isNew) {
      bounds.push(key);
    }
  }
  return bounds;
}

function firstRows(flow: Flow, { limit, offset }: PlanOf<'limit'>): Flow {
  if (limit === undefined) return flow;
  return { ...flow, plan: node({ kind: 'limit', limit: limit + offset, offset: 0 }, flow.plan) };
}

/** Each partition gives its own first rows, so nothing is sorted in full. */
export async function placeTopN(
  limit: PlanOf<'limit'>,
  sort: PlanOf<'sort'>,
  input: Flow,
  exchanges: Exchanges,
): Promise<Flow> {
  if (input.partitions === 1) return extend(extend(input, sort), limit);
  const { flow, keys } = withStableKeys(input, sort.keys);
  const sorted = { ...flow, plan: node({ ...sort, keys }, flow.plan) };
  const candidates = await exchanges.gather(firstRows(sorted, limit));
  return extend(extend(candidates, { ...sort, keys }), limit);
}

export async function placeLimit(
  limit: PlanOf<'limit'>,
  input: Flow,
  exchanges: Exchanges,
): Promise<Flow> {
  if (input.partitions === 1) return extend(input, limit);
  const wanted = (limit.limit ?? Infinity) + limit.offset;
  let partitions = wanted === Infinity ? input.partitions : 1;
  for (;;) {
    const first = { ...firstRows(input, limit), partitions };
    const exchanged = await exchanges.stages.exchange(first, SINGLE_PARTITION);
    if (exchanged.rows >= wanted || partitions === input.partitions) {
      return extend(exchanges.read(exchanged, 'single partition', [[0]]), limit);
    }
    const shortfall = exchanged.rows > 0 ? wanted / exchanged.rows : 0;
    partitions = Math.min(
      input.partitions,
      partitions * Math.max(SCALE_UP, Math.ceil(2 * shortfall)),
    );
  }
}
