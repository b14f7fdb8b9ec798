import { codeOf, KindlingError, messageOf, PermanentError } from '../../errors.ts';
import { storageSettings } from '../../settings/storage.ts';

const { s3AccessKey, s3Endpoint, s3Region, s3Retries, s3SecretKey, s3Ssl } = storageSettings;

const CUT_CONNECTIONS = ['ECONNRESET', 'EPIPE', 'ETIMEDOUT', 'ERR_STREAM_PREMATURE_CLOSE'];
const NO_CONNECTION = ['ECONNREFUSED', 'EHOSTUNREACH', 'ENETUNREACH', 'ENOTFOUND', 'EAI_AGAIN'];

const TRANSIENT = [
  'TimeoutError',
  'RequestTimeout',
  'SlowDown',
  // Sent inside a 200 when completing an upload fails late.
  'InternalError',
  // The SDK has set its clock by the time of the next try.
  'RequestTimeTooSkewed',
  'ConditionalRequestConflict',
];

const BAD_CREDENTIALS = [
  'InvalidAccessKeyId',
  'SignatureDoesNotMatch',
  'InvalidToken',
  'ExpiredToken',
];

const SET_CREDENTIALS = `AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, or ${s3AccessKey.key} and ${s3SecretKey.key}`;

export function statusOf(error: unknown): number | undefined {
  return (error as { $metadata?: { httpStatusCode?: number } }).$metadata?.httpStatusCode;
}

export function errorNameOf(error: unknown): string {
  return error instanceof Error ? error.name : '';
}

export function isTransient(error: unknown): boolean {
  const status = statusOf(error) ?? 0;
  return (
    [429, 500, 502, 503, 504].includes(status) ||
    TRANSIENT.includes(errorNameOf(error)) ||
    [...CUT_CONNECTIONS, ...NO_CONNECTION].includes(codeOf(error) ?? '')
  );
}

function permanentCause(error: unknown, server: string): string | undefined {
  const name = errorNameOf(error);
  if (name === 'NoSuchBucket') {
    return `the bucket does not exist at ${server}. Create it, or check its name and ${s3Endpoint.key}.`;
  }
  if (BAD_CREDENTIALS.includes(name)) {
    return `${server} rejects the credentials (${name}). Check ${SET_CREDENTIALS}.`;
  }
  if (name === 'CredentialsProviderError') {
    return `no S3 credentials were found. Set ${SET_CREDENTIALS}, for executors too.`;
  }
  if (statusOf(error) === 403) {
    return `${server} denies access. Check the permissions of the credentials in ${SET_CREDENTIALS}.`;
  }
  if (statusOf(error) === 301 || name === 'AuthorizationHeaderMalformed') {
    return `the bucket is in another region. Set AWS_REGION or ${s3Region.key}.`;
  }
  if (/EPROTO|CERT|SSL/.test(codeOf(error) ?? '')) {
    return (
      `no secure connection to ${server} could be made (${codeOf(error)}). For a server without ` +
      `TLS, set ${s3Ssl.key}=false; for a private certificate, NODE_EXTRA_CA_CERTS.`
    );
  }
  return undefined;
}

/** Turns the SDK's error into one that gives the cause and the fix. `action` follows "Cannot". */
export function explainS3Error(error: unknown, action: string, server: string): KindlingError {
  if (error instanceof KindlingError) return error;
  const permanent = permanentCause(error, server);
  if (permanent) return new PermanentError(`Cannot ${action}: ${permanent}`, { cause: error });

  const status = statusOf(error);
  const detail = status
    ? `${status} ${errorNameOf(error)}: ${messageOf(error)}`
    : (codeOf(error) ?? messageOf(error));
  let cause = `the request to ${server} failed (${detail}).`;
  if (NO_CONNECTION.includes(codeOf(error) ?? '')) {
    cause = `${server} is unreachable (${detail}). Check the network, and AWS_ENDPOINT_URL or ${s3Endpoint.key}.`;
  } else if (isTransient(error)) {
    cause = `requests to ${server} keep failing (${detail}). Try again later, or raise ${s3Retries.key}.`;
  }
  return new KindlingError(`Cannot ${action}: ${cause}`, { cause: error });
}
