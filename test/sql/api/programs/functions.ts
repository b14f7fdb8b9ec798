/** Every function of `kindling/functions`, which holds its arguments' order and which strings are names. */
import type { Column } from 'kindling';
import type { Kit, Programs } from '../support/program.ts';

type Functions = Kit['F'];

const VALUES = `select * from values
  (1, 2, 0.5d, 'Spark SQL', 'a', true, date'2024-02-29', timestamp'2024-02-29 13:14:15.5', time'13:14:15', array(3, 1, null), map('a', 1)),
  (2, 3, 0.25d, ' a,b ', ',', false, date'2023-12-31', timestamp'2023-12-31 23:59:59', time'00:00:01', array(2), map('b', 2))
  as v(i, j, x, s, c, b, d, t, tm, a, m)`;

/** `each` applies functions, by name, to the same arguments. */
function selecting(
  make: (
    F: Functions,
    each: (names: string, ...args: unknown[]) => Column[],
    kit: Kit,
  ) => (Column | Column[])[],
) {
  return (kit: Kit) => {
    const each = (names: string, ...args: unknown[]) =>
      names
        .split(' ')
        .map((name) => (Reflect.get(kit.F, name) as (...args: unknown[]) => Column)(...args));
    return kit.spark.sql(VALUES).select(make(kit.F, each, kit).flat());
  };
}

export const functionPrograms: Programs = {
  'functions of nulls': selecting((F, each) => [
    each('isnan isnull isnotnull nullifzero zeroifnull typeOf', 'x'),
    each('equal_null coalesce ifnull nvl nanvl nullif greatest least', 'i', 'x'),
    [
      F.nvl2('i', 's', 'c'),
      F.assert_true(F.lit(true), 'no'),
      F.call_function('upper', 's'),
      F.lit([1, 2]),
    ],
  ]),
  'a function that fails': selecting((F) => [F.raise_error('stop')]),
  'functions of the session': selecting((F, each) => [
    each('current_catalog current_database current_schema current_timezone input_file_name'),
    each('current_user session_user user version uuid monotonically_increasing_id rand randn').map(
      (it) => it.isNull().alias('n'),
    ),
    each(
      'current_date curdate current_timestamp now localtimestamp current_time unix_timestamp',
    ).map((it) => F.typeOf(it).alias('t')),
    [
      F.length(F.randstr(3, 1)),
      F.uniform(1, 2, 5).isNull().alias('u'),
      F.size(F.shuffle('a')).alias('s'),
    ],
  ]),
  'arithmetic functions': selecting((F, each) => [
    each(
      'abs negative negate positive sign signum round bround ceil ceiling floor rint sqrt cbrt exp expm1 ln log log10 log1p log2',
      'x',
    ),
    each(
      'sin cos tan cot sec csc asin acos atan sinh cosh tanh asinh acosh atanh degrees radians',
      'x',
    ),
    each(
      'pmod try_add try_subtract try_multiply try_divide try_mod pow power hypot atan2 bit_get getbit',
      'j',
      'i',
    ),
    each('round bround ceil floor', 'x', 1),
    each('factorial bin hex unhex bitwise_not bit_count', 'j'),
    each('shiftleft shiftright shiftrightunsigned', 'j', 1),
    [F.e(), F.pi(), F.log(2.5, 'x'), F.conv('j', 10, 2), F.width_bucket('x', F.lit(0), 'j', 10)],
  ]),
  'aggregate functions': selecting((F, each) => [
    each(
      'count count_distinct sum_distinct approx_count_distinct sum try_sum avg mean try_avg product min max median bit_and bit_or bit_xor',
      'j',
    ),
    each('stddev std stddev_samp stddev_pop variance var_samp var_pop', 'x'),
    each('count_if every bool_and some bool_or', 'b'),
    each(
      'max_by min_by corr covar_pop covar_samp regr_avgx regr_avgy regr_count regr_intercept regr_r2 regr_slope regr_sxx regr_sxy regr_syy',
      'x',
      'i',
    ),
    each('percentile percentile_approx approx_percentile', 'x', 0.5),
    [
      F.count('*'),
      F.countDistinct('i', 's'),
      F.percentile('x', [0.25, 0.5]),
      F.mode('i', true),
      F.histogram_numeric('x', F.lit(2)),
    ],
  ]),
  'aggregates that depend on order': selecting((F, each) => [
    each(
      'first first_value last last_value any_value collect_list array_agg collect_set listagg',
      F.lit('v'),
    ),
    each('first last first_value last_value any_value', F.lit('v'), true),
    each('listagg string_agg listagg_distinct string_agg_distinct', F.lit('v'), '-'),
    [F.sort_array(F.collect_union('a')), F.max_by('s', 'i', 2), F.min_by('s', 'i', 1)],
  ]),
  'window functions': selecting((F, each, { Window }) =>
    [
      ...each('row_number rank dense_rank percent_rank cume_dist'),
      ...each('lag lead', 's'),
      F.lag('s', 1, 'none'),
      F.ntile(2),
      F.nth_value('s', 2),
      F.nth_value('s', 1, true),
    ].map((it) => it.over(Window.orderBy('i'))),
  ),
  'text functions': selecting((F, each) => [
    each(
      'length char_length character_length octet_length bit_length upper ucase lower lcase initcap ascii soundex quote btrim sentences mask reverse',
      's',
    ),
    each('char chr', F.col('i').plus(64)),
    each('trim ltrim rtrim', 's', F.lit(' S')),
    each(
      'btrim concat contains startswith endswith find_in_set levenshtein jaro_winkler_similarity replace position like ilike',
      's',
      'c',
    ),
    each('lpad rpad', 's', 12, 'c'),
    each('repeat left right substr', 's', 'i'),
    [
      F.concat_ws('c', 's', 'c'),
      F.format_string('%s=%d', 's', 'i'),
      F.printf(F.lit('%s'), 's'),
      F.format_number('x', 3),
      F.elt('i', 's', 'c'),
    ],
    [
      F.substring('s', 2, 3),
      F.substring_index('s', 'a', 1),
      F.overlay('s', 'c', 2),
      F.overlay('s', 'c', 'i', 'j'),
      F.split('s', 'a'),
      F.split('s', ' ', 2),
    ],
    [
      F.split_part('s', 'c', 'i'),
      F.instr('s', 'a'),
      F.locate('a', 's'),
      F.locate('a', 's', 3),
      F.levenshtein('s', 'c', 4),
      F.replace('s', 'c', 's'),
    ],
  ]),
  'functions of patterns and encodings': selecting((F, each) => [
    each('rlike regexp regexp_like regexp_count regexp_substr regexp_instr', 's', 'c'),
    each('to_char to_varchar', 'i', F.lit('00')),
    each('to_number try_to_number', F.lit('12'), F.lit('99')),
    each('to_binary try_to_binary', 's', F.lit('utf-8')),
    each(
      'base64 to_base32 is_valid_utf8 make_valid_utf8 validate_utf8 try_validate_utf8 url_encode url_decode try_url_decode',
      's',
    ),
    each('parse_url try_parse_url', F.lit('https://example.org/a?b=1'), F.lit('QUERY'), F.lit('b')),
    [
      F.regexp_extract_all('s', 'c', 0),
      F.decode(F.encode('s', 'UTF-16'), 'UTF-16'),
      F.unbase64(F.base64('s')),
      F.from_base32(F.to_base32('s')),
    ],
  ]),
  'hash functions': selecting((F, each) => {
    const [key, mode] = [F.lit('sixteen letters!'), F.lit('ECB')];
    return [
      each('hash xxhash64', 's', 'i'),
      each('crc32 md5 sha sha1', 's'),
      F.sha2('s', 256),
      F.hmac('c', 's'),
      each('aes_decrypt try_aes_decrypt', F.aes_encrypt('s', key, mode), key, mode),
    ];
  }),
  'functions of dates': selecting((F, each) => [
    each(
      'year quarter month monthname weekofyear dayofyear dayofmonth day dayname dayofweek weekday hour minute second last_day',
      't',
    ),
    each('extract date_part datepart', F.lit('year'), 't'),
    each('date_add dateadd date_sub add_months', 'd', 'i'),
    each('datediff date_diff months_between', 't', F.lit('2020-01-15')),
    [
      F.date_trunc('hour', 't'),
      F.trunc('d', 'month'),
      F.timestamp_add('DAY', 'i', 't'),
      F.timestamp_diff('HOUR', 'd', 't'),
      F.next_day('d', 'Mon'),
    ],
    [
      F.date_format('t', 'd'),
      F.from_unixtime('i'),
      F.from_unixtime('i', 'd'),
      F.unix_timestamp('t'),
      F.unix_date('d'),
      F.months_between('t', 'd', false),
    ],
    each('to_date try_to_date to_timestamp unix_timestamp', F.lit('2024/03'), 'yyyy/MM'),
    each(
      'try_to_timestamp to_timestamp_ltz to_timestamp_ntz to_unix_timestamp',
      F.lit('2024/03'),
      F.lit('yyyy/MM'),
    ),
    each('unix_seconds unix_millis unix_micros', 't'),
    each('date_from_unix_date timestamp_seconds timestamp_millis timestamp_micros', 'i'),
    each('from_utc_timestamp to_utc_timestamp', 't', 'Asia/Tokyo'),
    [
      F.convert_timezone(null, F.lit('UTC'), 't'),
      F.convert_timezone(F.lit('Asia/Tokyo'), F.lit('UTC'), 't'),
    ],
  ]),
  'functions that make dates': selecting((F, each) => [
    F.make_date(F.lit(2024), 'i', 'j'),
    each(
      'make_timestamp try_make_timestamp make_timestamp_ltz try_make_timestamp_ltz make_timestamp_ntz try_make_timestamp_ntz',
      F.lit(2024),
      'i',
      'j',
      'i',
      'j',
      'i',
    ),
    [F.make_ym_interval('i', 'j'), F.make_dt_interval('i', 'j', 'i', 'j')],
    each('make_interval try_make_interval', 'i', 'j', 'i', 'j', 'i', 'j', 'i'),
  ]),
  'functions of times': selecting((F, each) => [
    each('to_time try_to_time', F.lit('01:02:03')),
    each('time_from_seconds time_from_millis time_from_micros', 'i'),
    each('time_to_seconds time_to_millis time_to_micros', 'tm'),
    [
      F.make_time('i', 'j', 'i'),
      F.time_trunc(F.lit('HOUR'), 'tm'),
      F.time_diff(F.lit('HOUR'), 'tm', 'tm'),
      F.time_bucket(F.expr("interval '1' hour"), 't'),
    ],
  ]),
  'the time of a window': ({ spark, F }) =>
    spark
      .sql(VALUES)
      .groupBy(F.window('t', '1 hour', '1 hour', '5 minutes'))
      .count()
      .select(F.window_time('window')),
  'functions of arrays and maps': selecting((F, each) => [
    each('array struct create_map sequence array_repeat', 'i', 'j'),
    each(
      'size cardinality array_size array_min array_max array_distinct array_compact sort_array array_sort',
      'a',
    ),
    each(
      'array_contains array_position array_append array_prepend array_remove element_at',
      'a',
      1,
    ),
    each('try_element_at get', 'a', 'i'),
    each('array_union array_intersect array_except arrays_overlap arrays_zip', 'a', F.array('i')),
    each('map_keys map_values map_entries map_concat', 'm'),
    each('element_at map_contains_key', 'm', 'a'),
    [
      F.named_struct(F.lit('n'), 'i'),
      F.flatten(F.array('a', 'a')),
      F.array_insert('a', 'i', 9),
      F.slice('a', 1, 'j'),
      F.array_join(F.array('s', 'c'), 'c', '?'),
      F.sort_array('a', false),
    ],
    [
      F.map_from_entries(F.map_entries('m')),
      F.map_from_arrays(F.array('s'), F.array('i')),
      F.str_to_map('s'),
    ],
  ]),
  generators: selecting((F) => [
    F.explode_outer('m'),
    F.posexplode('a'),
    F.inline(F.array(F.struct('i'))),
    F.inline_outer(F.array(F.struct('j'))),
    F.stack(F.lit(2), 's', 'c'),
  ]),
  'functions of functions': selecting((F) => [
    [
      F.transform('a', (n) => n.plus(F.col('x'))),
      F.transform('a', (n, at) => n.multiply(at)),
      F.filter('a', (n) => n.gt(1)),
      F.exists('a', (n) => n.eq(3)),
      F.forall('a', (n) => n.gt(1)),
    ],
    [
      F.aggregate('a', F.lit(0), (sum, n) => sum.plus(n)),
      F.reduce(
        'a',
        'i',
        (sum, n) => sum.plus(n),
        (sum) => sum.negate(),
      ),
      F.zip_with('a', 'a', (p, q) => p.plus(q)),
    ],
    [
      F.transform_keys('m', (key, it) => F.concat(key, it)),
      F.transform_values('m', (_, it) => it.plus(1)),
      F.map_filter('m', (_, it) => it.gt(1)),
      F.map_zip_with('m', 'm', (key, p, q) => F.concat(key, p.plus(q))),
    ],
    [
      F.array_sort(F.array_compact('a'), (p, q) => q.minus(p)),
      F.transform('a', (outer) => F.filter('a', (inner) => inner.lt(outer))),
    ],
  ]),
  'functions of JSON and CSV': selecting((F) => [
    [
      F.to_json(F.struct('d'), { dateFormat: 'yyyy' }),
      F.from_json(F.lit('{a: 1}'), 'a int', { allowUnquotedFieldNames: 'true' }),
      F.schema_of_json('[1]'),
    ],
    [
      F.json_array_length(F.to_json('a')),
      F.json_object_keys(F.to_json('m')),
      F.from_csv('s', 'p string, q string'),
      F.to_csv(F.struct('i', 's'), { sep: ';' }),
      F.schema_of_csv('1,a'),
    ],
  ]),
};
