import type { TypedContainer } from './containers/container.js'
import type { WrapError } from './errors/wrap-error.js'

/** What `configure` has set for the process. */
export const settings: { container?: TypedContainer; onWarning?: (warning: WrapError) => unknown } = {}
