/** Spark's functions that Kindling lacks. A call of one is refused, and not taken for a misspelling. */

interface MissingFamily {
  names: string[];
  /** What to do instead. */
  advice: string;
}

/** Every name that is one choice from each list, joined by underscores. */
function combinations(...choices: string[][]): string[] {
  return choices.reduce((names, next) =>
    names.flatMap((name) => next.map((part) => `${name}_${part}`)),
  );
}

const KLL_STEMS = [
  'merge_agg',
  ...combinations(['sketch'], ['agg', 'get_n', 'get_quantile', 'get_rank', 'merge', 'to_string']),
];

const TUPLE_STEMS = [
  ...combinations(['sketch'], ['agg', 'estimate', 'summary', 'theta']),
  ...combinations(['union', 'intersection'], ['agg', 'theta']),
  'union',
  'intersection',
  'difference',
  'difference_theta',
];

const FAMILIES: MissingFamily[] = [
  {
    names: ['reflect', 'try_reflect', 'java_method'],
    advice: 'There is no JVM to call. Register a UDF instead.',
  },
  {
    names: [
      ...combinations(['hll', 'theta'], ['sketch_agg', 'sketch_estimate', 'union', 'union_agg']),
      ...combinations(['theta'], ['intersection', 'intersection_agg', 'difference']),
      ...combinations(['tuple'], TUPLE_STEMS, ['double', 'integer']),
    ],
    advice: 'To count distinct values, use approx_count_distinct.',
  },
  {
    names: combinations(['kll'], KLL_STEMS, ['bigint', 'float', 'double']),
    advice: 'For quantiles, use percentile_approx.',
  },
  {
    names: combinations(['approx_top_k'], ['accumulate', 'combine', 'estimate']),
    advice: 'Use approx_top_k on the rows themselves.',
  },
  {
    names: [
      ...combinations(['variant', 'try_variant'], ['get', 'set', 'insert', 'array_append']),
      ...combinations(['variant'], ['delete', 'explode', 'explode_outer', 'strip_nulls']),
      'parse_json',
      'try_parse_json',
      'to_variant_object',
      'is_valid_variant',
      'is_variant_null',
      'schema_of_variant',
      'schema_of_variant_agg',
    ],
    advice: 'There is no VARIANT type. Use from_json or get_json_object.',
  },
  {
    names: [...combinations(['from', 'to'], ['avro', 'protobuf']), 'schema_of_avro'],
    advice: 'Convert the bytes in a UDF, with an npm package.',
  },
  {
    names: combinations(['st'], ['asbinary', 'geogfromwkb', 'geomfromwkb', 'setsrid', 'srid']),
    advice: 'There are no geospatial types. Keep shapes as BINARY, and read them in a UDF.',
  },
  {
    names: ['collate', 'collations'],
    advice: 'Strings are compared by their bytes. To ignore case, compare lower() of each.',
  },
  {
    names: ['input_file_block_start', 'input_file_block_length'],
    advice: 'input_file_name gives the file of a row.',
  },
  {
    names: ['timestamp_nanos', 'unix_nanos'],
    advice: 'A timestamp holds microseconds. Use timestamp_micros or unix_micros.',
  },
  { names: ['measure'], advice: 'There are no metric views. Write the aggregate in the query.' },
];

/** By the function's name, what to do instead. */
export const missingFunctions: ReadonlyMap<string, string> = new Map(
  FAMILIES.flatMap(({ names, advice }) => names.map((name) => [name, advice] as const)),
);
