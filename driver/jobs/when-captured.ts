export { WHEN_CAPTURED } from '../../common/closure/contract.ts';
