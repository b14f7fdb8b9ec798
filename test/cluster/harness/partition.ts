/** A test sets this annotation to `"true"` to have the node agent drop the pod's traffic. */
export const disconnectAnnotation = 'test.kindling.dev/disconnect';

/** The pod condition through which the node agent confirms that it has done so, or undone it. */
export const disconnectedCondition = 'test.kindling.dev/Disconnected';
