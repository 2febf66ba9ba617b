import { WrapError } from '../errors/wrap-error.js'

/** The wrong object is best refused at start-up. Later, it would only show as calls that run uncached. */
export function checkMethods<Given>(
  adapter: string,
  wanted: string,
  received: Given,
  names: (keyof Given & string)[],
): void {
  if (names.every((name) => typeof received?.[name] === 'function')) return
  throw new WrapError('INVALID_ARGUMENT', `${adapter} takes ${wanted}, which has ${names.join(' and ')}.`, { received })
}
