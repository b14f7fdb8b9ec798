/** Matches the types that a query wants with a file's columns, by name. */
import { canCast, castValue } from '../../../common/sql/casts/index.ts';
import type { Environment } from '../../../common/sql/environment.ts';
import { SqlError } from '../../../common/sql/errors.ts';
import { nameKeyOf } from '../../../common/sql/sources/names.ts';
import {
  type Field,
  isNumeric,
  quoteName,
  sameType,
  type SqlType,
  typeSql,
} from '../../../common/sql/types.ts';
import type { Value } from '../../../common/sql/values.ts';
import { BitDecoder } from './byte-runs.ts';
import { type Column, sparkType, storedKind } from './schema.ts';
import type { Stripe } from './stripe.ts';
import { collect, readLengths, type ValueReader, valueReader } from './value-readers.ts';

/** Starts to read a column in a stripe. */
export type Opener = (stripe: Stripe) => ValueReader;

const NULLS: Opener = () => (count) => collect(count, () => null);

export class Projection {
  /** The columns whose streams the openers that were made so far will read. */
  readonly needed = new Set<number>();
  readonly #url: string;
  readonly #env: Environment;
  readonly #zone: string;

  constructor(url: string, env: Environment, zone: string) {
    this.#url = url;
    this.#env = env;
    this.#zone = zone;
  }

  /** The child that holds the field at a position of the wanted struct, if any does. */
  find(struct: Column, field: Field, position: number): Column | undefined {
    const keyOf = nameKeyOf(this.#env.settings);
    const matches = struct.children.filter((_, i) => keyOf(struct.names[i]!) === keyOf(field.name));
    if (matches.length > 1) {
      throw new SqlError(
        'AMBIGUOUS_REFERENCE',
        `${this.#url} has several columns named ${quoteName(field.name)}. If they differ in case, set spark.sql.caseSensitive=true.`,
      );
    }
    // Hive used to keep the names of a table's columns to itself.
    const isNameless = struct.id === 0 && struct.names.every((name) => /^_col\d+$/.test(name));
    return matches[0] ?? (isNameless ? struct.children[position] : undefined);
  }

  /** Reads the fields at `positions` as arrays. One that the file lacks is null. */
  rows(struct: Column, fields: Field[], positions = [...fields.keys()]): Opener {
    const openers = positions.map((position) => {
      const field = fields[position]!;
      const column = this.find(struct, field, position);
      return column ? this.#nullable(column, field.type, field.name) : NULLS;
    });
    return (stripe) => {
      const readers = openers.map((open) => open(stripe));
      return (count) => {
        const columns = readers.map((read) => read(count));
        return collect(count, (row) => columns.map((values) => values[row] as Value));
      };
    };
  }

  #nullable(column: Column, wanted: SqlType, name: string): Opener {
    if (wanted.kind === 'void') return NULLS;
    this.needed.add(column.id);
    const open = this.#present(column, wanted, name);
    return (stripe) => {
      const read = open(stripe);
      if (!stripe.has(column, 'present')) return read;
      const bits = new BitDecoder(stripe.input(column, 'present'));
      return (count) => {
        const present = collect(count, () => bits.next());
        const values = read(present.reduce((total, bit) => total + Number(bit), 0));
        let next = 0;
        return present.map((bit) => (bit ? values[next++]! : null));
      };
    };
  }

  #present(column: Column, wanted: SqlType, name: string): Opener {
    const [first, second] = column.children as [Column, Column];
    if (column.kind === 'struct' && wanted.kind === 'struct')
      return this.rows(column, wanted.fields);
    if (column.kind === 'array' && wanted.kind === 'array') {
      return lists(column, this.#nullable(first, wanted.element, name));
    }
    if (column.kind === 'map' && wanted.kind === 'map') {
      const keys = this.#nullable(first, wanted.key, name);
      return lists(column, pairs(keys, this.#nullable(second, wanted.value, name)));
    }

    const stored = sparkType(column, this.#url);
    const convert = this.#conversion(stored, wanted, name);
    return (stripe) => {
      const read = valueReader(stripe, column, stored, this.#zone);
      return convert ? (count) => read(count).map((value) => convert(value)) : read;
    };
  }

  /** As in Spark, a value that does not fit the wanted type is null. */
  #conversion(stored: SqlType, wanted: SqlType, name: string) {
    const isBare =
      wanted.kind !== 'interval' &&
      stored.kind === storedKind(wanted) &&
      stored.kind !== wanted.kind;
    if (sameType(stored, wanted) || isBare) return undefined;
    const isPlain = (type: SqlType) =>
      isNumeric(type) || ['boolean', 'string', 'binary', 'date', 'timestamp'].includes(type.kind);
    const areAlike = stored.kind === wanted.kind || (isPlain(stored) && isPlain(wanted));
    if (areAlike && canCast(stored, wanted, 'try'))
      return castValue(stored, wanted, 'try', this.#env);
    throw new SqlError(
      'FAILED_READ_FILE.NO_HINT',
      `${this.#url} holds ${quoteName(name)} as ${typeSql(stored)}, which cannot be read as ${typeSql(wanted)}. Read it as it is stored, and then cast it.`,
    );
  }
}

function pairs(openKeys: Opener, openValues: Opener): Opener {
  return (stripe) => {
    const [readKeys, readValues] = [openKeys(stripe), openValues(stripe)];
    return (count) => {
      const values = readValues(count);
      return readKeys(count).map((key, i) => [key, values[i]!]);
    };
  };
}

function lists(column: Column, openItems: Opener): Opener {
  return (stripe) => {
    const lengths = stripe.integers(column, 'length', 'unsigned');
    const readItems = openItems(stripe);
    return (count) => {
      const [each, total] = readLengths(lengths, count);
      const items = readItems(total);
      let at = 0;
      return each.map((length) => items.slice(at, (at += length)));
    };
  };
}
