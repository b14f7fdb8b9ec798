/** The types of the columns of a new table. */
import { AnalysisException } from '../../../common/sql/errors.ts';
import type { Dialect } from '../../../common/sql/jdbc/tasks.ts';
import type { NameKey } from '../../../common/sql/sources/names.ts';
import { badOption } from '../../../common/sql/sources/options.ts';
import { dataType } from '../../../common/sql/syntax/data-types.ts';
import { TokenStream } from '../../../common/sql/syntax/token-stream.ts';
import { type Field, quoteName, type SqlType, typeSql } from '../../../common/sql/types.ts';

type Names = Partial<Record<SqlType['kind'], string>>;

const COMMON: Names = {
  int: 'INTEGER',
  bigint: 'BIGINT',
  string: 'TEXT',
  date: 'DATE',
  timestamp_ntz: 'TIMESTAMP',
};

const NAMES: Record<Dialect, Names> = {
  postgresql: {
    ...COMMON,
    boolean: 'BOOLEAN',
    tinyint: 'SMALLINT',
    smallint: 'SMALLINT',
    float: 'FLOAT4',
    double: 'FLOAT8',
    binary: 'BYTEA',
    timestamp: 'TIMESTAMP WITH TIME ZONE',
  },
  sqlite: {
    ...COMMON,
    boolean: 'BIT(1)',
    tinyint: 'BYTE',
    smallint: 'INTEGER',
    float: 'REAL',
    double: 'DOUBLE PRECISION',
    binary: 'BLOB',
    timestamp: 'TIMESTAMP',
  },
};

const FINEST_TIME = 6;

function nameOf(type: SqlType, dialect: Dialect): string | undefined {
  if (type.kind === 'decimal') return typeSql(type);
  if (type.kind === 'time') return `TIME(${Math.min(type.precision, FINEST_TIME)})`;
  if (type.kind !== 'array' || dialect !== 'postgresql') return NAMES[dialect][type.kind];
  const element = nameOf(type.element, dialect);
  return element && `${element}[]`;
}

export function columnType({ name, type }: Pick<Field, 'name' | 'type'>, dialect: Dialect): string {
  const sql = nameOf(type, dialect);
  if (sql !== undefined) return sql;
  throw new AnalysisException(
    'UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE',
    `The column ${quoteName(name)} is of the type "${typeSql(type)}", which ${dialect} cannot hold. Cast it, or turn it into text with to_json.`,
  );
}

/** What `createTableColumnTypes` asks for, by the keys of the names. Its types are Spark's own. */
export function chosenTypes(ddl: string, fields: Field[], dialect: Dialect, keyOf: NameKey) {
  const tokens = new TokenStream(ddl);
  const chosen = tokens.list((): [string, string] => {
    const name = tokens.name();
    if (!fields.some((field) => keyOf(field.name) === keyOf(name))) {
      throw badOption(
        'createTableColumnTypes',
        ddl,
        `about the data's columns, and ${quoteName(name)} is none`,
      );
    }
    const { key } = tokens.peek();
    if (key !== 'VARCHAR' && key !== 'CHAR') {
      return [keyOf(name), columnType({ name, type: dataType(tokens) }, dialect)];
    }
    tokens.next();
    return [keyOf(name), `${key}(${tokens.parenthesized(() => tokens.integer())})`];
  });
  tokens.expectEnd();
  return new Map(chosen);
}
