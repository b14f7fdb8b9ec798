export { type Domain, is } from './domain.ts';
export { Param, param, ParamMap, type ParamSpec, type ParamTable } from './param.ts';
export { copyStages, type ExtraParams, Params, type ParamValues } from './params.ts';
export * as shared from './shared.ts';
export { type Accessors, type OptionsOf, type WithParams, withParams } from './with-params.ts';
