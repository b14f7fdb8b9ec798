/** Parameters that many stages have. */
import { is } from './domain.ts';
import { param } from './param.ts';

export const inputCol = param('The input column.', is.string);
export const inputCols = param('The input columns.', is.arrayOf(is.string));
export const outputCol = param('The output column.', is.string, (uid) => `${uid}__output`);
export const outputCols = param('The output columns.', is.arrayOf(is.string));

export const featuresCol = param('The column of feature vectors.', is.string, 'features');
export const labelCol = param('The column of labels.', is.string, 'label');
export const weightCol = param('The column of weights. Without it, each row weighs 1.', is.string);
export const predictionCol = param('The column of predictions.', is.string, 'prediction');
export const rawPredictionCol = param(
  "The column of each class's score.",
  is.string,
  'rawPrediction',
);
export const probabilityCol = param(
  "The column of each class's probability.",
  is.string,
  'probability',
);

export const thresholds = param(
  'One for each class. The class with the greatest probability / threshold is predicted.',
  is.where(
    is.arrayOf(is.number({ min: 0 })),
    'an array of numbers above 0, of which one may be 0',
    (values) => values.filter((value) => value === 0).length <= 1,
  ),
);

export const maxIter = (byDefault: number) =>
  param('The most iterations.', is.integer({ min: 0 }), byDefault);

export const tol = (byDefault: number) =>
  param('The tolerance at which iterating stops.', is.number({ min: 0 }), byDefault);

export const seed = (byDefault: number) => param('The random seed.', is.integer(), byDefault);

/** One of Spark's that has no meaning here. Setting it is an error, which gives the reason. */
export const unsupported = (reason: string) =>
  param(
    `Not supported, since ${reason}.`,
    is.custom<never>(`left unset, since ${reason}`, () => false),
  );
