// Makes up a network of followers, and finds its best-known members, its islands and its distances.
import { SparkSession } from 'kindling';
import { desc } from 'kindling/functions';
import { Graph } from 'kindling/graph';

const [memberCount = '100000'] = process.argv.slice(2);
const members = Number(memberCount);
const spark = SparkSession.builder().appName('social-graph').getOrCreate();
const sc = spark.sparkContext;

/** A number below 1 that looks random, and is the same in every run. */
const drawn = (seed: number) => Math.abs(Math.sin(seed + 1) * 10_000) % 1;

// A member follows up to four others, and early members are followed most.
const names = sc.range(0, members).map((id) => [id, `member-${id}`]);
const follows = sc.range(0, members).flatMap((id) =>
  Array.from({ length: id % 5 }, (_, n) => ({
    srcId: id,
    dstId: Math.floor(members * drawn(5 * id + n) ** 3),
    attr: 1,
  })),
);
const network = Graph.from(names, follows, 'unknown');

const ranked = await network.pageRank(0.01);
const { vertices } = network
  .outerJoinVertices(ranked.vertices, (_id, name, rank) => ({ name, rank }))
  .toDataFrames();
await vertices.orderBy(desc('rank')).show(5);

const islands = (await network.connectedComponents()).vertices.values();
console.log(`${await islands.distinct().count()} islands`);

// How many follows lead from each member to the first?
const hops = await network
  .mapVertices((id) => (id === 0 ? 0 : Infinity))
  .pregel(
    Infinity,
    (_id, known, offered) => Math.min(known, offered),
    ({ srcId, srcAttr, dstAttr }) => (dstAttr + 1 < srcAttr ? [[srcId, dstAttr + 1]] : []),
    Math.min,
    { activeDirection: 'in' },
  );
const reachable = hops.vertices.values().filter(Number.isFinite);
console.log(`${await reachable.count()} members are within ${await reachable.max()} hops of it`);
await spark.stop();
