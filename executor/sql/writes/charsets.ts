import { SqlError } from '../../../common/sql/errors.ts';
import { badOption } from '../../../common/sql/sources/options.ts';

export interface Charset {
  /** What a file with any text starts with. */
  mark: Buffer;
  encode(text: string): Buffer;
}

const NO_MARK = Buffer.alloc(0);

/** As in Java, these are big-endian, and only UTF-16 has a byte-order mark. */
const UNORDERED = /^utf-?(16|32)$/i;

export const UTF_8: Charset = { mark: NO_MARK, encode: (text) => Buffer.from(text) };

export async function charsetOf(given = 'utf-8'): Promise<Charset> {
  if (/^utf-?8$/i.test(given)) return UTF_8;
  const { default: iconv } = await import('iconv-lite');
  const name = UNORDERED.test(given) ? `${given}be` : given;
  if (!iconv.encodingExists(name)) {
    throw badOption('encoding', given, 'the name of an encoding, such as windows-1252');
  }
  const survives = (text: string, bytes = iconv.encode(text, name)) =>
    iconv.decode(bytes, name, { stripBOM: false }) === text;
  return {
    mark: /^utf-?16$/i.test(given) ? Buffer.of(0xfe, 0xff) : NO_MARK,
    encode(text) {
      const bytes = iconv.encode(text, name);
      const lost = survives(text, bytes) ? undefined : [...text].find((sign) => !survives(sign));
      if (lost === undefined) return bytes;
      throw new SqlError(
        'MALFORMED_CHARACTER_CODING',
        `The encoding ${given} has no character "${lost}". Replace it, or write UTF-8.`,
      );
    },
  };
}
