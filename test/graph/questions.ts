/** What test/spark/graph/GraphRecorder.scala asks GraphX. An answer is a list of rows of numbers. */
import type { RDD } from 'kindling';
import { EdgeDirection, type Graph } from 'kindling/graph';

type Sample = Graph<number, number>;
type Question = (graph: Sample, landmarks: number[]) => Promise<number[][]>;

const add = (a: number, b: number) => a + b;

export const byColumns = (a: number[], b: number[]) =>
  a.map((value, i) => value - (b[i] ?? 0)).find((difference) => difference) ?? a.length - b.length;

async function rows(records: RDD<unknown>): Promise<number[][]> {
  return (await records.collect()).map((record) => Object.values(record).flat(2));
}

async function vertices(graph: Graph<unknown, unknown> | Promise<Graph<unknown, unknown>>) {
  return rows((await graph).vertices);
}

async function whole(graph: Sample | Promise<Sample>): Promise<number[][]> {
  return [...(await vertices(graph)), ...(await rows((await graph).edges))];
}

const part = (graph: Sample) =>
  graph.subgraph({ epred: ({ attr }) => attr > 2, vpred: (_, attr) => attr !== 3 });

const gossip = (activeDirection: EdgeDirection) => (graph: Sample) =>
  vertices(
    graph.pregel(
      0,
      (_, attr, message) => (attr * 3 + message + 4) % 1009,
      ({ srcId, dstId, srcAttr, dstAttr, attr }) => {
        if ((srcAttr + attr) % 3 === 0) return [[dstId, srcAttr]];
        return (dstAttr + attr) % 4 === 0 ? [[srcId, dstAttr]] : [];
      },
      add,
      { maxIterations: 6, activeDirection },
    ),
  );

const neighbors = (direction: EdgeDirection) => (graph: Sample) =>
  rows(graph.collectNeighbors(direction).mapValues((list) => list.toSorted(byColumns)));

export const questions: Record<string, Question> = {
  triplets: (graph) => rows(graph.triplets),
  inDegrees: (graph) => rows(graph.inDegrees),
  outDegrees: (graph) => rows(graph.outDegrees),
  degrees: (graph) => rows(graph.degrees),
  maps: (graph) =>
    whole(
      graph
        .mapVertices((id, attr) => attr + (id % 3))
        .mapEdges(({ attr }) => attr * 2)
        .mapTriplets(({ attr, srcAttr, dstAttr }) => attr + 100 * srcAttr - dstAttr),
    ),
  joinVertices: (graph) => vertices(graph.joinVertices(graph.inDegrees, (_, a, n) => a + 10 * n)),
  outerJoinVertices: (graph) =>
    vertices(graph.outerJoinVertices(graph.outDegrees.repartition(2), (_, a, n) => a + (n ?? -50))),
  reverse: (graph) => whole(graph.reverse()),
  subgraph: (graph) => whole(part(graph)),
  mask: (graph) => whole(graph.mapEdges(({ attr }) => attr + 1).mask(part(graph))),
  groupEdges: (graph) => whole(graph.groupEdges(add)),
  canonical: (graph) => whole(graph.removeSelfEdges().convertToCanonicalEdges(add)),
  aggregateMessages: (graph) =>
    rows(
      graph.aggregateMessages<number>(
        (edge) => (edge.srcAttr > edge.dstAttr ? edge.sendToDst(edge.attr) : edge.sendToSrc(100)),
        add,
      ),
    ),
  'collectNeighbors in': neighbors(EdgeDirection.In),
  'collectNeighbors out': neighbors(EdgeDirection.Out),
  'collectNeighbors either': neighbors(EdgeDirection.Either),
  'pregel in': gossip(EdgeDirection.In),
  'pregel out': gossip(EdgeDirection.Out),
  'pregel either': gossip(EdgeDirection.Either),
  'pregel both': gossip(EdgeDirection.Both),
  pageRank: (graph) => whole(graph.pageRank(0.01)),
  staticPageRank: (graph) => vertices(graph.staticPageRank(7, 0.2)),
  personalizedPageRank: (graph, [source]) => vertices(graph.personalizedPageRank(source, 0.01)),
  staticPersonalizedPageRank: (graph, [source]) =>
    vertices(graph.staticPersonalizedPageRank(source, 5)),
  connectedComponents: (graph) => vertices(graph.connectedComponents()),
  'connectedComponents 2': (graph) => vertices(graph.connectedComponents(2)),
  stronglyConnectedComponents: (graph) => vertices(graph.stronglyConnectedComponents()),
  'stronglyConnectedComponents 2': (graph) => vertices(graph.stronglyConnectedComponents(2)),
  triangleCount: (graph) => vertices(graph.triangleCount()),
  async shortestPaths(graph, landmarks) {
    const paths = await graph.shortestPaths(landmarks);
    return rows(paths.vertices.mapValues((distances) => [...distances].sort(byColumns)));
  },
  labelPropagation: (graph) => vertices(graph.labelPropagation(4)),
};
