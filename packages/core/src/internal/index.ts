// What @wrap/memo and @wrap/cache have in common. It is not for programs, and may change in any release.
export { AfterCollection } from '../after-collection.js'
export { createAsyncContext } from '../async-context.js'
export { currentBranch, resumeScope, runBesideScope } from '../containers/scope.js'
export { nameOfToken } from '../containers/token-errors.js'
export { type ProcessWide, stateOf } from '../copies/state-of.js'
export { refuseGuardBeneath } from '../decorators/guards.js'
export { writtenClassNameOf } from '../decorators/site.js'
export { hooks, type RunTrace } from '../hooks.js'
export { isThenable } from '../is-thenable.js'
export type { MembersOf } from '../members-of.js'
export { proceedWith } from '../observers/other-arguments.js'
export { layersOf } from '../real-object.js'
export { append, createRing, type Link, unlink } from '../ring.js'
export { type ProcessContainer, settings } from '../settings.js'
export { hasAborted, isSignal, onAbort, signalOf, signalsOf } from '../signals.js'
export {
  hasCompiledPrivate,
  isAsShortAsMinified,
  mayHaveMinifiedPrivate,
  mayHideAsync,
  mayReadMinifiedPrivate,
} from '../signatures/build-traces.js'
export { isStackDeep, onStack, runWithRoom } from '../stack.js'
export { Ties } from '../ties.js'
export { extrasOf, isPlainList, symbolsOf } from '../values/holdings.js'
export { classOfPrototype, isProxy, isRecord, kindOf } from '../values/kind-of.js'
export { TextMap } from '../values/text-map.js'
