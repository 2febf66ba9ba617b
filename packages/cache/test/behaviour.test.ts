import { createCache } from '@wrap/cache'
import { describe } from 'vitest'
import { ALL_PARTS, describeBehaviour } from './behaviour/suite.js'

describe('in process', () => describeBehaviour(createCache, { isInProcess: true, parts: ALL_PARTS }))
