export { Vectors } from './factory.ts';
export { DenseMatrix } from './matrix.ts';
export { argmax, DenseVector, type Numbers, SparseVector, Vector } from './vectors.ts';
