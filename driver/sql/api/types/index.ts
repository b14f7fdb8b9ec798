/** `kindling/types`: Spark's data types. Wherever one is wanted, its DDL text serves too. */
/// <reference types="node" preserve="true" />
import { dataTypeOf } from './data-types.ts';

export { Decimal, type DecimalLike } from '../../../../common/sql/external/decimal.ts';
export {
  ArrayType,
  DataType,
  type DataTypeLike,
  DayTimeIntervalType,
  DecimalType,
  MapType,
  type Metadata,
  StructField,
  StructType,
  TimeType,
  VectorUDT,
  YearMonthIntervalType,
} from './data-types.ts';

export const NullType = dataTypeOf({ kind: 'void' });
export const BooleanType = dataTypeOf({ kind: 'boolean' });
export const ByteType = dataTypeOf({ kind: 'tinyint' });
export const ShortType = dataTypeOf({ kind: 'smallint' });
export const IntegerType = dataTypeOf({ kind: 'int' });
export const LongType = dataTypeOf({ kind: 'bigint' });
export const FloatType = dataTypeOf({ kind: 'float' });
export const DoubleType = dataTypeOf({ kind: 'double' });
export const StringType = dataTypeOf({ kind: 'string' });
export const BinaryType = dataTypeOf({ kind: 'binary' });
export const DateType = dataTypeOf({ kind: 'date' });
export const TimestampType = dataTypeOf({ kind: 'timestamp' });
export const TimestampNTZType = dataTypeOf({ kind: 'timestamp_ntz' });
export const CalendarIntervalType = dataTypeOf({ kind: 'interval' });
