import { type ProcessWide, stateOf } from './state-of.js'

export const processWide: ProcessWide = /* @__PURE__ */ stateOf('@wrap/core', '0.3.0')
