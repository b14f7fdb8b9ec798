import { fileURLToPath } from 'node:url';

/** The same script is `file:///a.js` in some places and `/a.js` in others. */
export function scriptName(url: string): string {
  return url.startsWith('file://') ? fileURLToPath(url) : url;
}
