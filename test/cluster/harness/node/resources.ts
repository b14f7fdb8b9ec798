/** Far more than the machine has, so that requests never keep a pod waiting. */
export const capacity: Record<string, string> = {
  cpu: '1000',
  memory: '4Ti',
  'ephemeral-storage': '4Ti',
  pods: '250',
};

const decimalSuffixes = ['n', 'u', 'm', '', 'k', 'M', 'G', 'T', 'P', 'E'];
const binarySuffixes = ['Ki', 'Mi', 'Gi', 'Ti', 'Pi', 'Ei'];

/** The value of a Kubernetes quantity, which the API server has validated: `500m`, `2Gi`, `1e3`. */
export function parseQuantity(quantity: string): number {
  const suffix = /[a-zA-Z]*$/.exec(quantity)?.[0] ?? '';
  const number = Number(quantity.slice(0, quantity.length - suffix.length));
  if (binarySuffixes.includes(suffix)) return number * 1024 ** (binarySuffixes.indexOf(suffix) + 1);
  const exponent = decimalSuffixes.indexOf(suffix) - decimalSuffixes.indexOf('');
  return exponent < 0 ? number / 1000 ** -exponent : number * 1000 ** exponent;
}
