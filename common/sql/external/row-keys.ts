/** The property that holds each field. A repeated name gets `_1`, `_2`…, passing over names in use. */
export function rowKeys(fields: readonly { name: string }[]): string[] {
  const taken = new Set(fields.map((field) => field.name));
  const seen = new Set<string>();
  return fields.map(({ name }) => {
    let key = name;
    if (seen.has(name)) for (let copy = 1; taken.has(key); copy++) key = `${name}_${copy}`;
    seen.add(name);
    taken.add(key);
    return key;
  });
}
