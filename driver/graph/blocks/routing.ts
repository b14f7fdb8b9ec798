/** What travels between vertex and edge partitions: at most one parcel for each pair of them. */
import type { Addressed } from './chunks.ts';
import { type EdgeBlock, rangeOf, type Side } from './edge-block.ts';
import {
  gather,
  gatherIndices,
  newValues,
  positionsOf,
  put,
  putAll,
  type Sparse,
  sparse,
  type Values,
} from './values.ts';
import type { Route, VertexBlock } from './vertex-block.ts';

/** A value for each of a run of an edge partition's local vertices. */
export interface Run<T> {
  partition: number;
  start: number;
  values: Values<T>;
}

/** Messages from an edge partition, at positions within its span. */
export interface Parcel<A> extends Sparse<A> {
  partition: number;
}

/** At most one message for each vertex. */
export interface Mailbox<A> {
  isFull: Uint8Array;
  messages: Values<A>;
}

export type Merge<A> = (a: A, b: A) => A;

export function newMailbox<A>(vertices: number): Mailbox<A> {
  return { isFull: new Uint8Array(vertices), messages: newValues(vertices) };
}

export function post<A>(mailbox: Mailbox<A>, vertex: number, message: A, merge: Merge<A>): void {
  const { isFull, messages } = mailbox;
  const merged = isFull[vertex] ? merge(messages[vertex]!, message) : message;
  mailbox.messages = put(messages, vertex, merged);
  isFull[vertex] = 1;
}

/** The positions in their home of the vertices on one side, and the first one's local number. */
function positionsOn({ span, positions }: Route, side: Side): [Int32Array, start: number] {
  const [start, end] = rangeOf(span, side);
  return [positions.subarray(start - span.start, end - span.start), start];
}

function routesOf({ routes }: VertexBlock): Map<number, Route> {
  return new Map(routes.map((route) => [route.partition, route]));
}

/** The values that each edge partition needs for one side of its edges. */
export function runsToEdges<T>(block: VertexBlock, values: Values<T>, side: Side) {
  return block.routes.map((route): Addressed<Run<T>> => {
    const { partition } = route;
    const [positions, start] = positionsOn(route, side);
    return [partition, { partition, start, values: gather(values, positions) }];
  });
}

/** The values of a block's local vertices, as far as the runs give them. */
export function replicasFrom<T>({ ids }: EdgeBlock, runs: Run<T>[]): Values<T> {
  return runs.reduce(
    (all, { start, values }) => putAll(all, start, values),
    newValues<T>(ids.length),
  );
}

/** The flagged vertices on one side of a route: their local numbers there, and their positions. */
export function flaggedOn(route: Route, side: Side, flags: Uint8Array) {
  const [positions, start] = positionsOn(route, side);
  const isChosen = new Uint8Array(positions.length);
  for (let i = 0; i < positions.length; i++) isChosen[i] = flags[positions[i]!]!;
  const chosen = positionsOf(isChosen);
  return { locals: chosen.map((i) => start + i), positions: gatherIndices(positions, chosen) };
}

export function parcelsToVertices<A>({ partition, spans }: EdgeBlock, mailbox: Mailbox<A>) {
  const parcels = spans.map(({ home, start, end }): Addressed<Parcel<A>> => {
    const { at, values } = sparse(
      mailbox.messages.slice(start, end),
      mailbox.isFull.subarray(start, end),
    );
    return [home, { partition, at, values }];
  });
  return parcels.filter(([, { at }]) => at.length > 0);
}

export function mergeParcels<A>(block: VertexBlock, parcels: Parcel<A>[], merge: Merge<A>) {
  const routes = routesOf(block);
  const mailbox = newMailbox<A>(block.ids.length);
  for (const { partition, at, values } of parcels) {
    const { positions } = routes.get(partition)!;
    for (let i = 0; i < at.length; i++) post(mailbox, positions[at[i]!]!, values[i]!, merge);
  }
  return sparse(mailbox.messages, mailbox.isFull);
}

/** A number for each local vertex on one side, for its home to add up. */
export function runsToVertices({ partition, spans }: EdgeBlock, numbers: Float64Array, side: Side) {
  return spans.map((span): Addressed<Run<number>> => {
    const [start, end] = rangeOf(span, side);
    return [span.home, { partition, start, values: numbers.subarray(start, end) }];
  });
}

export function addRuns(block: VertexBlock, runs: Run<number>[]): Float64Array {
  const routes = routesOf(block);
  const sums = new Float64Array(block.ids.length);
  for (const { partition, start, values } of runs) {
    const { span, positions } = routes.get(partition)!;
    const offset = start - span.start;
    for (let i = 0; i < values.length; i++) sums[positions[offset + i]!]! += values[i]!;
  }
  return sums;
}
