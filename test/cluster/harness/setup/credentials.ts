import { randomBytes } from 'node:crypto';
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { apiServiceIp, nodeIp, ports } from '../addresses.ts';
import { run } from '../command.ts';
import { clusterPath } from '../paths.ts';
import type { S3Settings } from '../s3.ts';

/**
 * One self-signed certificate is the cluster's authority, every server's certificate and the
 * administrator's identity. Pods get the certificate but never the key.
 */
export const credentialFiles = {
  certificate: clusterPath('pki', 'cluster.crt'),
  key: clusterPath('pki', 'cluster.key'),
  /** For the control plane, which runs inside the cluster's network. */
  internalKubeconfig: clusterPath('pki', 'kubeconfig'),
  s3: clusterPath('s3.json'),
};

/** Makes the cluster's keys, and the files through which this machine reaches its loopback ports. */
export async function writeCredentials(hostPorts: { api: number; s3: number }): Promise<void> {
  await mkdir(clusterPath('pki'));
  await createCertificate();
  await writeKubeconfig(credentialFiles.internalKubeconfig, `https://${nodeIp}:${ports.api}`);
  await writeKubeconfig(clusterPath('kubeconfig'), `https://127.0.0.1:${hostPorts.api}`);
  const s3: S3Settings = {
    endpoint: `http://127.0.0.1:${hostPorts.s3}`,
    podEndpoint: `http://${nodeIp}:${ports.s3}`,
    region: 'us-east-1',
    accessKeyId: 'kindling',
    secretAccessKey: randomBytes(20).toString('hex'),
  };
  await writePrivateJson(credentialFiles.s3, s3);
}

async function createCertificate(): Promise<void> {
  const names = [
    ...['127.0.0.1', nodeIp, apiServiceIp].map((ip) => `IP:${ip}`),
    ...['', '.svc', '.svc.cluster.local'].map((suffix) => `DNS:kubernetes.default${suffix}`),
  ];
  await run('openssl', [
    ...'req -x509 -newkey rsa:2048 -nodes -days 365 -subj /O=system:masters/CN=admin'.split(' '),
    '-addext',
    `subjectAltName=${names.join(',')}`,
    '-keyout',
    credentialFiles.key,
    '-out',
    credentialFiles.certificate,
  ]);
}

async function writeKubeconfig(file: string, server: string): Promise<void> {
  const certificate = await readFile(credentialFiles.certificate, 'base64');
  const key = await readFile(credentialFiles.key, 'base64');
  const name = 'kindling-test';
  await writePrivateJson(file, {
    apiVersion: 'v1',
    kind: 'Config',
    clusters: [{ name, cluster: { server, 'certificate-authority-data': certificate } }],
    users: [{ name, user: { 'client-certificate-data': certificate, 'client-key-data': key } }],
    contexts: [{ name, context: { cluster: name, user: name } }],
    'current-context': name,
  });
}

function writePrivateJson(file: string, value: object): Promise<void> {
  return writeFile(file, `${JSON.stringify(value, null, 2)}\n`, { mode: 0o600 });
}
