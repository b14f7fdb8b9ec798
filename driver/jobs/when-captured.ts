/** The method by which one of the driver's objects says what happens when a function uses it. */
export const WHEN_CAPTURED = Symbol('whenCaptured');
