import type { Vector } from '../../../common/linalg/index.ts';
import type { Block } from '../training/block.ts';
import type { Products } from '../training/products.ts';

/** One or more linear functions of the features. */
export interface Hyperplanes {
  /** Those of each function in turn. */
  coefficients: Float64Array;
  intercepts: Float64Array;
}

/** The value of each function for one vector. */
export function marginsOf({ coefficients, intercepts }: Hyperplanes, vector: Vector): Float64Array {
  const { size, values } = vector;
  const indices = 'indices' in vector ? (vector.indices as Int32Array) : undefined;
  return intercepts.map((intercept, i) => {
    let sum = 0;
    for (let at = 0; at < values.length; at++) {
      sum += values[at]! * coefficients[i * size + (indices ? indices[at]! : at)]!;
    }
    return sum + intercept;
  });
}

/** Gives each tile of the blocks, with its margins in `products.cells`. */
export function* tilesWithMargins(
  blocks: Iterable<Block>,
  products: Products,
  { coefficients, intercepts }: Hyperplanes,
): Generator<Block> {
  products.vectors.set(coefficients);
  for (const tile of products.tiles(blocks)) {
    products.multiply(tile);
    addToEachRow(products.cells, tile.numRows, intercepts);
    yield tile;
  }
}

function addToEachRow(cells: Float64Array, numRows: number, terms: Float64Array): void {
  const count = terms.length;
  for (let i = 0; i < count; i++) {
    const term = terms[i]!;
    for (let at = i; at < numRows * count; at += count) cells[at]! += term;
  }
}
