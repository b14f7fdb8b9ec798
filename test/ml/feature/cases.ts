/** Feature stages on small tables. test/spark/ml-features.test.ts records what Spark makes of them. */
import { Vectors } from 'kindling/ml';

const { dense, sparse } = Vectors;

export type Table = [schema: string, ...rows: unknown[][]];
export type Stage = [name: string, params: Record<string, unknown>];

export interface Case {
  name: string;
  stages: Stage[];
  fit: Table;
  /** What is transformed, if not the table that was fitted to. */
  on?: Table;
  /** Properties of the last stage's model. */
  read?: string[];
  /** Our error, where Spark fails too. */
  error?: RegExp;
  /** Our error, where Spark gives an answer that misleads. */
  refusal?: RegExp;
  /** Why single objects are not tried. */
  onlyFrames?: string;
}

const column = (schema: string, ...values: unknown[]): Table => [
  schema,
  ...values.map((it) => [it]),
];
const single = (name: string, params = {}): Stage => [
  name,
  { inputCol: 'x', outputCol: 'y', ...params },
];
const pair = (name: string, params = {}): Stage => [
  name,
  { inputCols: ['a', 'b'], outputCols: ['a2', 'b2'], ...params },
];

/** Cases of one stage from `x` to `y`, on one table unless they have their own. */
function family(
  stage: string,
  shared: Partial<Case>,
  cases: Record<string, Partial<Case> & { params?: object }>,
) {
  return Object.entries(cases).map(([name, { params, ...own }]) => ({
    name: `${stage}: ${name}`,
    stages: [single(stage, params)],
    ...shared,
    ...own,
  })) as Case[];
}

const letters = column('x string', 'b', 'a', 'c', 'b', 'c', 'b', 'Z', null, '', '😀', 'ﬁ');
const seen = column('x string', 'a', 'b', 'Z', '');
const unseen = column('x string', 'a', 'new', null, 'b');
const twoLabels: Table = ['a string, b int', ['p', 5], ['q', 7], ['q', 7], ['r', -1]];

const stringIndexer = family(
  'StringIndexer',
  { fit: letters, on: seen, read: ['labelsArray'] },
  {
    'by frequency': {},
    'rarest first': { params: { stringOrderType: 'frequencyAsc' } },
    'by alphabet': { params: { stringOrderType: 'alphabetAsc' } },
    'by alphabet, backwards': { params: { stringOrderType: 'alphabetDesc' } },
    'an unseen label': { on: column('x string', 'new'), error: /'new'.*handleInvalid/ },
    'a null': { on: column('x string', null), error: /null.*handleInvalid/ },
    skipping: { params: { handleInvalid: 'skip' }, on: unseen },
    keeping: { params: { handleInvalid: 'keep' }, on: unseen },
    doubles: {
      params: { handleInvalid: 'keep' },
      fit: column('x double', 1, 1e10, 0.5, NaN, NaN, 1, null),
      on: undefined,
    },
    floats: { fit: column('x float', 0.1, 2, 2), on: undefined },
    decimals: { fit: column('x decimal(5,2)', 1.5, 2, 2), on: undefined },
    booleans: { fit: column('x boolean', true), error: /a string or a number.*boolean/ },
    'no rows': { params: { handleInvalid: 'keep' }, fit: column('x string') },
    'a field of a struct': {
      params: { inputCol: 's.x' },
      fit: column('s struct<x:string>', { x: 'a' }, { x: 'b' }),
      on: undefined,
    },
    'without its column': { on: column('other int', 1) },
    'onto a column that exists': {
      params: { outputCol: 'x' },
      error: /x, which already exists/,
      onlyFrames: 'a property is replaced',
    },
    'two columns': {
      stages: [pair('StringIndexer', { handleInvalid: 'skip' })],
      fit: twoLabels,
      on: ['a string, b int', ['p', 7], ['x', 7], ['q', 0], ['r', null], ['q', -1]],
    },
    'both forms': { params: { inputCols: ['x'] }, error: /inputCol.*inputCols/ },
    'too few outputs': {
      stages: [pair('StringIndexer', { outputCols: ['y'] })],
      fit: twoLabels,
      error: /2 inputCols.*1 outputCols/,
    },
  },
);

const labels = ['no', 'yes'];

const indexToString = family(
  'IndexToString',
  { fit: column('x double', 1, 0, 1.9) },
  {
    'a null': { params: { labels }, fit: column('x double', null), error: /missing/ },
    'with labels': { params: { labels } },
    'past the labels': { params: { labels }, fit: column('x int', 2), error: /index 2.*2 labels/ },
    'without labels': { error: /setLabels/ },
    'from metadata': {
      stages: [
        single('StringIndexer', { handleInvalid: 'keep' }),
        single('IndexToString', { inputCol: 'y', outputCol: 'z' }),
      ],
      fit: letters,
      on: unseen,
    },
  },
);

const names = column('x string', 'a', 'b', 'b', 'c');
const invalidIndices = column('x double', 1, 3, -1);

const oneHotEncoder = family(
  'OneHotEncoder',
  { fit: column('x double', 0, 2, 1), read: ['categorySizes'] },
  {
    'by default': {},
    'with the last': { params: { dropLast: false } },
    keeping: { params: { handleInvalid: 'keep' }, on: invalidIndices },
    'keeping, with the last': {
      params: { handleInvalid: 'keep', dropLast: false },
      on: invalidIndices,
    },
    'an unseen index': { on: column('x double', 3), error: /3.*handleInvalid/ },
    'a negative index': { on: column('x double', -1), error: /-1.*handleInvalid/ },
    'a null': { on: column('x double', null, 0) },
    NaN: { on: column('x double', NaN), error: /NaN.*handleInvalid/ },
    'NaN, keeping': { params: { handleInvalid: 'keep' }, on: column('x double', NaN) },
    'a fraction': { on: column('x double', 1.5) },
    'fitted to a fraction': { fit: column('x double', 0.5), error: /0\.5/ },
    'fitted to a negative': { fit: column('x int', -1), error: /-1/ },
    'fitted to a null': { fit: column('x int', 1, null), error: /null/ },
    'no rows': { fit: column('x int'), refusal: /no rows/ },
    'one category': { fit: column('x int', 0) },
    'two columns': { stages: [pair('OneHotEncoder')], fit: ['a int, b double', [0, 3], [1, 0]] },
    'after an indexer': {
      stages: [single('StringIndexer'), single('OneHotEncoder', { inputCol: 'y', outputCol: 'z' })],
      fit: names,
    },
    'after an indexer, both keeping': {
      stages: [
        single('StringIndexer', { handleInvalid: 'keep' }),
        single('OneHotEncoder', {
          inputCol: 'y',
          outputCol: 'z',
          handleInvalid: 'keep',
          dropLast: false,
        }),
      ],
      fit: names,
      on: unseen,
    },
  },
);

const assemble = (inputCols: string[], params = {}): Stage => [
  'VectorAssembler',
  { inputCols, outputCol: 'out', ...params },
];
const hint = (size: number, params = {}): Stage => [
  'VectorSizeHint',
  { inputCol: 'v', size, ...params },
];
const gaps: Table = [
  'a double, v vector',
  [1, dense(1, NaN)],
  [null, dense(1, 2)],
  [NaN, sparse(2, [1], [4])],
  [2, null],
];
const numberGaps: Table = ['a double, b int', [1, 2], [null, 2], [NaN, 2], [3, null]];
const ragged = column('v vector', dense(1, 2), dense(1), null);

const vectorAssembler = family(
  'VectorAssembler',
  {},
  {
    numbers: {
      stages: [assemble(['a', 'b', 'c', 'd', 'e', 'f'])],
      fit: [
        'a double, b int, c boolean, d decimal(4,1), e bigint, f float',
        [1.5, 2, true, 0.1, 5, 0.5],
        [0, 0, false, 0, 0, 0],
        [-0, 2, false, 0, 5, 0],
        [-0, 2, true, 0, 5, 0],
        [Infinity, 0, false, 0, 0, 0],
      ],
    },
    vectors: {
      stages: [hint(3), assemble(['v', 'a'])],
      fit: ['a int, v vector', [1, dense(1, 2, 3)], [0, sparse(3, [1], [2])], [7, dense(0, 0, 0)]],
    },
    'no columns': { stages: [assemble([])], fit: column('a int', 1) },
    'a null': {
      stages: [assemble(['a'])],
      fit: column('a int', null),
      error: /null.*column a.*handleInvalid/,
    },
    NaN: {
      stages: [assemble(['a'])],
      fit: column('a double', NaN),
      error: /NaN.*column a.*handleInvalid/,
    },
    'skipping numbers': {
      stages: [assemble(['a', 'b'], { handleInvalid: 'skip' })],
      fit: numberGaps,
    },
    'keeping numbers': {
      stages: [assemble(['a', 'b'], { handleInvalid: 'keep' })],
      fit: numberGaps,
    },
    skipping: {
      stages: [
        hint(2, { handleInvalid: 'optimistic' }),
        assemble(['a', 'v'], { handleInvalid: 'skip' }),
      ],
      fit: gaps,
    },
    keeping: {
      stages: [
        hint(2, { handleInvalid: 'optimistic' }),
        assemble(['a', 'v'], { handleInvalid: 'keep' }),
      ],
      fit: gaps,
    },
    'keeping, with no size': {
      stages: [assemble(['a', 'v'], { handleInvalid: 'keep' })],
      fit: gaps,
      error: /VectorSizeHint/,
      onlyFrames: 'a null might be a number',
    },
    'a vector of another size': {
      stages: [hint(2, { handleInvalid: 'optimistic' }), assemble(['v'])],
      fit: column('v vector', dense(1)),
      refusal: /size 2.*size 1/,
    },
    strings: { stages: [assemble(['x'])], fit: seen, error: /a number, a boolean or a vector/ },
    'a missing column': { stages: [assemble(['z'])], fit: seen, error: /column z/ },
    'no rows': { stages: [assemble(['a'])], fit: column('a int') },
    categories: {
      stages: [
        pair('StringIndexer'),
        ['OneHotEncoder', { inputCol: 'a2', outputCol: 'hot' }],
        assemble(['b', 'hot', 'b2']),
      ],
      fit: twoLabels,
    },
  },
);

const vectorSizeHint = family(
  'VectorSizeHint',
  { fit: ragged },
  {
    'another size': {
      stages: [hint(2)],
      fit: column('v vector', dense(1)),
      error: /size 2.*size 1/,
    },
    'a null': { stages: [hint(2)], fit: column('v vector', null), error: /missing/ },
    skipping: { stages: [hint(2, { handleInvalid: 'skip' })] },
    optimistic: { stages: [hint(2, { handleInvalid: 'optimistic' })] },
    'against the metadata': {
      stages: [hint(2, { handleInvalid: 'optimistic' }), hint(3)],
      error: /size 3.*size 2/,
    },
  },
);

const points = column(
  'x vector',
  dense(1, -2, 7, 0),
  sparse(4, [0, 2], [4, 7]),
  dense(1e-3, 30, 7, 0),
  sparse(4, [1, 2], [5, 7]),
);

const badVectors = {
  'no rows': { fit: column('x vector'), error: /no rows/ },
  'fitted to a null': {
    fit: column('x vector', dense(1, 2), dense(3, 5), null),
    error: /missing|null/,
  },
  'fitted to two sizes': { fit: column('x vector', dense(1, 2), dense(1)), error: /size/ },
  'a null': { on: column('x vector', null), error: /missing/ },
  numbers: { fit: column('x double', 1), error: /a vector.*double/ },
};

const withNaN = column('x vector', dense(1, NaN, NaN), dense(2, 3, NaN), dense(4, 5, NaN));

const standardScaler = family(
  'StandardScaler',
  { fit: points, read: ['mean', 'std'] },
  {
    'by default': {},
    centering: { params: { withMean: true } },
    'only centering': { params: { withMean: true, withStd: false } },
    neither: { params: { withStd: false } },
    'one row': { fit: column('x vector', dense(1, 2)) },
    'far from zero': { fit: column('x vector', dense(1e9 + 1), dense(1e9 + 2), dense(1e9 + 3)) },
    NaN: { fit: withNaN },
    'a shorter vector': { on: column('x vector', dense(1)), refusal: /size 4.*size 1/ },
    ...badVectors,
  },
);

const minMaxScaler = family(
  'MinMaxScaler',
  { fit: points, read: ['originalMin', 'originalMax'] },
  {
    'by default': {},
    'to a range': {
      params: { min: -5, max: 3 },
      on: column('x vector', dense(9, 9, 9, 9), sparse(4, [], [])),
    },
    'mostly zeros': {
      fit: column(
        'x vector',
        sparse(5, [0, 1], [1, 2]),
        sparse(5, [2, 3], [3, 4]),
        sparse(5, [4], [1]),
      ),
    },
    NaN: { fit: withNaN },
    'an empty range': { params: { min: 1 }, error: /min.*max/ },
    'a shorter vector': { on: column('x vector', dense(1)), error: /size 4.*size 1/ },
    ...badVectors,
  },
);

const holes = column('x double', 1, 2, 2, 9, 9, 40, NaN, null, -1);

const imputer = family(
  'Imputer',
  { fit: holes },
  {
    'the mean': {},
    'the median': { params: { strategy: 'median' } },
    'the mode': { params: { strategy: 'mode' } },
    'another missing value': { params: { missingValue: -1 } },
    integers: { fit: column('x int', -1, -2, null) },
    floats: { fit: column('x float', 0.25, 0.5, 0.5, NaN) },
    decimals: { fit: column('x decimal(5,2)', 1, 2, 2, null) },
    'the median of an even count': {
      params: { strategy: 'median' },
      fit: column('x int', 1, 2, 3, 4, null),
    },
    'in place': { params: { outputCol: 'x' } },
    'two columns': { stages: [pair('Imputer', { strategy: 'mode' })], fit: numberGaps },
    'only nulls': { fit: column('x double', null, NaN), error: /column x has no values/ },
    'no rows': {
      params: { strategy: 'median' },
      fit: column('x double'),
      error: /column x has no values/,
    },
    strings: { fit: seen, error: /a number.*string/ },
  },
);

const splits = [-1, 0, 0.5, 1e7];
const odd = column('x double', 0.2, NaN, null);

const bucketizer = family(
  'Bucketizer',
  { fit: column('x double', -1, -0.5, 0, 0.5, 3, 1e7, null) },
  {
    'at and between the splits': { params: { splits } },
    'without bounds': {
      params: { splits: [-Infinity, 0, Infinity] },
      fit: column('x double', -Infinity, -0, 0, Infinity),
    },
    'outside, keeping': {
      params: { splits, handleInvalid: 'keep' },
      fit: column('x int', -2),
      error: /-2.*-Infinity/,
    },
    NaN: { params: { splits }, fit: odd, error: /NaN.*handleInvalid/ },
    skipping: { params: { splits, handleInvalid: 'skip' }, fit: odd },
    keeping: { params: { splits, handleInvalid: 'keep' }, fit: odd },
    'splits out of order': { params: { splits: [0, 2, 1] }, error: /increasing/ },
    'two columns': {
      stages: [pair('Bucketizer', { splitsArray: [splits, [0, 2, 4]], handleInvalid: 'skip' })],
      fit: numberGaps,
    },
    'too few splits': {
      stages: [pair('Bucketizer', { splitsArray: [splits] })],
      fit: numberGaps,
      error: /2 inputCols.*1 /,
    },
  },
);

const tokenizer = family(
  'Tokenizer',
  {},
  {
    text: {
      fit: column(
        'x string',
        'Hi, I heard',
        ' two  spaces \t',
        '',
        '  ',
        'a\nb\u000Bc\u00A0d',
        'ÉCOLE İ ΟΔΟΣ',
      ),
    },
    'a null': { fit: column('x string', null), error: /missing/ },
    numbers: { fit: column('x int', 1), error: /a string/ },
  },
);

const sentences = column(
  'x array<string>',
  ['I', 'saw', 'The', 'red', "don't"],
  [],
  ['a', null, ''],
  ['IŞIK', 'ışık'],
);

const stopWordsRemover = family(
  'StopWordsRemover',
  { fit: sentences },
  {
    'by default': {},
    'minding case': { params: { caseSensitive: true } },
    'own words': { params: { stopWords: ['RED', ''] } },
    'in Turkish': { params: { stopWords: ['ışık'], locale: 'tr' } },
    'a null': { fit: column('x array<string>', null), error: /missing/ },
    'two columns': {
      stages: [pair('StopWordsRemover')],
      fit: [
        'a array<string>, b array<string>',
        [
          ['the', 'end'],
          ['of', 'it'],
        ],
      ],
    },
  },
);

const terms = column(
  'x array<string>',
  ['', 'a', 'ab', 'abc', 'abcd', 'abcde', 'é', '😀', 'a', null],
  [],
);
const typed = (type: string, ...values: unknown[]) => ({
  fit: column(`x array<${type}>`, values),
  onlyFrames: 'the hash of a number depends on its type',
});

const hashingTf = family(
  'HashingTF',
  { fit: terms },
  {
    'by default': {},
    colliding: { params: { numFeatures: 3 } },
    binary: { params: { numFeatures: 7, binary: true } },
    booleans: { fit: column('x array<boolean>', [true, false]) },
    ints: typed('int', 0, -5, 70000),
    bigints: typed('bigint', 0, -5, 2n ** 60n + 1n),
    floats: typed('float', 0.1, -0),
    doubles: typed('double', 0.1, -0, NaN),
    'a null': { fit: column('x array<string>', null), error: /missing/ },
    text: { fit: seen, error: /an array/ },
  },
);

const words = (...texts: string[]) =>
  column('x array<string>', ...texts.map((it) => it.split(' ')), []);
const documents = words('a a a a b c', 'a b b b c c', 'a d d', 'a b e');

const countVectorizer = family(
  'CountVectorizer',
  { fit: documents, read: ['vocabulary'] },
  {
    'by default': {},
    'a small vocabulary': { params: { vocabSize: 2 } },
    'counts of documents': { params: { minDF: 2, maxDF: 3 } },
    'shares of documents': { params: { minDF: 0.4, maxDF: 0.7 } },
    'a count of terms': { params: { minTF: 2 } },
    'a share of terms': { params: { minTF: 0.5, binary: true } },
    'unseen terms': { on: column('x array<string>', ['z', 'a', null, 'constructor']) },
    'no vocabulary': { params: { minDF: 9 } },
    'no rows': { fit: column('x array<string>'), on: documents },
    'bounds that cross': { params: { minDF: 3, maxDF: 2 }, error: /maxDF.*minDF/ },
    'fitted to a null': { fit: column('x array<string>', ['a'], null), error: /missing/ },
  },
);

const idf = family(
  'IDF',
  { fit: points, read: ['idf', 'docFreq', 'numDocs'] },
  {
    'by default': {},
    'without rare terms': { params: { minDocFreq: 3 } },
    'a shorter vector': { on: column('x vector', dense(1)), refusal: /size 4.*size 1/ },
    'after text': {
      stages: [
        single('Tokenizer'),
        single('StopWordsRemover', { inputCol: 'y', outputCol: 'words' }),
        single('HashingTF', { inputCol: 'words', outputCol: 'tf', numFeatures: 16 }),
        single('IDF', { inputCol: 'tf', outputCol: 'features' }),
      ],
      fit: column('x string', 'The quick fox', 'the lazy dog and the fox', 'Dog days'),
    },
    ...badVectors,
    'fitted to two sizes': { fit: badVectors['fitted to two sizes'].fit, refusal: /one size/ },
  },
);

const cloud = column(
  'x vector',
  dense(2, 0, 3, 4),
  sparse(4, [1, 3], [1, 7]),
  dense(4, 0, 0, 6),
  dense(-1, 5, 2, 2),
  dense(3, 3, 9, 1),
  sparse(4, [0], [8]),
);
const component = (params = {}) => [single('PCA', { k: 1, ...params })];

const pca = family(
  'PCA',
  { fit: cloud, stages: component(), read: ['pc', 'explainedVariance'] },
  {
    'two components': { stages: component({ k: 2 }) },
    'all components': { stages: component({ k: 4 }) },
    'far from zero': {
      fit: column('x vector', dense(1e8 + 1, 1), dense(1e8 + 2, 3), dense(1e8 + 6, 4)),
    },
    'too many components': { stages: component({ k: 5 }), error: /k.*4/ },
    'one row': { fit: column('x vector', dense(1, 2)), error: /two rows/ },
    NaN: { fit: withNaN, error: /NaN/ },
    'a shorter vector': { on: column('x vector', dense(1)), error: /size 4.*size 1/ },
    ...badVectors,
  },
);

export const cases: Case[] = [
  stringIndexer,
  indexToString,
  oneHotEncoder,
  vectorAssembler,
  vectorSizeHint,
  standardScaler,
  minMaxScaler,
  imputer,
  bucketizer,
  tokenizer,
  stopWordsRemover,
  hashingTf,
  countVectorizer,
  idf,
  pca,
].flat();
