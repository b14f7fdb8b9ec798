/** Sees in a CSV file's first records that it wants an option which the user has not set. */
import type { CsvSummary } from '../../../common/sql/scans.ts';
import type { Options } from '../../../common/sql/sources/options.ts';
import { excerpt } from '../../../common/sql/text-formats/malformed.ts';
import { type Field, quoteName } from '../../../common/sql/types.ts';

type Sample = NonNullable<CsvSummary['sample']>;

const SEPARATORS = [';', '\t', '|', ','];

/** Text that people mean as numbers or dates: every value has the shape, and some have the sign. */
const DISGUISES = [
  {
    shape: /^[+-]?\d{1,3}(,\d{3})*(\.\d+)?$|^[+-]?\d+(\.\d+)?$/,
    sign: /,/,
    option: 'locale',
    what: 'numbers with commas',
    example: 'en-US if they mark thousands, or de-DE if they start the fraction',
  },
  {
    shape: /^[+-]?\d[\d.\s'’]*(,\d+)?$/,
    sign: /,|\d[\s'’]\d{3}(\.\d+)?$|^[+-]?\d{1,3}(\.\d{3}){2,}$/,
    option: 'locale',
    what: 'numbers with decimal commas or marks between thousands',
    example: 'de-DE or fr-FR',
  },
  {
    shape:
      /^(\d{1,4}([./-])\d\d?\2\d{1,4}|\d\d?[ -]\p{L}{3,9}[ -]\d{2,4}|\p{L}{3,9} \d\d?, \d{4})$/u,
    sign: /\d{4}|\/|\p{L}|\d\d\.\d\d\.\d\d/u,
    option: 'dateFormat',
    what: 'dates',
    example: 'd/M/yyyy or M/d/yyyy',
  },
  {
    shape: /^\d{1,4}([./-])\d\d?\1\d{1,4},? \d\d?:\d\d/,
    sign: /:/,
    option: 'timestampFormat',
    what: 'timestamps',
    example: 'd/M/yyyy H:mm or M/d/yyyy H:mm',
  },
];

export function adviceOn(sample: Sample, schema: Field[], options: Options): string[] {
  const layout = separatorAdvice(sample) ?? titleAdvice(sample);
  if (layout) return [`${sample.url} ${layout}`];
  if (!options.flag('inferSchema', false)) return [];
  const rows = sample.records.slice(options.flag('header', false) ? 1 : 0);
  const nullValue = options.text('nullValue');
  return schema.flatMap(({ name, type }, column) => {
    const texts = rows.map((row) => row[column] || '').filter((t) => t !== '' && t !== nullValue);
    const disguise = DISGUISES.find(
      ({ shape, sign }) => texts.every((t) => shape.test(t)) && texts.some((t) => sign.test(t)),
    );
    if (type.kind !== 'string' || !disguise) return [];
    const { what, sign, option, example } = disguise;
    return [
      `${quoteName(name)} of ${sample.url} is read as strings, but seems to hold ${what}, such as ` +
        `${excerpt(texts.find((text) => sign.test(text))!)}. Set the option ${option} to fit them, as with ${example}.`,
    ];
  });
}

/** Most lines have the same number of another separator, and it makes at least as many columns. */
function separatorAdvice({ lines, records }: Sample): string | undefined {
  const width = records[0]!.length;
  const unquoted = lines.map((line) => line.replace(/"[^"]*"/g, ''));
  const separator = SEPARATORS.find((candidate) => {
    const counts = unquoted.map((line) => line.split(candidate).length);
    const agreeing = counts.filter((count) => count === counts[0]).length;
    const isInUse = !records[0]!.some((text) => text?.includes(candidate));
    return !isInUse && counts[0]! > width && agreeing > lines.length / 2;
  });
  if (separator === undefined) return undefined;
  return `seems to have ${JSON.stringify(separator)} between its fields. Set the option sep to it.`;
}

/** The first record fills at most one cell, and a later one fills as many as those after it have. */
function titleAdvice({ lines, records }: Sample): string | undefined {
  const filled = records.map((record) => record.filter(Boolean).length);
  const width = records.at(-1)!.length;
  const isNarrow = records[0]!.length < width && records.at(-2)?.length === width;
  const isLoneCell =
    records[0]![0] !== null && filled[0] === 1 && width > 2 && filled.includes(width);
  if (!isNarrow && !isLoneCell && (filled[0] !== 0 || records.length < 2)) return undefined;
  return (
    `starts with ${excerpt(lines[0]!)}, which has fewer fields than the lines below. If that is a ` +
    'title, set the option skipRows to the number of lines above the table.'
  );
}
