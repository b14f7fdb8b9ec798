export { CrossValidator, CrossValidatorModel } from './cross-validator.ts';
export { ParamGridBuilder } from './param-grid.ts';
export { TrainValidationSplit, TrainValidationSplitModel } from './train-validation-split.ts';
