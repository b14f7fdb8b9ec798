import { AnalysisException } from '../../common/sql/errors.ts';
import { Options } from '../../common/sql/sources/options.ts';

const WAITING = 'Use kafka.default.api.timeout.ms, for which a request is tried again and again.';

/** For options that a user may well bring from Spark or from Java's client. */
const ADVICE: [RegExp, string][] = [
  [/^kafka\.auto\.offset\.reset$/, 'Use startingOffsets and failOnDataLoss.'],
  [/^kafka\.enable\.auto\.commit$/, 'Offsets are kept in the checkpoint, and never in Kafka.'],
  [/serializer$/, 'Keys and values are bytes: convert them with DataFrame functions.'],
  [/^kafka\.(enable\.idempotence|transactional\.id)$/, 'A write is at least once.'],
  [/^kafka\.ssl\.truststore\.password$/, 'A trust store must be PEM, which has no password.'],
  [/^kafka\.(ssl|sasl)\./, 'Check kafka.security.protocol, or remove it.'],
  [/^fetchoffset\./, WAITING],
];

/** Options that know which of them were asked for, so that any other can be refused. */
export class KafkaOptions extends Options {
  readonly #unread: Map<string, string>;

  constructor(values: Record<string, string>) {
    super(values);
    this.#unread = new Map(Object.keys(values).map((name) => [name.toLowerCase(), name]));
  }

  override text(...names: string[]): string | undefined {
    this.accept(...names);
    return super.text(...names);
  }

  accept(...names: string[]): void {
    for (const name of names) this.#unread.delete(name.toLowerCase());
  }

  /** It shows no value, which might be a secret. */
  refuseOthers(use: string): void {
    for (const [key, name] of this.#unread) {
      const advice = ADVICE.find(([pattern]) => pattern.test(key))?.[1];
      throw new AnalysisException(
        'KAFKA_DISALLOWED_OPTION',
        `The option ${name} is not supported by ${use}. ${advice ?? 'Check its spelling, or remove it.'}`,
      );
    }
  }
}

export const badOptions = (detail: string) => new AnalysisException('INVALID_OPTIONS', detail);

/** The items of a list with commas. */
export const itemsOf = (text: string) => text.split(',').flatMap((item) => item.trim() || []);

/** Gives nothing if the text is no JSON. */
export function jsonOf(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
