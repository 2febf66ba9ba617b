import { testExamples } from '../support/check-examples.ts'
import { docExamples } from '../support/doc-examples.ts'
import { project } from './support/outside.ts'

// All of them, against the tarballs. A package that an example imports has to be in tools/package.json.
testExamples(docExamples(), project)
