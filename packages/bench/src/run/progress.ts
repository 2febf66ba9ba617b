/** Shows on stderr what is running: on a terminal in one line that is rewritten, and in a log with a line for each task. */
export class Progress {
  #task = ''

  begin(task: string): void {
    this.#task = task
    if (process.stderr.isTTY) this.step('starting')
    else console.error(this.#line())
  }

  step(step: string): void {
    if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${this.#line()}: ${step}`)
  }

  end(): void {
    if (process.stderr.isTTY) process.stderr.write('\r\x1b[K')
  }

  #line(): string {
    return `${elapsed()} ${this.#task}`
  }
}

/** Minutes and seconds since the process started. */
export function elapsed(): string {
  const seconds = Math.round(process.uptime())
  return `${Math.floor(seconds / 60)}:${`${seconds % 60}`.padStart(2, '0')}`
}
