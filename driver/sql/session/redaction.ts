const SECRET_KEY = /secret|password(?!env$)|passphrase|token|credential|access[._]?key/i;
const SECRET_IN_URL = /[?&;]\w*password=|\/\/[^/@]*:[^/@]*@/i;

export const isSecret = (key: string) => SECRET_KEY.test(key);

/** A setting's or an option's value, as it may be shown. */
export function redacted(key: string, value: string): string {
  return isSecret(key) || SECRET_IN_URL.test(value) ? '*********(redacted)' : value;
}
