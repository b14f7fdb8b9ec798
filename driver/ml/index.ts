export { KindlingError } from '../index.ts';
