import {
  ProtocolError,
  protocolErrors,
  protocolErrorsCodesById,
  ResponseError,
} from '@platformatic/kafka';
import { codeOf, KindlingError, messageOf, PermanentError } from '../errors.ts';

export const OFFSET_OUT_OF_RANGE = 1;
export const UNKNOWN_TOPIC = 3;

const TLS_FAILURE = /CERT|SSL|TLS|UNABLE_TO_/;

/** A failure that may pass, such as a broker's restart. Its request is sent again. */
export class Setback extends KindlingError {}

/** What a broker's error code means for a topic or a partition. */
export function refusal(subject: string, code: number, detail?: string | null): Error {
  const known = protocolErrors[protocolErrorsCodesById[code] ?? ''];
  const reason = detail || known?.message || 'The error is unknown.';
  const text = `Kafka answered ${known?.id ?? code} for ${subject}: ${reason}`;
  return known?.canRetry ? new Setback(text) : new PermanentError(text);
}

/** The library rejects a whole answer for an error in one of its parts, but we want each part. */
export function withErrors<T>(answer: Promise<T>): Promise<T> {
  return answer.catch((error: unknown) => {
    if (error instanceof ResponseError) return error.response as T;
    throw error;
  });
}

/** The library's own error stays behind, with all that it knows of the login. */
export function connectionFailure(broker: string, error: unknown): Error {
  const cause = rootCause(error);
  if (cause instanceof ProtocolError) {
    return new PermanentError(
      `Kafka at ${broker} refused the login with ${cause.apiId}. Check the options kafka.security.protocol, kafka.sasl.mechanism and kafka.sasl.jaas.config.`,
    );
  }
  const reason = messageOf(cause).trim().replace(/\.$/, '');
  if (TLS_FAILURE.test(codeOf(cause) ?? '')) {
    return new PermanentError(
      `TLS with Kafka at ${broker} failed: ${reason}. Check the options kafka.security.protocol and kafka.ssl.*.`,
    );
  }
  return new Setback(
    `No answer from ${broker}: ${reason}. Check the options kafka.bootstrap.servers and kafka.security.protocol, and that the driver and the executors can reach each broker.`,
  );
}

function rootCause(error: unknown): unknown {
  if (!(error instanceof Error)) return error;
  const cause: unknown = error instanceof AggregateError ? error.errors[0] : error.cause;
  return cause === undefined ? error : rootCause(cause);
}
