import { processWide } from '../process-wide.js'

/** All the objects of a class that a container keeps, or that it makes them for each request or use. */
export type Provided = readonly object[] | 'for each use'

/** A container's integration sets this, since it knows of objects that no cache has met yet. */
export const providers: { of?: (object: object) => Provided | undefined } = /* @__PURE__ */ processWide(
  'providers',
  () => ({}),
)
