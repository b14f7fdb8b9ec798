/** The objects that `kindling submit` creates. */
import { KindlingError } from '../../common/errors.ts';
import type { ConfigMap, Secret } from '../../common/kubernetes/objects.ts';
import { engineSettings } from '../../common/settings/engine.ts';
import { kubernetesSettings } from '../../common/settings/kubernetes.ts';
import type { RawSettings } from '../../common/settings/setting.ts';
import type { SparkApplication } from '../../operator/api/application.ts';

export const BUNDLE_NAME = 'job.mjs';

/** A ConfigMap holds one mebibyte, its metadata included. */
const MAX_CONFIG_MAP_BYTES = 1_000_000;

/** Settings that would be readable by anyone who can read the resource, and their variables. */
const CREDENTIALS: Record<string, string> = {
  'spark.hadoop.fs.s3a.access.key': 'AWS_ACCESS_KEY_ID',
  'spark.hadoop.fs.s3a.secret.key': 'AWS_SECRET_ACCESS_KEY',
  'spark.hadoop.fs.s3a.session.token': 'AWS_SESSION_TOKEN',
};

export interface Job {
  name: string;
  namespace: string | undefined;
  bundle: string;
  args: string[];
  settings: RawSettings;
}

export interface Manifests {
  application: SparkApplication;
  configMap?: ConfigMap;
  secret?: Secret;
  /** The S3 folder that must hold the bundle, when no ConfigMap can. */
  uploadFolder?: string;
}

export function manifestsFor({ name, namespace, bundle, args, settings }: Job): Manifests {
  const metadata = { name, namespace };
  const size = Buffer.byteLength(bundle);
  const uploadFolder =
    size > MAX_CONFIG_MAP_BYTES ? uploadFolderFor(name, size, settings) : undefined;

  const entries = Object.entries(settings).filter(([key]) => key !== engineSettings.master.key);
  const credentials = entries.flatMap(([key, value]) =>
    Object.hasOwn(CREDENTIALS, key) ? [[CREDENTIALS[key], value]] : [],
  );
  const sparkConf = entries.filter(([key]) => !Object.hasOwn(CREDENTIALS, key));
  const secret =
    credentials.length > 0 ? { metadata, stringData: Object.fromEntries(credentials) } : undefined;
  const role = () => secret && { envFrom: [{ secretRef: { name } }] };

  return {
    uploadFolder,
    secret,
    configMap: uploadFolder ? undefined : { metadata, data: { [BUNDLE_NAME]: bundle } },
    application: {
      metadata,
      spec: {
        type: 'JavaScript',
        mainApplicationFile: `${uploadFolder ?? `configmap://${name}`}/${BUNDLE_NAME}`,
        arguments: args,
        sparkConf: Object.fromEntries(sparkConf),
        driver: role(),
        executor: role(),
      },
    },
  };
}

function uploadFolderFor(name: string, size: number, settings: RawSettings): string {
  const { uploadPath } = kubernetesSettings;
  const folder = uploadPath.read(settings);
  if (folder && /^s3a?:\/\/[^/]/.test(folder)) return `${folder.replace(/\/+$/, '')}/${name}`;
  throw new KindlingError(
    `The job's bundle is ${(size / 1e6).toFixed(1)} MB, and a ConfigMap holds 1 MB. Name an S3 folder for it with --conf ${uploadPath.key}=s3://bucket/folder.`,
  );
}
