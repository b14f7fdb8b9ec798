/** A pipeline with every feature stage that stores something, and rows for it. */
import * as ml from 'kindling/ml';

export const PEOPLE = [
  { city: 'Oslo', age: 31, note: 'the quick fox', buys: 'yes' },
  { city: 'Lima', age: null, note: 'a lazy dog and a fox', buys: 'no' },
  { city: 'Oslo', age: 58, note: 'dog days', buys: 'no' },
  { city: 'Pune', age: 17, note: 'quick quick', buys: 'yes' },
];

const from = (inputCol: string, outputCol: string) => ({ inputCol, outputCol });

export const featurePipeline = () =>
  new ml.Pipeline().setStages([
    new ml.StringIndexer(from('buys', 'label')),
    new ml.StringIndexer(from('city', 'cityIndex')).setHandleInvalid('keep'),
    new ml.OneHotEncoder(from('cityIndex', 'cities')),
    new ml.Imputer(from('age', 'age')),
    new ml.Bucketizer(from('age', 'group')).setSplits([-Infinity, 18, Infinity]),
    new ml.Tokenizer(from('note', 'tokens')),
    new ml.StopWordsRemover(from('tokens', 'words')),
    new ml.CountVectorizer(from('words', 'counts')),
    new ml.HashingTF(from('words', 'hashed')).setNumFeatures(4),
    new ml.IDF(from('hashed', 'weights')),
    new ml.VectorAssembler({
      inputCols: ['cities', 'age', 'group', 'counts', 'weights'],
      outputCol: 'all',
    }),
    new ml.StandardScaler(from('all', 'scaled')).setWithMean(true),
    new ml.PCA(from('scaled', 'components')).setK(2),
    new ml.MinMaxScaler(from('components', 'features')),
    new ml.LogisticRegression({ regParam: 0.1, maxIter: 2 }),
    new ml.IndexToString(from('prediction', 'guess')).setLabels(['no', 'yes']),
  ]);
