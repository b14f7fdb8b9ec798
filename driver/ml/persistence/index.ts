export { stored } from './numbers.ts';
export { MLReader, MLWriter, Persistent } from './persistent.ts';
export { registerStage, type StoredForm } from './registry.ts';
