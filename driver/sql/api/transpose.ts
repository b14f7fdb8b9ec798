import { sqlSettings } from '../../../common/settings/sql.ts';
import { isAtomic, tightestType } from '../../../common/sql/coercion/wider.ts';
import { AnalysisException } from '../../../common/sql/errors.ts';
import {
  type Field,
  fieldOf,
  quoteName,
  type SqlType,
  STRING,
  typeSql,
  VOID,
} from '../../../common/sql/types.ts';
import type { Relation } from '../plan/relation.ts';
import { callTerm, type Term } from '../plan/syntax.ts';
import type { Frame } from './frame.ts';
import { castTerm, ordinalTerm, scalarTerm } from './terms.ts';

/** The rows come to the driver, since they decide the columns. */
export function transpose(source: Frame, index: Term | undefined): Relation {
  if (index && index.kind !== 'column') throw invalidIndex('It is an expression.');
  const frame = index
    ? source.select([index, { kind: 'star', qualifier: [], except: [index.name] }])
    : source;
  return frame.withFields(async ([key, ...others]) => {
    if (!key) throw invalidIndex('There are no columns.');
    if (!isAtomic(key.type)) throw invalidIndex(`${quoteName(key.name)} is ${typeSql(key.type)}.`);
    const settings = frame.session.settings();
    const type = commonType(others, sqlSettings.ansi.read(settings));
    const most = sqlSettings.transposeMaxValues.read(settings);
    const cells = others.map((_, i) => castTerm(ordinalTerm(i + 1), type));
    const rows = await frame
      .untyped(firstByKey(frame.relation, most + 1))
      .select([castTerm(ordinalTerm(0), STRING), ...cells])
      .innerQuery('transpose')
      .values();
    if (rows.length > most) {
      throw new AnalysisException(
        'TRANSPOSE_EXCEED_ROW_LIMIT',
        `transpose() takes at most ${most} rows. Raise ${sqlSettings.transposeMaxValues.key}.`,
      );
    }
    return {
      kind: 'local',
      fields: [fieldOf('key', STRING, false), ...rows.map(([it]) => fieldOf(it as string, type))],
      rows: others.map(({ name }, i) => [name, ...rows.map((row) => row[i + 1]!)]),
    };
  });
}

function firstByKey(input: Relation, count: number): Relation {
  const term = ordinalTerm(0);
  const keyed: Relation = { kind: 'filter', input, condition: callTerm('isnotnull', term) };
  const keys = [{ term, ascending: true, nullsFirst: true }];
  const sorted: Relation = { kind: 'sort', input: keyed, keys, global: true };
  return { kind: 'limit', input: sorted, limit: scalarTerm(count) };
}

function commonType(fields: Field[], ansi: boolean): SqlType {
  if (fields.length === 0) return STRING;
  return fields.reduce<SqlType>((common, { name, type }) => {
    const wider = tightestType(common, type, ansi);
    if (wider) return wider;
    throw new AnalysisException(
      'TRANSPOSE_NO_LEAST_COMMON_TYPE',
      `${quoteName(name)} is ${typeSql(type)}, and the columns before it ${typeSql(common)}. Cast them to one type before transpose().`,
    );
  }, VOID);
}

function invalidIndex(reason: string): Error {
  return new AnalysisException(
    'TRANSPOSE_INVALID_INDEX_COLUMN',
    `The index of transpose() must be a column of single values. ${reason}`,
  );
}
