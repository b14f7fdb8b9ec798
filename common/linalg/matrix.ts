import { inspect } from 'node:util';
import { check, checkInteger } from '../arguments.ts';
import { doubleText } from '../sql/casts/number-text.ts';
import { asDoubles, checkIndex, DenseVector, type Numbers, type Vector } from './vectors.ts';

/** A matrix of doubles, such as a model's coefficients. */
export class DenseMatrix {
  readonly numRows: number;
  readonly numCols: number;
  /** Column after column, or row after row if `isTransposed`. */
  readonly values: Float64Array;
  readonly isTransposed: boolean;

  constructor(numRows: number, numCols: number, values: Numbers, isTransposed = false) {
    this.numRows = checkInteger('numRows', numRows, 0);
    this.numCols = checkInteger('numCols', numCols, 0);
    this.values = asDoubles("A matrix's values", values);
    this.isTransposed = isTransposed;
    const count = numRows * numCols;
    check(values.length === count, "A matrix's values", values, `${count} numbers`);
  }

  get(row: number, column: number): number {
    checkIndex(row, this.numRows);
    checkIndex(column, this.numCols);
    const at = this.isTransposed ? row * this.numCols + column : column * this.numRows + row;
    return this.values[at]!;
  }

  /** It shares the values. */
  transpose(): DenseMatrix {
    return new DenseMatrix(this.numCols, this.numRows, this.values, !this.isTransposed);
  }

  /** A copy of the elements, column after column. */
  toArray(): Float64Array {
    const { numRows } = this;
    return this.values.map((_, at) => this.get(at % numRows, Math.floor(at / numRows)));
  }

  /** The product with a vector of `numCols` elements. */
  multiply(vector: Vector): DenseVector {
    const { numRows, numCols, values } = this;
    check(vector.size === numCols, "The vector's size", vector.size, "the matrix's numCols");
    const [rowStep, columnStep] = this.isTransposed ? [numCols, 1] : [1, numRows];
    const product = new Float64Array(numRows);
    vector.foreachActive((column, value) => {
      for (let row = 0; row < numRows; row++) {
        product[row]! += values[row * rowStep + column * columnStep]! * value;
      }
    });
    return new DenseVector(product);
  }

  toString(): string {
    return this.toJSON()
      .map((row) => row.map(doubleText).join('  '))
      .join('\n');
  }

  /** Its rows. */
  toJSON(): number[][] {
    return Array.from({ length: this.numRows }, (_, row) =>
      Array.from({ length: this.numCols }, (_, column) => this.get(row, column)),
    );
  }

  [inspect.custom](): string {
    return `DenseMatrix ${inspect(this.toJSON())}`;
  }
}
