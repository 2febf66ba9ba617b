import type { Site } from '../decorators/site.js'
import { WrapError } from '../errors/wrap-error.js'

/** A path's first word, where the user wrote it, and the names that they gave for the parameters, if any. */
export interface Root {
  readonly name: string
  readonly origin: string
  readonly params: readonly string[] | undefined
}

// The advice always has a sentence that starts with "If a build". The cache puts advice of its own in front of it.

export function unknownParameter(site: Site, root: Root): WrapError {
  return new WrapError('UNKNOWN_PARAMETER', explain(site, root, 'but the parameters are'))
}

export function ambiguousParameter(site: Site, root: Root): WrapError {
  return new WrapError('AMBIGUOUS_PARAMETER', explain(site, root, 'which fits several of the parameters'))
}

function explain(site: Site, root: Root, problem: string): string {
  const names = root.params ?? site.parameters.map((parameter) => parameter ?? '{…}')
  return `${site.label}: ${root.origin} names ${root.name}, ${problem} (${names.join(', ')}). ${advise(site, root)}`
}

function advise(site: Site, { name, params }: Root): string {
  const otherForms = `use a position ('0'), a function, or params: ['${name}'].`
  if (params) return `If a build renamed them, ${otherForms}`
  if (site.signature.names === 'recorded') {
    return `Correct the name. If a build renamed them before @wrap/plugin read them, ${otherForms}`
  }
  if (site.seemsHiddenByForeignDecorator) {
    return `Those are of another library's decorator, which hides the method's own. If a build bundles this class, add @wrap/plugin to it. Or ${otherForms}`
  }
  const doubt = site.parameters.includes(name)
    ? `Those may be a minifier's, which makes ${name} another parameter. `
    : ''
  return `${doubt}If a build renamed them, ${otherForms} Or add @wrap/plugin to the build, which keeps the names.`
}
