import { readFileSync } from 'node:fs';
import { type ConnectionOptions, createSecureContext, type SecureContextOptions } from 'node:tls';
import { messageOf, PermanentError } from '../errors.ts';
import type { Store, Tls } from './tasks.ts';

const JKS_MAGIC = 'feedfeed';

/** Files are read for each connection, so a renewed certificate needs no restart. */
export function tlsOptions({ trusted, identity, password, checksHost }: Tls): ConnectionOptions {
  try {
    const secureContext = createSecureContext({
      ...(trusted && trustOf(contentOf(trusted))),
      ...(identity && identityOf(contentOf(identity))),
      passphrase: password,
    });
    return { secureContext, ...(!checksHost && { checkServerIdentity: () => undefined }) };
  } catch (error) {
    throw new PermanentError(
      `Cannot use the certificates and keys of the options kafka.ssl.*: ${messageOf(error)}.`,
    );
  }
}

function contentOf(store: Store): Buffer {
  return 'text' in store ? Buffer.from(store.text) : readFileSync(store.path);
}

const isPem = (content: Buffer) => content.includes('-----BEGIN ');

function trustOf(content: Buffer): SecureContextOptions {
  if (isPem(content)) return { ca: content };
  throw new Error('the trust store must be PEM, which `keytool -list -rfc` prints');
}

function identityOf(content: Buffer): SecureContextOptions {
  if (isPem(content)) return { key: content, cert: content };
  if (content.toString('hex', 0, 4) !== JKS_MAGIC) return { pfx: content };
  throw new Error('the key store is JKS. Convert it to PKCS12 with `keytool -importkeystore`');
}
