export { LinearRegression, LinearRegressionModel } from './linear-regression.ts';
export type { LinearRegressionSummary, LinearRegressionTrainingSummary } from './linear-summary.ts';
export { LogisticRegression, LogisticRegressionModel } from './logistic-regression.ts';
export type {
  LogisticRegressionSummary,
  LogisticRegressionTrainingSummary,
} from './logistic-summary.ts';
