/** The methods of DataFrames and Columns, on rows with nulls and NaN. */
import { type Kit, ordered, type Programs } from '../support/program.ts';
import { own, staff, teams } from './inputs.ts';

const JOINS = ['inner', 'outer', 'left_outer', 'RIGHT_outer', 'left_semi', 'leftanti', 'cross'];

const odd = ({ spark }: Kit) =>
  spark.createDataFrame(
    [
      [
        '東京タワーと富士山と新幹線と桜と寿司と温泉と祭',
        'tab\tand\nline',
        [1, null],
        new Map([['k', 1.5]]),
        [1, 'x'],
      ],
      ['😀', '', null, null, [null, null]],
    ],
    '`名前` string, `a.b` string, list array<int>, pairs map<string, double>, s struct<n: int, t: string>',
  );

export const relationalPrograms: Programs = {
  ...Object.fromEntries(
    JOINS.map((kind) => [
      `joins as ${kind}`,
      (k: Kit) => {
        const [left, right] = [staff(k), teams(k)];
        return left.join(right, own(left, 'team').eq(own(right, 'id')), kind);
      },
    ]),
  ),
  'joins by names': (k) => staff(k).join(teams(k).withColumnRenamed('id', 'team'), 'team', 'full'),
  'joins on an array': (k) =>
    staff(k)
      .withColumnRenamed('id', 'who')
      .join(teams(k), k.F.expr('array_contains(badges, int(id / 10))')),
  'joins everything': (k) => teams(k).crossJoin(k.F.broadcast(teams(k).limit(2))),
  'refuses an unknown join': (k) => staff(k).join(teams(k), 'id', 'sideways'),
  'joins itself by aliases': (k) =>
    staff(k)
      .as('s')
      .join(staff(k).alias('b'), k.F.col('s.boss').eq(k.F.col('b.id')), 'left')
      .select('s.name', 'b.*'),
  'joins itself on one column': (k) => {
    const all = staff(k);
    return all.join(all, own(all, 'team').eq(own(all, 'team'))).count();
  },
  'joins its own aggregate': (k) => {
    const all = staff(k);
    const best = all.groupBy('team').agg(k.F.min('id').alias('first'));
    return all
      .join(best, own(all, 'id').eq(own(best, 'first')))
      .select(own(all, 'name'), own(best, 'first'));
  },
  'drops one side of a join': (k) => {
    const [left, right] = [staff(k), teams(k)];
    return left.join(right, own(left, 'team').eq(own(right, 'id'))).drop(own(right, 'id'));
  },
  'refuses an ambiguous name': (k) => staff(k).crossJoin(teams(k)).select('id'),
  'refuses a misspelt name': (k) => staff(k).select('nmae'),
  'refuses a malformed name': (k) => staff(k).select('a..b'),
  'sorts by a dropped column': ordered((k) =>
    staff(k).select('name').orderBy(k.F.col('pay').desc_nulls_first(), k.F.desc('id')),
  ),
  'skips rows': ordered((k) =>
    staff(k).orderBy(k.F.asc_nulls_last('team'), 'id').offset(1).limit(3),
  ),
  'unites by name': (k) => teams(k).unionByName(staff(k).select('name', 'id'), true),
  'intersects and subtracts': (k) => {
    const [a, b] = [staff(k).select('team'), teams(k).select('id')];
    return a.intersect(b).unionAll(a.intersectAll(a)).union(a.except(b)).union(a.exceptAll(b));
  },
  'drops duplicates': (k) => staff(k).select('pay', 'boss').dropDuplicates(['pay']).select('pay'),
  'replaces several columns': (k) =>
    staff(k)
      .withColumns({ PAY: k.F.col('id'), id: k.F.lit('x') })
      .withColumnsRenamed({ boss: 'lead', nope: 'x' }),
  'keeps metadata': async (k) =>
    (await teams(k).withMetadata('id', { comment: "it's" }).schema()).toDDL(),
  'selects by a pattern': (k) => {
    const all = staff(k);
    return all.select(all.colRegex('`b.*`'));
  },
  'names operators': (k) => {
    const [id, name, pay] = ['id', 'name', 'pay'].map((it) => k.F.col(it));
    return staff(k).select(
      id!.neq(1),
      id!.leq(2).or(id!.geq(5)).or(id!.eq(3)).not(),
      id!.between(2, 3),
      id!.minus(1).divide(2),
      id!.mod(2).negate(),
      id!.bitwiseAND(6).bitwiseOR(8).bitwiseXOR(1),
      name!.eqNullSafe(null),
      name!.isNull(),
      name!.isNotNull(),
      pay!.isNaN(),
      id!.isin([1, 2]),
      name!.like('_o'),
      name!.ilike('a%'),
      name!.rlike('^[AB]'),
      name!.startsWith('A'),
      name!.endsWith('y'),
      name!.substr(2, 1),
      id!.cast('string'),
      name!.try_cast('int'),
      k.F.when(id!.eq(1), 'one').when(id!.eq(2), 'two').otherwise(name!),
      k.F.col('badges').getItem(0),
    );
  },
  'matches nothing in an empty list': (k) => staff(k).where(k.F.col('id').isin([])),
  'edits structs': (k) =>
    odd(k).select(
      k.F.col('s').withField('u', k.F.lit(1)).dropFields('n').alias('s'),
      k.F.col('pairs').getItem('k'),
      '`a.b`',
    ),
  'names the columns of a generator': (k) =>
    staff(k).select('id', k.F.posexplode_outer('badges').alias('at', 'badge')),
  'frames windows': (k) => {
    const byId = k.Window.orderBy('id');
    const { avg, count, sum } = k.F;
    return staff(k).select(
      'id',
      sum('id').over(byId.rowsBetween(-1, 1)),
      count('*').over(byId.rangeBetween(-2, 0)),
      avg('id').over(k.Window.partitionBy('boss')),
      sum('id').over(byId.rowsBetween(0, k.Window.unboundedFollowing)),
    );
  },
  'uses subqueries': (k) => {
    const { col, max } = k.F;
    const hasTeam = teams(k)
      .alias('t')
      .where(col('t.id').eq(col('team').outer()))
      .exists();
    return staff(k)
      .where(hasTeam.or(col('id').eq(staff(k).select(max('id')).scalar())))
      .where(col('boss').isin(staff(k).select('id')));
  },
  'joins laterally': (k) =>
    teams(k).lateralJoin(k.spark.range(2).select(k.F.col('title').outer().alias('again'))),
  'groups by sets': (k) =>
    staff(k)
      .groupingSets([['team'], ['boss'], []], 'team', 'boss')
      .count(),
  'takes the least and most of all numbers': (k) =>
    staff(k).groupBy('team').min().crossJoin(staff(k).groupBy().max('id', 'pay')),
  'pivots on given values': (k) =>
    staff(k)
      .groupBy('boss')
      .pivot('team', [10, 99])
      .agg(k.F.count('id').alias('n'), k.F.max('name')),
  'pivots on nulls': (k) => staff(k).groupBy().pivot('team').count(),
  'refuses to pivot a rollup': (k) => staff(k).rollup('boss').pivot('team').count(),
  unpivots: (k) => staff(k).unpivot(['id'], ['team', 'pay'], 'what', 'amount'),
  'unpivots all other columns': (k) =>
    staff(k).select('name', 'team', 'boss').melt('name', null, 'what', 'amount'),
  'fills by type': (k) => staff(k).na.fill(1.9).na.fill('?').na.fill(true),
  'fills named columns': (k) =>
    staff(k).na.fill(7, ['TEAM', 'name']).na.fill({ pay: '2.5', name: 0 }),
  'refuses to fill an unknown column': (k) => staff(k).na.fill(0, ['nope']),
  'keeps rows with enough values': {
    run: (k) => staff(k).na.drop(2, ['name', 'boss', 'pay']),
    twin: (k) => staff(k).na.drop(...(['any', 2, ['name', 'boss', 'pay']] as never as [])),
  },
  'replaces values': {
    run: (k) =>
      staff(k)
        .na.replace('name', { Ada: 'A', Bo: null })
        .na.replace(
          '*',
          new Map([
            [1, 100],
            [3100.25, 0.5],
          ]),
        ),
    twin: (k) => {
      const named = staff(k).na.replace(
        ...([['Ada', 'Bo'], ['A', null], 'name'] as never as ['', []]),
      );
      return named.na.replace(
        ...([
          [1, 3100.25],
          [100, 0.5],
        ] as never as ['', []]),
      );
    },
  },
  'describes nothing': ordered((k) => staff(k).where('false').describe()),
  'describes no columns': ordered((k) => staff(k).describe('badges')),
  'summarizes as asked': ordered((k) => staff(k).summary('count_distinct', '10%', 'MAX', '100%')),
  'refuses an unknown statistic': (k) => staff(k).summary('mode'),
  'finds quantiles': async (k) => [
    await staff(k).stat.approxQuantile('pay', [0.1, 0.9], 0.01),
    await staff(k).where('false').stat.approxQuantile(['id'], [0.5], 0.1),
  ],
  'tabulates two columns': (k) => staff(k).stat.crosstab('team', 'boss'),
  'finds frequent items': (k) =>
    staff(k).stat.freqItems(['team']).select(k.F.sort_array('team_freqItems')),
  'samples whole strata': (k) => staff(k).stat.sampleBy('name', { Ada: 1, Bo: 0 }, 3),
  'gives JSON text': (k) => odd(k).toJSON().collect(),
  'takes parameters': ({ spark }) =>
    spark
      .sql('select :a + 1 as n, :b as t', { a: 41, b: "it's" })
      .crossJoin(spark.sql('select ? as p', [2.5])),
  'makes ranges': ({ spark }) =>
    spark
      .range(10, 0, -4)
      .union(spark.range(2, 4, 1, 3))
      .union(spark.range(0)),
  'infers types from tuples': ({ spark }) =>
    spark.createDataFrame([
      [1, 'a', 1.5, true, [1]],
      [2, null, 2.5, null, []],
    ]),
  'shows wide characters': (k) => odd(k).showString(),
  'shows everything': (k) => odd(k).showString(20, false),
  'shows three characters': (k) => odd(k).showString(1, 3),
  'shows vertically': async (k) => [
    await odd(k).showString(1, 10, true),
    await odd(k).showString(5, 0, true),
    await odd(k).limit(0).showString(5, 0, true),
  ],
  'shows no rows and no columns': async (k) => [
    await teams(k).limit(0).showString(),
    await teams(k).select().showString(2),
  ],
  'prints a nested schema': async (k) => {
    const schema = await odd(k)
      .select(k.F.array(k.F.struct('*')).alias('all'))
      .schema();
    return [
      schema.treeString(),
      schema.treeString(2),
      schema.json(),
      schema.toDDL(),
      schema.simpleString(),
      schema.sql(),
    ];
  },
};
