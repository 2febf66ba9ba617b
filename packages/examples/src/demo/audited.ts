import { Decorator, defineDecorator, type Method } from '@wrap/core'

export class Logger {
  readonly lines: string[] = []

  log(line: string): void {
    this.lines.push(line)
  }
}

class AuditDecorator extends Decorator {
  constructor(private readonly action: string) {
    super()
  }

  wrap(method: Method): Method {
    return (...args) => {
      this.getContainer()
        .get(Logger)
        .log(`${this.action}: ${this.site.label}(${args.join(', ')})`)
      return method(...args)
    }
  }
}

/** A decorator of the shop's own, which takes its logger from the container. */
export const Audited = defineDecorator(AuditDecorator)
