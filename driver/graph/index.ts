export type { GraphSchemas } from './data-frames.ts';
export { Graph } from './graph.ts';
export { type EdgeListOptions, GraphLoader } from './graph-loader.ts';
export { PartitionStrategy } from './partition-strategy.ts';
export {
  type Edge,
  type EdgeContext,
  EdgeDirection,
  type EdgeTriplet,
  type GraphOptions,
  type PregelOptions,
  type SubgraphPredicates,
  TripletFields,
  type VertexId,
} from './types.ts';
