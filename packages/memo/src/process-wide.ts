import { type ProcessWide, stateOf } from '@wrap/core/internal'

export const processWide: ProcessWide = /* @__PURE__ */ stateOf('@wrap/memo', '0.3.0')
