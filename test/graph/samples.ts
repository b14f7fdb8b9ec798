/** The graphs that Kindling and GraphX are both asked about. */
import { randomIntegers } from '../../bench/random.ts';

export interface Sample {
  vertices: [id: number, attr: number][];
  edges: [srcId: number, dstId: number, attr: number][];
  /** Vertices for personalised ranks and shortest paths. */
  landmarks: number[];
}

/** A tenth of the vertices are isolated, a tenth dangle, and a fifth are named only by edges. */
function seeded(seed: number, size: number, edgeCount: number, idOf = (n: number) => n): Sample {
  const source = randomIntegers(seed, 0.8 * size);
  const target = randomIntegers(seed + 100, 0.9 * size);
  const weight = randomIntegers(seed + 200, 9);
  const edges = Array.from({ length: edgeCount }, (_, i): Sample['edges'][0] => {
    const drawn = i % 10 === 9 ? i - 5 : i;
    const dst = i % 17 === 0 ? source(drawn) : target(drawn);
    return [idOf(source(drawn)), idOf(dst), 1 + weight(i)];
  });
  const named = Array.from({ length: size }, (_, n) => n).filter((n) => n % 5 !== 2);
  return {
    vertices: named.map((n) => [idOf(n), n % 7]),
    edges,
    landmarks: [edges[1]![0], edges[2]![1], idOf(size - 1)],
  };
}

/** Triangles in a row, each pointing to the next: one more is settled in each round. */
function chainedRings(rings: number): Sample {
  const edges = Array.from({ length: rings }, (_, ring): Sample['edges'] => {
    const [a, b, c] = [3 * ring, 3 * ring + 1, 3 * ring + 2];
    return [
      [a, b, 1],
      [b, c, 2],
      [c, a, 3],
      [c, c + 1, 4],
    ];
  });
  return { vertices: [[100, 1]], edges: edges.flat(), landmarks: [0, 3 * rings] };
}

export const samples: Record<string, Sample> = {
  sparse: seeded(1, 60, 80),
  dense: seeded(2, 20, 90, (n) => (n - 8) * (2 ** 49 + 12_345)),
  rings: chainedRings(4),
};
