import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { StorageLevel } from 'kindling';
import { Graph, GraphLoader, PartitionStrategy, TripletFields } from 'kindling/graph';
import { describe, expect, test } from 'vitest';
import { contextForFile } from '../support/context.ts';
import { byColumns } from './questions.ts';
import { samples } from './samples.ts';

const { sc, folder } = contextForFile();
const spark = sc.emptyRDD().toDF('value string').sparkSession;

const add = (a: number, b: number) => a + b;
const graphOf = (pairs: unknown[], options = {}) =>
  Graph.fromEdgeTuples(sc.parallelize(pairs), 0, options);
const verticesOf = (graph: Graph<unknown, unknown>) => graph.vertices.sortByKey().collect();
const edgesOf = async (graph: Graph<unknown, unknown>) =>
  (await graph.edges.collect()).map((edge) => Object.values(edge)).sort(byColumns);

const path = graphOf([
  [1, 2],
  [2, 3],
]);
const pairs = samples.sparse.edges.map(([src, dst]) => [src, dst]);

describe('building', () => {
  test('a vertex that only edges name is null, and one given twice keeps its first', async () => {
    const vertices = sc.parallelize([
      [1, 'first'],
      [9, 7],
      [1, 'second'],
    ]);
    const graph = Graph.from(vertices, sc.parallelize([{ srcId: 1, dstId: -0, attr: 'x' }]));
    expect(await verticesOf(graph)).toEqual([
      [0, null],
      [1, 'first'],
      [9, 7],
    ]);
    expect([await graph.numVertices(), await graph.numEdges()]).toEqual([3, 1]);
  });

  test('uniqueEdges counts repeats', async () => {
    const graph = graphOf(
      [
        [1, 2],
        [2, 1],
        [1, 2],
      ],
      { uniqueEdges: true },
    );
    expect(await edgesOf(graph)).toEqual([
      [1, 2, 2],
      [2, 1, 1],
    ]);
  });

  test('a task with more edges and vertices than one chunk holds loses none', async () => {
    const ids = sc.range(0, 600_000, 1, 1);
    const edges = ids.map((id) => ({ srcId: id, dstId: id >> 1, attr: id }));
    const graph = Graph.from(
      ids.map((id) => [id, id]),
      edges,
    );
    const fitting = graph.triplets.filter((t) => t.srcAttr === t.attr && t.dstAttr === t.attr >> 1);
    expect(await fitting.count()).toBe(600_000);
  });

  test('every algorithm takes an empty graph', async () => {
    const empty = Graph.fromEdges(sc.emptyRDD(), 0);
    const results = await Promise.all([
      empty.pageRank(0.1),
      empty.staticPageRank(2),
      empty.connectedComponents(),
      empty.stronglyConnectedComponents(),
      empty.triangleCount(),
      empty.shortestPaths([1]),
      empty.labelPropagation(2),
    ]);
    for (const result of results) expect(await result.vertices.collect()).toEqual([]);
  });

  test.each([
    [['a', 1], /source must be a safe integer .* but is 'a'.*zipWithUniqueId/],
    [[1, 2 ** 53], /destination must be a safe integer/],
    [[1.5, 1], /but is 1\.5/],
    [[1, null], /but is null/],
    [[1, 2, 3], /must be a pair, \[source id, destination id\]/],
  ])('the edge %j is refused', async (edge, message) => {
    await expect(graphOf([edge]).numEdges()).rejects.toThrow(message);
  });
});

describe('edge lists', () => {
  function write(name: string, files: Record<string, string>): string {
    mkdirSync(join(folder, name));
    for (const [file, text] of Object.entries(files)) writeFileSync(join(folder, name, file), text);
    return join(folder, name);
  }

  test('skips comments, blank lines and further words', async () => {
    const text = '# from to\n\n2\t1\r\n  -3   +4 0.5\n9007199254740991 0';
    const input = write('good', { 'a.txt': text });
    const graph = await GraphLoader.edgeListFile(sc, input);
    expect(await edgesOf(graph)).toEqual([
      [-3, 4, 1],
      [2, 1, 1],
      [2 ** 53 - 1, 0, 1],
    ]);
    const canonical = await GraphLoader.edgeListFile(sc, input, { canonicalOrientation: true });
    expect(await edgesOf(canonical)).toEqual([
      [-3, 4, 1],
      [0, 2 ** 53 - 1, 1],
      [1, 2, 1],
    ]);
  });

  test.each(['1,2', '7', '1 -', '1 2x', '9007199254740992 1'])(
    'names the file of %j',
    async (line) => {
      const input = write(`bad${line.length}${line.at(-1)}`, {
        'a.txt': '1 2\n',
        'b.txt': `3 4\n${line}\n`,
      });
      const loading = GraphLoader.edgeListFile(sc, `${input}/a.txt,${input}/{b,c}.txt`);
      await expect(loading).rejects.toThrow(
        new RegExp(`The line '${line}' of \\S+/b\\.txt is no edge`),
      );
    },
  );
});

describe('DataFrames', () => {
  test('other columns become attributes, and columns again', async () => {
    const people = spark.createDataFrame(
      [
        [1, 'Ada'],
        [2, 'Bo'],
      ],
      'id int, name string',
    );
    const calls = spark.createDataFrame([[1, 3, 0.5]], 'src bigint, dst int, hours double');
    const graph = await Graph.fromDataFrames(people, calls);
    expect(await graph.triplets.collect()).toEqual([
      { srcId: 1, dstId: 3, attr: { hours: 0.5 }, srcAttr: { name: 'Ada' }, dstAttr: null },
    ]);
    const { vertices, edges } = graph.toDataFrames();
    expect(await vertices.orderBy('id').collect()).toEqual([
      { id: 1, name: 'Ada' },
      { id: 2, name: 'Bo' },
      { id: 3, name: null },
    ]);
    expect(await edges.dtypes()).toEqual([
      ['src', 'bigint'],
      ['dst', 'bigint'],
      ['hours', 'double'],
    ]);
  });

  test('edges alone will do, and a schema sets the types', async () => {
    const graph = await Graph.fromDataFrames(null, spark.sql('SELECT 1 AS src, 2 AS dst'));
    expect(await edgesOf(graph)).toEqual([[1, 2, {}]]);
    const { vertices } = graph
      .mapVertices((id) => id)
      .toDataFrames({ vertices: 'id int, attr double' });
    expect(await vertices.dtypes()).toEqual([
      ['id', 'int'],
      ['attr', 'double'],
    ]);
    expect(await vertices.orderBy('id').collect()).toEqual([
      { id: 1, attr: 1 },
      { id: 2, attr: 2 },
    ]);
  });

  test('a missing column and a clashing field are named', async () => {
    await expect(Graph.fromDataFrames(null, spark.sql('SELECT 1 AS src, 2 AS to'))).rejects.toThrow(
      'The edges need a column named dst, but have src, to.',
    );
    const { vertices } = path.mapVertices(() => ({ id: 'x' })).toDataFrames();
    await expect(vertices.collect()).rejects.toThrow('has a field named id');
  });
});

describe('partitions', () => {
  test.each(Object.entries(PartitionStrategy))(
    '%s keeps parallel edges together',
    async (_, strategy) => {
      const graph = graphOf(pairs).partitionBy(strategy, 5);
      const sizes = await graph.edges
        .glom()
        .map((edges) => edges.length)
        .collect();
      expect(sizes.filter((size) => size > 0)).toHaveLength(5);
      expect(await edgesOf(graph.groupEdges(add))).toEqual(
        await edgesOf(graphOf(pairs, { uniqueEdges: true })),
      );
    },
  );

  test.each([4, 7, 9, 30])('a grid of %i copies a vertex to at most 2√n partitions', (count) => {
    const { getPartition } = PartitionStrategy.EdgePartition2D;
    const others = Array.from({ length: 1000 }, (_, id) => id);
    const touched = others.flatMap((id) => [
      getPartition(5, id, count),
      getPartition(id, 5, count),
    ]);
    expect(new Set(touched).size).toBeLessThanOrEqual(2 * Math.ceil(Math.sqrt(count)));
    const all = others.map((id) => getPartition(id, id * 7, count));
    expect([...new Set(all)].sort((a, b) => a - b)).toEqual(others.slice(0, count));
  });

  test('a reversed graph can be masked by one that is laid out differently', async () => {
    const other = graphOf(
      pairs.slice(0, 9).map(([a, b]) => [b, a]),
      { numPartitions: 3, uniqueEdges: true },
    );
    const masked = graphOf(pairs, { numPartitions: 4 }).reverse().mask(other);
    expect(await edgesOf(masked.groupEdges(Math.min))).toEqual(
      await edgesOf(other.mapEdges(() => 1)),
    );
    expect(await verticesOf(masked)).toEqual(await verticesOf(other));
  });

  test('RDDs by vertex are placed as their partitioner says', async () => {
    const graph = graphOf(
      samples.dense.edges.map(([src, dst]) => [src, dst]),
      { numPartitions: 3 },
    );
    expect(graph.vertices.partitioner.equals(graph.degrees.partitioner)).toBe(true);
    const moved = graph.degrees.map((pair) => pair);
    expect(await graph.vertices.join(moved).count()).toBe(await graph.numVertices());
  });
});

describe('attributes', () => {
  test('instances keep their class through Pregel', async () => {
    class Trail {
      stops: number[];
      constructor(stops: number[]) {
        this.stops = stops;
      }
      to(id: number) {
        return new Trail([...this.stops, id]);
      }
    }
    const walked = await path
      .mapVertices((id) => (id === 1 ? new Trail([1]) : 0))
      .pregel(
        null,
        (id, attr, trail) => trail?.to(id) ?? attr,
        ({ srcAttr, dstId, dstAttr }) =>
          srcAttr instanceof Trail && !dstAttr ? [[dstId, srcAttr]] : [],
        (first) => first,
      );
    expect((await walked.vertices.lookup(3))[0]).toStrictEqual(new Trail([1, 2, 3]));
  });

  test('collectEdges leaves out vertices that have none', async () => {
    expect(await path.collectEdges('in').sortByKey().collect()).toEqual([
      [2, [{ srcId: 1, dstId: 2, attr: 1 }]],
      [3, [{ srcId: 2, dstId: 3, attr: 1 }]],
    ]);
  });

  test('a checkpointed graph reads from its files', async () => {
    sc.setCheckpointDir(join(folder, 'checkpoints'));
    const graph = graphOf([[1, 2]])
      .mapVertices((id) => -id)
      .checkpoint();
    expect(await verticesOf(graph)).toEqual([
      [1, -1],
      [2, -2],
    ]);
    expect(await graph.vertices.toDebugString()).not.toContain('ShuffledRDD');
  });

  test("unpersist spares an earlier graph's structure", async () => {
    const cachedIn = async (graph: Graph<unknown, unknown>) =>
      (await graph.vertices.toDebugString()).split('\n').filter((line) => line.endsWith('cached]'))
        .length;
    const first = graphOf([[1, 2]]);
    const second = first.mapVertices((id) => id).persist(StorageLevel.DISK_ONLY);
    expect(await cachedIn(second)).toBe(3);
    expect(await cachedIn(second.unpersist())).toBe(2);
    expect(await cachedIn(first.unpersist())).toBe(0);
  });
});

describe('refusals', () => {
  const keep = (_: number, attr: number) => attr;
  test.each(
    [
      [() => Graph.fromEdges([], 0), 'The edges must be an RDD'],
      [() => Graph.fromEdges(sc.parallelize([[1, 2]]), 0).numEdges(), 'use Graph.fromEdgeTuples()'],
      [() => graphOf([], { numPartitions: 0 }), 'numPartitions must be an integer, 1 or more'],
      [() => graphOf([], { storageLevel: StorageLevel.NONE }), 'other than NONE'],
      [() => path.partitionBy('2D'), 'must be a PartitionStrategy'],
      [() => path.partitionBy({ getPartition: () => 2 }).numEdges(), 'an integer from 0 to 1'],
      [() => path.mapVertices(async () => 1), 'mapVertices() cannot take an async function'],
      [() => path.subgraph(() => true), 'must be { epred, vpred }'],
      [() => path.mask(path.pageRank(1)), 'a promise. Await it first'],
      [() => path.collectNeighborIds('both'), "one of 'in', 'out', 'either'"],
      [() => path.mapTriplets((t) => t.dstAttr, TripletFields.Src).edges.count(), 'reads dstAttr'],
      [() => path.pregel(0, keep, () => [[9, 1]], add), 'sendMsg gave [ [ 9, 1 ] ] for the edge'],
      [() => path.pregel(0, keep, () => {}, add), 'or [] for none'],
      [() => path.pregel(0, keep, () => [], add, { maxIterations: 0 }), 'maxIterations must be'],
      [
        () => path.pregel(0, keep, () => [], add, { activeDirection: 'up' }),
        'activeDirection must',
      ],
      [() => path.pageRank(-1), 'tol must be a number, 0 or more'],
      [() => path.staticPageRank(3, 2), 'resetProb must be a number from 0 to 1'],
      [() => path.staticPageRank(3, 0), 'Every rank has drained away'],
      [() => path.personalizedPageRank(9, 0.1), "the id of one of the graph's vertices"],
      [() => path.shortestPaths(['a']), 'a list of vertex ids'],
      [() => path.labelPropagation(), 'maxSteps must be an integer'],
    ].map(([attempt, message]) => [message, attempt]),
  )('%s', async (message, attempt) => {
    await expect((async () => attempt())()).rejects.toThrow(message);
  });
});

test('PageRank with a tolerance of 0 ends when its ranks have no more digits to gain', async () => {
  const ranked = await graphOf([[1, 1]], { numPartitions: 1 }).personalizedPageRank(1, 0, 0.45);
  expect(await verticesOf(ranked)).toEqual([[1, expect.closeTo(1, 14)]]);
});

test('the least and the greatest ids stay apart from their neighbours', async () => {
  const top = Number.MAX_SAFE_INTEGER;
  const graph = graphOf(
    [
      [top, -top],
      [top - 1, 1 - top],
    ],
    { numPartitions: 3 },
  );
  expect(await verticesOf(await graph.connectedComponents())).toEqual([
    [-top, -top],
    [1 - top, 1 - top],
    [top - 1, 1 - top],
    [top, -top],
  ]);
});
