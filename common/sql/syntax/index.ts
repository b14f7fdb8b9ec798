import { type Field, type SqlType, structOf } from '../types.ts';
import { dataType, field } from './data-types.ts';
import { TokenStream } from './token-stream.ts';

function whole<T>(text: string, rule: (tokens: TokenStream) => T): T {
  const tokens = new TokenStream(text);
  const result = rule(tokens);
  tokens.expectEnd();
  return result;
}

const fields = (tokens: TokenStream) => tokens.list(() => field(tokens));

/** Such as `array<decimal(10,2)>`. */
export function parseType(text: string): SqlType {
  return whole(text, dataType);
}

/** Columns such as `id INT NOT NULL, name STRING`, or the fields of a `STRUCT<…>`. */
export function parseSchema(ddl: string): Field[] {
  return whole(ddl, (tokens) => {
    const isStruct = tokens.sees('STRUCT', '<') || tokens.sees('STRUCT', '<>');
    const type = isStruct ? dataType(tokens) : undefined;
    return type?.kind === 'struct' ? type.fields : fields(tokens);
  });
}

/** A type, or else columns as a struct, as `from_json` takes. */
export function parseTypeOrSchema(text: string): SqlType {
  try {
    return parseType(text);
  } catch (error) {
    const tokens = new TokenStream(text);
    const looksLikeColumn = tokens.seesName(1) || tokens.peek(1).key === ':';
    if (!looksLikeColumn) throw error;
    return structOf(whole(text, fields));
  }
}
