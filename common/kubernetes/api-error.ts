import { KindlingError } from '../errors.ts';

/** The API server answered, and the answer was no. */
export class ApiError extends KindlingError {
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

export const NOT_FOUND = 404;
export const CONFLICT = 409;

/** For `catch`: turns one status into `undefined`, and lets every other failure through. */
export function tolerate(status: number): (error: unknown) => undefined {
  return (error) => {
    if (error instanceof ApiError && error.status === status) return undefined;
    throw error;
  };
}

/** Why an object was not created. */
export interface Refusal {
  reason: 'QuotaExceeded' | 'ApiUnavailable' | 'Refused' | 'NameTaken';
  message: string;
  /** Whether the same request may succeed later, with nothing corrected. */
  temporary: boolean;
}

export function refusalOf(error: Error): Refusal {
  // Without the object's name, one cause reads the same for every pod that it stops.
  const message = error.message.replace(/^\w+ "[^"]*" is forbidden: /, '');
  const status = error instanceof ApiError ? error.status : undefined;
  if (status === 403 && /exceeded quota|status unknown for quota/.test(message)) {
    return { reason: 'QuotaExceeded', message, temporary: true };
  }
  const wrong = status !== undefined && [400, 403, NOT_FOUND, 413, 422].includes(status);
  return { reason: wrong ? 'Refused' : 'ApiUnavailable', message, temporary: !wrong };
}
