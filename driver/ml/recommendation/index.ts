export { ALSModel, type Recommendation } from './als-model.ts';
export { ALS } from './als.ts';
