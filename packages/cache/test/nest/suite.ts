import { describe } from 'vitest'
import { collectWarnings } from '../../../core/test/support/warnings.ts'
import { describeHttp } from './http.ts'
import { describeLifecycle } from './lifecycle.ts'
import { loadNest } from './load-nest.ts'
import { describeMessages } from './messages.ts'
import { describeMistakes } from './mistakes.ts'
import { describeSeveralApplications } from './several-applications.ts'

/** @param require Loads Nest and the module, and so chooses their versions. */
export function describeWrapModule(require) {
  const nest = loadNest(require)
  describe(`WrapModule on Nest ${nest.major}`, () => {
    const warnings = collectWarnings()
    describe('from start to shutdown', () => describeLifecycle(nest, warnings))
    describe.each(['Express', 'Fastify'])('on %s', (platform) => describeHttp(nest, platform, warnings))
    describe('in a microservice', () => describeMessages(nest))
    describe('with several applications', () => describeSeveralApplications(nest, warnings))
    describe('refuses', () => describeMistakes(nest))
  })
}
