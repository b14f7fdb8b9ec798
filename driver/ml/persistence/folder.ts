/** A saved stage is a folder with `model.json`, which appears last, and perhaps a folder of data. */
import { randomBytes, randomUUID } from 'node:crypto';
import { z } from 'zod';
import { KindlingError, messageOf } from '../../../common/errors.ts';
import { type FileSystem, STAGING_PREFIX } from '../../../common/storage/file-system.ts';
import { childUrl, isS3, nameOf, siblingUrl } from '../../../common/storage/url.ts';
import { Params } from '../params/index.ts';
import { decode, encode } from './codec.ts';
import { DataFolder, sha256Of } from './data-folder.ts';

const FILE = 'model.json';
const FORMAT = 'kindling.ml';
const VERSION = 1;
const DATA_FOLDER = /^data-[\da-f]{12}$/;

const HEADER = z.looseObject({ format: z.literal(FORMAT), version: z.int().positive() });
const BODY = z.object({
  files: z.string().regex(DATA_FOLDER),
  sha256: z.string(),
  root: z.unknown(),
});

const digestOf = (json: unknown) => sha256Of(JSON.stringify(json));

/** What was there stays until the new stage is ready, since that may be reading from it. */
export async function writeStage(stage: Params, fs: FileSystem, url: string, overwrites: boolean) {
  const replaced = await replaceable(fs, url, overwrites);
  const files = `data-${randomBytes(6).toString('hex')}`;
  try {
    const root = await encode(stage, new DataFolder(fs, childUrl(url, files)));
    const document = { format: FORMAT, version: VERSION, files, sha256: digestOf(root), root };
    const text = `${JSON.stringify(document)}\n`;
    if (overwrites) await replace(fs, childUrl(url, FILE), text);
    else if (!(await fs.claim(childUrl(url, FILE), text))) throw alreadyExists(url);
  } catch (error) {
    await fs.remove(childUrl(url, files)).catch(() => {});
    throw error;
  }
  for (const name of replaced) if (name !== FILE) await fs.remove(childUrl(url, name));
}

/** In one step, so that a service which loads it meanwhile finds the old file or the new. */
async function replace(fs: FileSystem, url: string, text: string): Promise<void> {
  if (isS3(url)) return fs.put(url, Buffer.from(text));
  const draft = siblingUrl(url, `${STAGING_PREFIX}draft-${randomUUID()}`);
  await fs.put(draft, Buffer.from(text));
  await fs.move(draft, url);
}

/** The names in the folder. Only a saved stage is replaced, so a wrong path costs no data. */
async function replaceable(fs: FileSystem, url: string, overwrites: boolean): Promise<string[]> {
  const entry = await fs.stat(url);
  if (!entry) return [];
  const names =
    entry.kind === 'file' ? [nameOf(url)] : (await fs.list(url)).map((it) => nameOf(it.url));
  if (names.length > 0 && !overwrites) throw alreadyExists(url);
  const visible = names.filter((name) => !name.startsWith('.'));
  const foreign = visible.find((name) => name !== FILE && !DATA_FOLDER.test(name));
  if (foreign === undefined && entry.kind === 'folder') return visible;
  throw new KindlingError(
    `Cannot overwrite ${url}: ${foreign ?? 'it'} is no part of a saved model. Remove it, or save to another path.`,
  );
}

function alreadyExists(url: string): KindlingError {
  return new KindlingError(
    `The path ${url} already exists. Use write().overwrite().save(path), or save to another path.`,
  );
}

export async function readStage(fs: FileSystem, url: string): Promise<Params> {
  const isFolder = (await fs.stat(url))?.kind === 'folder';
  const text = isFolder ? await fs.text(childUrl(url, FILE)) : undefined;
  if (text === undefined) {
    const isSparks = isFolder && (await fs.stat(childUrl(url, 'metadata')));
    const reason = isSparks
      ? 'Spark saved it, and Kindling reads only its own format. Fit the model again.'
      : `It is not a folder with a ${FILE}. Give the path that save() was given.`;
    throw new KindlingError(`Cannot load ${url}. ${reason}`);
  }
  try {
    return await parseStage(text, fs, url);
  } catch (cause) {
    throw new KindlingError(`Cannot load ${url}. ${reasonOf(cause)}`, { cause });
  }
}

async function parseStage(text: string, fs: FileSystem, url: string): Promise<Params> {
  const document = HEADER.parse(JSON.parse(text));
  if (document.version > VERSION) {
    throw new KindlingError(
      `Its format has version ${document.version}, and this release reads up to ${VERSION}. Upgrade Kindling.`,
    );
  }
  const { files, sha256, root } = BODY.parse(document);
  if (digestOf(root) !== sha256) throw new Error('its checksum does not match');
  const stage = await decode(root, new DataFolder(fs, childUrl(url, files)));
  if (stage instanceof Params) return stage;
  throw new Error('it holds no stage');
}

function reasonOf(error: unknown): string {
  if (error instanceof KindlingError) return error.message;
  const issue = error instanceof z.ZodError ? error.issues[0] : undefined;
  const detail = issue ? [...issue.path, issue.message].map(String).join(': ') : messageOf(error);
  return `It is damaged (${detail}). Save the model again.`;
}
