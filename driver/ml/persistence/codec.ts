/** Stages as JSON. What JSON lacks is `{ "$tag": content }`. Tags may be added, but never changed. */
import { z } from 'zod';
import { preview } from '../../../common/arguments.ts';
import { KindlingError } from '../../../common/errors.ts';
import { Param, ParamMap, Params } from '../params/index.ts';
import { type DataFolder, FILE_REFERENCE } from './data-folder.ts';
import { NUMBER_TAGS, tagNumbers } from './numbers.ts';
import { registrationNamed, registrationOf } from './registry.ts';

/** A larger array gets a file of its own. */
const MAX_INLINE_BYTES = 1 << 20;

const STAGE = z.object({
  class: z.string(),
  uid: z.string(),
  params: z.record(z.string(), z.unknown()),
  data: z.unknown(),
  folder: z.int().nonnegative(),
});

const ENTRIES = z.array(z.tuple([z.string(), z.unknown()]));

const TAGS: Record<string, z.ZodType> = {
  ...NUMBER_TAGS,
  object: ENTRIES.transform((entries) => Object.fromEntries(entries)),
  ParamMap: z
    .array(z.tuple([z.string(), z.string(), z.unknown()]))
    .transform((all) => new ParamMap(all.map(([uid, name, it]) => [new Param(uid, name), it]))),
};

const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null;

export function encode(root: Params, folder: DataFolder): Promise<unknown> {
  let stages = 0;

  async function stageContent(stage: Params): Promise<z.infer<typeof STAGE>> {
    const { name, save } = registrationOf(stage);
    const number = stages++;
    const data = await save(stage, folder.urlOfStage(number));
    return { class: name, uid: stage.uid, params: stage.explicitParams, data, folder: number };
  }

  async function tagOf(value: unknown): Promise<[string, unknown] | undefined> {
    if (value instanceof Params) return ['stage', await stageContent(value)];
    if (value instanceof ParamMap) {
      return ['ParamMap', Array.from(value, ([key, it]) => [key.parent, key.name, it])];
    }
    const looksTagged = isPlain(value) && Object.keys(value)[0]?.startsWith('$');
    return looksTagged ? ['object', Object.entries(value)] : tagNumbers(value);
  }

  async function toJson(value: unknown): Promise<unknown> {
    if (value instanceof DataView) {
      const bytes = Buffer.from(value.buffer, value.byteOffset, value.byteLength);
      return bytes.length > MAX_INLINE_BYTES
        ? { $file: await folder.write(bytes) }
        : bytes.toString('base64');
    }
    const tagged = await tagOf(value);
    if (tagged) return { [`$${tagged[0]}`]: await toJson(tagged[1]) };
    if (Array.isArray(value) || isPlain(value)) return mapMembers(value, toJson);
    if (!isObject(value) && typeof value !== 'function') return value;
    throw new KindlingError(`A stage cannot store ${preview(value)}. Give plain data.`);
  }

  return toJson(root);
}

export async function decode(json: unknown, folder: DataFolder): Promise<unknown> {
  if (!isObject(json)) return json;
  const members = await mapMembers(json, (member) => decode(member, folder));
  const [key, content] = Array.isArray(members) ? [] : (Object.entries(members)[0] ?? []);
  if (!key?.startsWith('$')) return members;
  const tag = key.slice(1);
  if (tag === 'stage') return restoreStage(STAGE.parse(content), folder);
  if (tag === 'file') return folder.read(FILE_REFERENCE.parse(content));
  if (Object.hasOwn(TAGS, tag)) return TAGS[tag]!.parse(content);
  throw new KindlingError(`It has a value of the unknown kind ${key}. Upgrade Kindling.`);
}

async function restoreStage(saved: z.infer<typeof STAGE>, folder: DataFolder): Promise<Params> {
  const { schema, restore } = registrationNamed(saved.class);
  const stage = await restore(schema.parse(saved.data), folder.urlOfStage(saved.folder));
  return Object.assign(stage, { uid: saved.uid }).setParams(saved.params);
}

function isPlain(value: unknown): value is Record<string, unknown> {
  return isObject(value) && Object.getPrototypeOf(value) === Object.prototype;
}

/** One at a time, since a member may run a job. */
async function mapMembers(holder: object, f: (member: unknown) => Promise<unknown>) {
  const results: unknown[] = [];
  for (const member of Object.values(holder)) {
    results.push(typeof member === 'string' ? member : await f(member));
  }
  if (Array.isArray(holder)) return results;
  return Object.fromEntries(Object.keys(holder).map((key, i) => [key, results[i]]));
}
